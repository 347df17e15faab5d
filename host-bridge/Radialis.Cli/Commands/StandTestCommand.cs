using System.CommandLine;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Studies;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal sealed class StandTestCommand(Terminal terminal)
{
    private readonly Option<double?> _lying = Options.Number("--lying-minutes", "N", "By default, 5.", 0.25, 30);
    private readonly Option<double?> _standing = Options.Number(
        "--standing-minutes",
        "N",
        "By default, 3. A delayed fall takes longer to show.",
        0.25,
        20
    );
    private readonly Option<bool> _list = new("--list")
    {
        Description = "Analyse the stored ones instead: guided, marked with the button, and detected.",
    };
    private readonly Option<string?> _beats = Options.File(
        "--beats",
        "Analyse a table of beats with time_s, sbp and dbp instead."
    );
    private readonly Option<double?> _at = Options.Number(
        "--at-s",
        "S",
        "When the stand-up in that table began.",
        -1e10,
        1e10
    );
    private readonly RangeOptions _range = new("the last 24 hours stored");
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public static Command Create(Terminal terminal)
    {
        var it = new StandTestCommand(terminal);
        Command command = Options.Command(
            "standtest",
            "Be guided from lying to standing, and see what pressure and heart rate did.",
            "--standing-minutes 10",
            [
                it._lying,
                it._standing,
                it._list,
                .. it._range.All,
                it._beats,
                it._at,
                it._device,
                it._wearer,
                it._store,
                it._json,
            ]
        );
        command.SetAction(it.Run);
        return command;
    }

    private void Run(ParseResult given)
    {
        if (
            given.GetValue(_beats) is null != given.GetValue(_at) is null
            || (given.GetValue(_list) && given.GetValue(_beats) is not null)
        )
        {
            throw new UsageException("--beats and --at-s go together, and not with --list.");
        }

        double standingS = 60 * given.GetValue(_standing) ?? StandUp.ClassicS;
        if (given.GetValue(_list))
        {
            List(given);
        }
        else if (given.GetValue(_beats) is { } path)
        {
            Show(
                StandUp.Analyse(BeatTable.Read(path), given.GetValue(_at) ?? 0, standingS),
                simulated: false,
                given.GetValue(_json)
            );
        }
        else
        {
            using var link = new DeviceLink(terminal, given.GetValue(_device));
            using Database database = Options.OpenStore(given.GetValue(_store), create: true);
            bool simulated = link.Client.Hello().Info.Simulated;
            Show(
                link.Coach(terminal, database).StandTest(60 * (given.GetValue(_lying) ?? 5), standingS),
                simulated,
                given.GetValue(_json)
            );
        }
    }

    private void Show(StandUp result, bool simulated, bool json)
    {
        if (result.Curve.Count == 0)
        {
            throw new ExplainedException(
                "There are no beats around that time. Check the time, and that the sensors were on."
            );
        }

        if (json)
        {
            terminal.PrintJson(
                new
                {
                    Simulated = simulated,
                    result.Rest,
                    result.Initial,
                    result.Classic,
                    result.Delayed,
                    result.HeartRateRise,
                    result.Ratio,
                    result.Curve,
                }
            );
            return;
        }

        Table curve = StandUpText.Curve(result);
        terminal.PrintTable(curve.Headings, curve.Rows);
        terminal.Print();
        terminal.PrintTable(
            ["", ""],
            StandUpText.Headings.Zip(StandUpText.Cells(result), (heading, cell) => new[] { heading, cell })
        );
        terminal.Print(
            $"\nFalls are SBP/DBP in mmHg below the resting level{(simulated ? ", of a simulated wearer" : "")}. This describes, and diagnoses nothing."
        );
    }

    private void List(ParseResult given)
    {
        using Database database = Options.OpenStore(given.GetValue(_store), create: false);
        History history = History.Of(database, given.GetValue(_wearer));
        ZonedRange period = _range.ReadOrLatest(given, history);
        var standUps = new StandUps(history);
        var found = standUps
            .In(period.EventRange)
            .Select(time => new
            {
                Time = IsoTime.Format(period.Zone.Local(time.TimeS)),
                time.Kind,
                Result = standUps.Analyse(time),
            })
            .ToList();
        bool simulated = history.SourcesIn(period.Range).Contains(Sources.Simulated);
        if (given.GetValue(_json))
        {
            terminal.PrintJson(new { Simulated = simulated, StandUps = found });
            return;
        }

        terminal.Print(
            $"{history.Wearer.Name}{(simulated ? " (simulated)" : "")} stood up {found.Count} times, as far as the device could tell, {period}."
        );
        terminal.PrintTable(
            ["Time", "Kind", .. StandUpText.Headings],
            found.Select(
                string[] (one) => [one.Time?[..19] ?? "", EnumText.Spell(one.Kind), .. StandUpText.Cells(one.Result)]
            )
        );
    }
}
