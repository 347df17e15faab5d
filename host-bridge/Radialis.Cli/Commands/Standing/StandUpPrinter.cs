using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands.Standing;

/// <summary>Prints one stand-up, or a list of them, as text or as JSON.</summary>
internal sealed class StandUpPrinter(Terminal terminal, bool json)
{
    /// <summary>Analyses a stored test and prints it.</summary>
    public StandUp Print(History history, StandTest test)
    {
        StandUp result = new StandUps(history).Analyse(test);
        TimeRange withRest = test.Standing with { FromS = test.Standing.FromS - StandUp.RestS };
        Print(result, history.SourcesIn(withRest).Contains(Sources.Simulated));
        return result;
    }

    public void Print(StandUp result, bool simulated)
    {
        if (json)
        {
            PrintJson(result, simulated);
        }
        else
        {
            PrintText(result, simulated);
        }
    }

    public void PrintList(History history, ZonedRange period)
    {
        var standUps = new StandUps(history);
        List<ListedStandUp> listed = [];
        foreach (StandUpTime standUp in standUps.In(period.EventRange))
        {
            string? time = IsoTime.Format(period.Zone.Local(standUp.TimeS));
            listed.Add(new ListedStandUp(time, standUp.Kind, standUps.Analyse(standUp.Test)));
        }

        bool simulated = history.SourcesIn(period.Range).Contains(Sources.Simulated);
        if (json)
        {
            terminal.PrintJson(new { Simulated = simulated, StandUps = listed });
            return;
        }

        string wearer = simulated ? $"{history.Wearer.Name} (simulated)" : history.Wearer.Name;
        terminal.Print($"{wearer} has {Counted.Of(listed.Count, "stand-up")}, guided, marked or detected, {period}.");
        terminal.PrintTable(["Time", "Kind", .. StandUpText.Headings], listed.Select(Row));
        terminal.Print($"\n{StandVerdictText.EstimateIsBlind}");
    }

    private static string[] Row(ListedStandUp standUp)
    {
        string timeToTheSecond = standUp.Time?[.."2030-01-31T14:05:00".Length] ?? "";
        return [timeToTheSecond, EnumText.Spell(standUp.Kind), .. StandUpText.Cells(standUp.Result)];
    }

    private void PrintJson(StandUp result, bool simulated) =>
        terminal.PrintJson(
            new
            {
                Simulated = simulated,
                result.Verdict,
                result.Reason,
                result.Cuff,
                result.Rose,
                result.Stood,
                result.ForcePulseChangePercent,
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
        if (result.Curve.Count > 0)
        {
            Table curve = StandUpText.Curve(result);
            terminal.PrintTable(curve.Headings, curve.Rows);
            terminal.Print();
        }

        terminal.PrintTable(["", ""], StandUpText.Figures(result).Rows);

        string ofWhom = simulated ? ", of a simulated wearer" : "";
        terminal.Print(
            $"\nFalls are SBP/DBP in mmHg below the resting level{ofWhom}. This describes, and diagnoses nothing.\n"
        );
        terminal.PrintEach(StandVerdictText.Sentences(result));
    }

    /// <summary>A stored stand-up as <c>--list --json</c> prints it.</summary>
    private sealed record ListedStandUp(string? Time, StandUpKind Kind, StandUp Result);
}
