using System.CommandLine;
using Radialis.Analysis.Standing;
using Radialis.Bridge.Bluetooth;
using Radialis.Cli.Commands.Standing;
using Radialis.Core;
using Radialis.Reporting.Studies;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal sealed class StandTestCommand(Terminal terminal)
{
    private const double UsualLyingMinutes = 5;

    private static readonly TimeSpan CuffSearchPause = TimeSpan.FromSeconds(2);

    private readonly Option<double?> _lyingMinutes = Options.Number(
        "--lying-minutes",
        "N",
        $"By default, {UsualLyingMinutes}.",
        low: 0.25,
        high: 30
    );
    private readonly Option<double?> _standingMinutes = Options.Number(
        "--standing-minutes",
        "N",
        "By default, 3. A delayed fall takes longer to show.",
        low: 0.25,
        high: 20
    );
    private readonly Option<string?> _bluetoothCuff = Options.BluetoothCuff("Take the readings from a Bluetooth cuff.");
    private readonly Option<bool> _noCuff = new("--no-cuff")
    {
        Description = "Ask for no cuff readings. The test then cannot rule a fall out.",
    };
    private readonly ReadingOptions _readings = new();
    private readonly Option<bool> _list = new("--list")
    {
        Description = "Analyse the stored ones instead: guided, marked with the button, and detected.",
    };
    private readonly RangeOptions _range = new("the last 24 hours stored");
    private readonly BasisOptions _basis = new();
    private readonly Option<string?> _beats = Options.File(
        "--beats",
        "Analyse a table of measured beats with time_s, sbp and dbp instead."
    );
    private readonly Option<double?> _atS = Options.Number(
        "--at-s",
        "S",
        "When the stand-up in that table began.",
        low: -1e10,
        high: 1e10
    );
    private readonly Option<bool> _estimated = new("--estimated")
    {
        Description = "That table's pressures are estimates. One from 'replay' or 'export' is known by its columns.",
    };
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "standtest",
            "Be guided from lying to standing, with three cuff readings, and see whether pressure fell.",
            example: "--standing-minutes 10",
            [
                _lyingMinutes,
                _standingMinutes,
                _bluetoothCuff,
                _noCuff,
                .. _readings.All,
                _list,
                .. _range.All,
                .. _basis.All,
                _beats,
                _atS,
                _estimated,
                _device,
                _wearer,
                _store,
                _json,
            ],
            Run
        );

    private void Run(ParseResult parsed)
    {
        CheckUsage(parsed);
        var printer = new StandUpPrinter(terminal, parsed.GetValue(_json));
        if (parsed.GetValue(_list))
        {
            ListStored(parsed, printer);
        }
        else if (parsed.GetValue(_beats) is { } path)
        {
            AnalyseTable(parsed, path, printer);
        }
        else if (_readings.AreGiven(parsed))
        {
            AmendStored(parsed, printer);
        }
        else
        {
            Guide(parsed, printer);
        }
    }

    private void CheckUsage(ParseResult parsed)
    {
        bool hasTable = parsed.GetValue(_beats) is not null;
        bool hasTime = parsed.GetValue(_atS) is not null;
        if (hasTable != hasTime || (hasTable && parsed.GetValue(_list)))
        {
            throw new UsageException("--beats and --at-s go together, and not with --list.");
        }

        if (parsed.GetValue(_estimated) && !hasTable)
        {
            throw new UsageException("--estimated is for a table that --beats names.");
        }

        bool amends = _readings.AreGiven(parsed);
        bool[] actions =
        [
            hasTable,
            parsed.GetValue(_list),
            amends,
            UsesBluetoothCuff(parsed),
            parsed.GetValue(_noCuff),
        ];
        if (actions.Count(isAsked => isAsked) > 1)
        {
            throw new UsageException(
                "Give only one of --bluetooth-cuff, --no-cuff, --list, --beats, and readings for a stored test."
            );
        }

        bool setsUpNewTest =
            parsed.GetValue(_lyingMinutes) is not null || parsed.GetValue(_standingMinutes) is not null;
        if (amends && (setsUpNewTest || parsed.GetValue(_device) is not null))
        {
            throw new UsageException(
                "Readings given as options are for a test that is already stored. A new test asks for its own."
            );
        }
    }

    private bool UsesBluetoothCuff(ParseResult parsed) => parsed.GetResult(_bluetoothCuff) is not null;

    private double ReadStandingS(ParseResult parsed) => (60 * parsed.GetValue(_standingMinutes)) ?? StandUp.ClassicS;

    private void AnalyseTable(ParseResult parsed, string path, StandUpPrinter printer)
    {
        CurvePoint[] beats = BeatTable.Read(path);
        double standS = parsed.GetValue(_atS) ?? 0;
        var standing = new TimeRange(standS, standS + ReadStandingS(parsed));
        bool isEstimated = parsed.GetValue(_estimated) || BeatTable.HoldsEstimates(path);
        StandUp result = isEstimated
            ? StandUp.OfEstimated(beats, new StandTest(standing, StandReadings.None))
            : StandUp.OfMeasured(beats, standing);
        if (result.Curve.Count == 0)
        {
            throw new ExplainedException(
                "There are no beats around that time. Check the time, and that the sensors were on."
            );
        }

        terminal.Say(
            isEstimated
                ? $"The pressures in {path} are estimates, so they cannot rule a fall out."
                : $"The pressures in {path} are taken as measured. If they are estimates, add --estimated."
        );
        printer.Print(result, simulated: false);
    }

    private void Guide(ParseResult parsed, StandUpPrinter printer)
    {
        bool asLogged = _basis.IsAsLogged(parsed);
        using var cuffConnector = new DeviceConnector(terminal.Cancel);
        using CuffListener? listener = UsesBluetoothCuff(parsed)
            ? new CuffListener(cuffConnector.Bluetooth, parsed.GetValue(_bluetoothCuff), CuffSearchPause)
            : null;
        using var link = new DeviceLink(terminal, parsed.GetValue(_device));
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: true);
        var test = new GuidedStandTest(terminal, database, printer)
        {
            AsksForReadings = !parsed.GetValue(_noCuff),
            Listener = listener,
            AsLogged = asLogged,
        };
        double lyingS = 60 * (parsed.GetValue(_lyingMinutes) ?? UsualLyingMinutes);
        test.Run(link.CreateCoach(database), lyingS, ReadStandingS(parsed));
    }

    private void AmendStored(ParseResult parsed, StandUpPrinter printer)
    {
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        History history = History.Of(database, parsed.GetValue(_wearer), _basis.IsAsLogged(parsed));
        StandTest before = _readings.ChooseTest(parsed, history);
        StandTest after = _readings.Amend(parsed, before);
        if (after != before)
        {
            history.Diary.StandTests.Save(after);
        }

        terminal.Say(
            $"This is {history.Wearer.Name}'s test of {history.Local(after.Standing.FromS):uuuu-MM-dd HH:mm}."
        );
        foreach (StandPoint point in StandReadings.Points.Where(point => before.Cuff.At(point) != after.Cuff.At(point)))
        {
            terminal.Say(ReadingSheet.Describe(point, before.Cuff.At(point), after.Cuff.At(point)));
        }

        if (printer.Print(history, after).Reason == StandReason.RiseNotSeen)
        {
            terminal.Say("If you did get up and stay up, run this again with --stood yes.");
        }
    }

    private void ListStored(ParseResult parsed, StandUpPrinter printer)
    {
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        History history = History.Of(database, parsed.GetValue(_wearer), _basis.IsAsLogged(parsed));
        printer.PrintList(history, _range.ReadOrLatest(parsed, history));
    }
}
