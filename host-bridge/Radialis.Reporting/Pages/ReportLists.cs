using Radialis.Analysis.Standing;
using Radialis.Reporting.Charts;
using Radialis.Reporting.Text;
using Radialis.Store.Days;

namespace Radialis.Reporting.Pages;

/// <summary>How well the device foresaw the cuff readings, and the latest of them.</summary>
internal sealed record CalibrationList(string Score, Table Readings);

/// <summary>
/// The lists on the report's second sheet. Each is cut to what its part of the sheet holds, and says so in its title.
/// A list with nothing in it is null.
/// </summary>
internal static class ReportLists
{
    private const int MostRows = 5;
    private const int MostAnalysed = 200;
    private const int MostNoteLines = 10;
    private const int NoteLineCharacters = 85;
    private const string TimePattern = "d MMM HH:mm";

    public static Table? StandUps(History history, ZonedRange shown)
    {
        var standUps = new StandUps(history);
        List<StandUpTime> times = standUps.In(shown.EventRange);
        if (times.Count == 0)
        {
            return null;
        }

        // A guided test is always analysed, so that no fall that a cuff saw is left out for its age.
        IEnumerable<StandUpTime> surestAndLatest = times
            .OrderBy(time => time.Kind)
            .ThenByDescending(time => time.TimeS)
            .Where((time, place) => place < MostAnalysed || time.Kind == StandUpKind.Guided);
        List<AnalysedStandUp> analysed =
        [
            .. surestAndLatest.Select(time => new AnalysedStandUp(time, standUps.Analyse(time.Test))),
        ];

        List<string[]> rows = [];
        IEnumerable<AnalysedStandUp> listed = analysed.OrderBy(Rank).Take(MostRows);
        foreach ((StandUpTime time, StandUp result) in listed.OrderBy(standUp => standUp.Time.TimeS))
        {
            rows.Add([shown.Format(time.TimeS, TimePattern), $"{time.Kind}", .. StandUpText.BriefCells(result)]);
        }

        int falls = analysed.Count(standUp => standUp.Result.Verdict == StandVerdict.Fall);
        string fallsFirst = falls > 0 ? $"falls by the cuff ({falls} in all), other " : "";
        string among = analysed.Count < times.Count ? $", among the latest {MostAnalysed}" : "";
        string which = $"{fallsFirst}guided tests, then possible falls{among}";
        return new Table(
            CutTitle(rows.Count, times.Count, which),
            ["Time", "Kind", .. StandUpText.BriefHeadings],
            rows
        );
    }

    public static CalibrationList? Calibration(CuffCheck check, History history)
    {
        if (check.ReadingCount == 0)
        {
            return null;
        }

        List<string[]> rows = check
            .Predictions.TakeLast(MostRows)
            .Select(prediction => CalibrationText.Cells(prediction, history))
            .ToList();
        var table = new Table(CutTitle(MostRows, check.ReadingCount, "the latest"), CalibrationText.Headings, rows);
        return new CalibrationList(CalibrationText.Score(check.Predictions), table);
    }

    /// <summary>As many of the latest as fit.</summary>
    public static Table? Notes(List<Mark> notes, ZonedRange shown)
    {
        if (notes.Count == 0)
        {
            return null;
        }

        List<string[]> rows = [];
        int lines = 0;
        foreach (Mark note in Enumerable.Reverse(notes))
        {
            lines += 1 + (note.Text.Length / NoteLineCharacters);
            if (lines > MostNoteLines)
            {
                break;
            }

            rows.Insert(0, [shown.Format(note.Time, TimePattern), note.Text]);
        }

        return new Table(CutTitle(rows.Count, notes.Count, "the latest"), [], rows);
    }

    /// <summary>What a cuff found wrong comes first, then the other guided tests, then the rest.</summary>
    private static (bool, bool, StandVerdict) Rank(AnalysedStandUp standUp)
    {
        bool cuffWarns = standUp.Result.Verdict == StandVerdict.Fall || standUp.Result.Cuff.ShowsLowPressure();
        return (!cuffWarns, standUp.Time.Kind != StandUpKind.Guided, standUp.Result.Verdict);
    }

    /// <summary>Says which rows were kept. A list that is whole has no title.</summary>
    private static string CutTitle(int kept, int total, string which) =>
        kept < total ? $"{kept} of {total}: {which}" : "";

    private sealed record AnalysedStandUp(StandUpTime Time, StandUp Result);
}
