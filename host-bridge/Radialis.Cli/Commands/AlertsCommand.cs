using System.CommandLine;
using Radialis.Analysis;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Cli.Commands;

internal static class AlertsCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<double?> change = Options.Number(
            "--change",
            "MMHG",
            "How far SBP may stay from the wearer's usual level. 0 is off.",
            0,
            150
        );
        Option<double?> sbpBelow = Options.Number("--sbp-below", "MMHG", "The lowest SBP. 0 is off.", 0, 200);
        Option<double?> mapBelow = Options.Number("--map-below", "MMHG", "The lowest MAP. 0 is off.", 0, 150);
        Option<double?> sbpAbove = Options.Number("--sbp-above", "MMHG", "The highest SBP. 0 is off.", 0, 300);
        Option<double?> minutes = Options.Number("--minutes", "N", "How long pressure must stay past a limit.", 1, 120);
        (Option<string?> name, Option<string?> store, Option<bool> json) = (
            Options.Wearer(),
            Options.Store(),
            Options.Json()
        );
        Command command = Options.Command(
            "alerts",
            "List the alerts, and set their limits.",
            "--sbp-above 160",
            change,
            sbpBelow,
            mapBelow,
            sbpAbove,
            minutes,
            name,
            store,
            json
        );
        command.SetAction(given =>
        {
            using Database database = Options.OpenStore(given.GetValue(store), create: false);
            var wearers = new Wearers(database);
            Wearer wearer = wearers.Choose(given.GetValue(name));
            AlertLimits old = wearer.Limits;
            var limits = new AlertLimits(
                given.GetValue(change) ?? old.Change,
                given.GetValue(sbpBelow) ?? old.SbpBelow,
                given.GetValue(mapBelow) ?? old.MapBelow,
                given.GetValue(sbpAbove) ?? old.SbpAbove,
                (int)(given.GetValue(minutes) ?? old.Minutes)
            );
            if (limits != old)
            {
                wearers.Save(wearer with { Limits = limits });
            }

            Print(terminal, wearer.Name, limits, new Alerts(database).Of(wearer.Id), given.GetValue(json));
        });
        return command;
    }

    private static void Print(Terminal terminal, string wearer, AlertLimits limits, List<StoredAlert> alerts, bool json)
    {
        if (json)
        {
            terminal.PrintJson(
                new
                {
                    Wearer = wearer,
                    Limits = limits,
                    Alerts = alerts.Select(one => new
                    {
                        Time = IsoTime.Format(one.Time),
                        one.Device,
                        one.Simulated,
                        one.Alert.Seq,
                        one.Alert.Kind,
                        Mmhg = one.Alert.MmHg,
                        LimitMmhg = one.Alert.LimitMmHg,
                    }),
                }
            );
            return;
        }

        static string Limit(double mmHg) => mmHg > 0 ? $"{mmHg}" : "off";
        terminal.Print(
            $"{wearer}: SBP below {Limit(limits.SbpBelow)}, MAP below {Limit(limits.MapBelow)}, SBP above {Limit(limits.SbpAbove)}, "
                + $"change from usual {Limit(limits.Change)}; each for {limits.Minutes} min. {alerts.Count} alerts."
        );
        alerts.ForEach(alert => terminal.Print($"{IsoTime.Format(alert.Time) ?? "time unknown"}  {alert}"));
    }
}
