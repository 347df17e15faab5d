using System.CommandLine;
using Radialis.Analysis;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Cli.Commands;

internal sealed class AlertsCommand(Terminal terminal)
{
    private readonly Option<double?> _change = Options.Number(
        "--change",
        "MMHG",
        "How far SBP may stay from the wearer's usual level. 0 is off.",
        low: 0,
        high: 150
    );
    private readonly Option<double?> _sbpBelow = Options.Number(
        "--sbp-below",
        "MMHG",
        "The lowest SBP. 0 is off.",
        low: 0,
        high: 200
    );
    private readonly Option<double?> _mapBelow = Options.Number(
        "--map-below",
        "MMHG",
        "The lowest MAP. 0 is off.",
        low: 0,
        high: 150
    );
    private readonly Option<double?> _sbpAbove = Options.Number(
        "--sbp-above",
        "MMHG",
        "The highest SBP. 0 is off.",
        low: 0,
        high: 300
    );
    private readonly Option<double?> _minutes = Options.Number(
        "--minutes",
        "N",
        "How long pressure must stay past a limit.",
        low: 1,
        high: 120
    );
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "alerts",
            "List the alerts, and set their limits.",
            example: "--sbp-above 160",
            [_change, _sbpBelow, _mapBelow, _sbpAbove, _minutes, _wearer, _store, _json],
            Run
        );

    private void Run(ParseResult parsed)
    {
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        var wearers = new Wearers(database);
        Wearer wearer = wearers.Choose(parsed.GetValue(_wearer));
        AlertLimits limits = ReadLimits(parsed, wearer.Limits);
        if (limits != wearer.Limits)
        {
            wearers.Save(wearer with { Limits = limits });
        }

        List<StoredAlert> alerts = new Alerts(database).Of(wearer.Id);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(
                new
                {
                    Wearer = wearer.Name,
                    Limits = limits,
                    Alerts = alerts.Select(ToJson),
                }
            );
        }
        else
        {
            PrintText(wearer.Name, limits, alerts);
        }
    }

    private AlertLimits ReadLimits(ParseResult parsed, AlertLimits stored) =>
        stored with
        {
            Change = parsed.GetValue(_change) ?? stored.Change,
            SbpBelow = parsed.GetValue(_sbpBelow) ?? stored.SbpBelow,
            MapBelow = parsed.GetValue(_mapBelow) ?? stored.MapBelow,
            SbpAbove = parsed.GetValue(_sbpAbove) ?? stored.SbpAbove,
            Minutes = (int)(parsed.GetValue(_minutes) ?? stored.Minutes),
        };

    private static object ToJson(StoredAlert stored) =>
        new
        {
            Time = IsoTime.Format(stored.Time),
            stored.Device,
            stored.Simulated,
            stored.Alert.Seq,
            stored.Alert.Kind,
            Mmhg = stored.Alert.MmHg,
            LimitMmhg = stored.Alert.LimitMmHg,
        };

    private void PrintText(string wearer, AlertLimits limits, List<StoredAlert> alerts)
    {
        terminal.Print(
            $"{wearer}: SBP below {LimitText(limits.SbpBelow)}, MAP below {LimitText(limits.MapBelow)}, "
                + $"SBP above {LimitText(limits.SbpAbove)}, change from usual {LimitText(limits.Change)}; "
                + $"each for {limits.Minutes} min. {alerts.Count} alerts."
        );
        foreach (StoredAlert alert in alerts)
        {
            terminal.Print($"{IsoTime.Format(alert.Time) ?? "time unknown"}  {alert}");
        }
    }

    private static string LimitText(double mmHg) => mmHg > 0 ? $"{mmHg}" : "off";
}
