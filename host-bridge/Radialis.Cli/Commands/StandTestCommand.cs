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
    private const double UsualLyingMinutes = 5;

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
    private readonly Option<bool> _list = new("--list")
    {
        Description = "Analyse the stored ones instead: guided, marked with the button, and detected.",
    };
    private readonly RangeOptions _range = new("the last 24 hours stored");
    private readonly BasisOptions _basis = new();
    private readonly Option<string?> _beats = Options.File(
        "--beats",
        "Analyse a table of beats with time_s, sbp and dbp instead."
    );
    private readonly Option<double?> _atS = Options.Number(
        "--at-s",
        "S",
        "When the stand-up in that table began.",
        low: -1e10,
        high: 1e10
    );
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "standtest",
            "Be guided from lying to standing, and see what pressure and heart rate did.",
            example: "--standing-minutes 10",
            [
                _lyingMinutes,
                _standingMinutes,
                _list,
                .. _range.All,
                .. _basis.All,
                _beats,
                _atS,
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
        if (parsed.GetValue(_list))
        {
            ListStored(parsed);
        }
        else if (parsed.GetValue(_beats) is { } path)
        {
            AnalyseTable(parsed, path);
        }
        else
        {
            Guide(parsed);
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
    }

    private double ReadStandingS(ParseResult parsed) => (60 * parsed.GetValue(_standingMinutes)) ?? StandUp.ClassicS;

    private void AnalyseTable(ParseResult parsed, string path)
    {
        StandUp result = StandUp.Analyse(BeatTable.Read(path), parsed.GetValue(_atS) ?? 0, ReadStandingS(parsed));
        PrintResult(result, simulated: false, parsed.GetValue(_json));
    }

    private void Guide(ParseResult parsed)
    {
        bool asLogged = _basis.IsAsLogged(parsed);
        using var link = new DeviceLink(terminal, parsed.GetValue(_device));
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: true);
        bool simulated = link.Client.Hello().Info.Simulated;
        double lyingS = 60 * (parsed.GetValue(_lyingMinutes) ?? UsualLyingMinutes);
        StandUp result = link.CreateCoach(database).StandTest(lyingS, ReadStandingS(parsed), asLogged);
        PrintResult(result, simulated, parsed.GetValue(_json));
    }

    private void PrintResult(StandUp result, bool simulated, bool json)
    {
        if (result.Curve.Count == 0)
        {
            throw new ExplainedException(
                "There are no beats around that time. Check the time, and that the sensors were on."
            );
        }

        if (json)
        {
            PrintJson(result, simulated);
        }
        else
        {
            PrintText(result, simulated);
        }
    }

    private void PrintJson(StandUp result, bool simulated) =>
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

    private void PrintText(StandUp result, bool simulated)
    {
        Table curve = StandUpText.Curve(result);
        terminal.PrintTable(curve.Headings, curve.Rows);
        terminal.Print();

        string[] cells = StandUpText.Cells(result);
        terminal.PrintTable(["", ""], StandUpText.Headings.Zip(cells, (heading, cell) => new[] { heading, cell }));

        string ofWhom = simulated ? ", of a simulated wearer" : "";
        terminal.Print(
            $"\nFalls are SBP/DBP in mmHg below the resting level{ofWhom}. This describes, and diagnoses nothing."
        );
    }

    private void ListStored(ParseResult parsed)
    {
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        History history = History.Of(database, parsed.GetValue(_wearer), _basis.IsAsLogged(parsed));
        ZonedRange period = _range.ReadOrLatest(parsed, history);
        List<ListedStandUp> listed = AnalyseStored(history, period);
        bool simulated = history.SourcesIn(period.Range).Contains(Sources.Simulated);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(new { Simulated = simulated, StandUps = listed });
            return;
        }

        string wearer = simulated ? $"{history.Wearer.Name} (simulated)" : history.Wearer.Name;
        terminal.Print($"{wearer} stood up {listed.Count} times, as far as the device could tell, {period}.");
        terminal.PrintTable(["Time", "Kind", .. StandUpText.Headings], listed.Select(Row));
    }

    private static List<ListedStandUp> AnalyseStored(History history, ZonedRange period)
    {
        var standUps = new StandUps(history);
        List<ListedStandUp> listed = [];
        foreach (StandUpTime standUp in standUps.In(period.EventRange))
        {
            string? time = IsoTime.Format(period.Zone.Local(standUp.TimeS));
            listed.Add(new ListedStandUp(time, standUp.Kind, standUps.Analyse(standUp)));
        }

        return listed;
    }

    private static string[] Row(ListedStandUp standUp)
    {
        string timeToTheSecond = standUp.Time?[.."2030-01-31T14:05:00".Length] ?? "";
        return [timeToTheSecond, EnumText.Spell(standUp.Kind), .. StandUpText.Cells(standUp.Result)];
    }

    /// <summary>A stored stand-up as <c>--list --json</c> prints it.</summary>
    private sealed record ListedStandUp(string? Time, StandUpKind Kind, StandUp Result);
}
