using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Text;

/// <summary>A range's ambulatory figures in words, for the Day view and the report.</summary>
internal static class DayText
{
    public const string DipCaveat = "Cuffless estimates tend to understate the night's dip.";

    /// <summary>What must be said of beats that no real device took from this wearer, or null.</summary>
    public static string? Caveat(History history, TimeRange range)
    {
        string[] sources = history.SourcesIn(range);
        if (sources.Contains(Sources.Simulated))
        {
            return "Simulated data: no evidence of accuracy";
        }

        return sources.Contains(Sources.Replay) ? "A replayed recording" : null;
    }

    /// <summary>The means of the whole range, of waking and of sleep, beside the guidelines' thresholds.</summary>
    public static Table Means(Ambulatory day, string wholeName)
    {
        string[] headings =
        [
            "",
            "SBP/DBP",
            "Error",
            "SD",
            "Pulse",
            "Readings",
            "ESH/ESC threshold",
            "AHA/ACC threshold",
        ];
        string[][] rows =
        [
            Row(wholeName, day.Whole, european: new SbpDbp(130, 80), american: new SbpDbp(125, 75)),
            Row("Awake", day.Awake, european: new SbpDbp(135, 85), american: new SbpDbp(130, 80)),
            Row("Asleep", day.Asleep, european: new SbpDbp(120, 70), american: new SbpDbp(110, 65)),
        ];
        return new Table("Mean pressures, mmHg", headings, rows);
    }

    public static string Describe(DipClass? dip) =>
        dip switch
        {
            null => "needs both waking and sleeping hours",
            DipClass.Reverse => "no fall, or a rise",
            DipClass.NonDipper => "under 10 %",
            DipClass.Dipper => "from 10 to 20 %",
            _ => "over 20 %",
        };

    public static string Describe(GapReason reason) =>
        reason switch
        {
            GapReason.NotWorn => "Not worn, or off",
            GapReason.Moving => "Moving",
            GapReason.NoEcg => "No ECG",
            GapReason.NoPulse => "No pulse signal",
            GapReason.Uncalibrated => "Not calibrated",
            _ => "Poor signal",
        };

    /// <summary>Says whether the data are enough for an ambulatory record, and if not, why.</summary>
    public static string Enough(Ambulatory day)
    {
        if (day.Shortfalls.Count > 0)
        {
            return $"These are too few data for an ambulatory record: {string.Join("; ", day.Shortfalls)}.";
        }

        return "There are enough data for an ambulatory record: "
            + $"{day.Hours:F0} hours, in which {day.SuccessPercent:F0} % of readings succeeded.";
    }

    private static string[] Row(string name, PartFigures? part, SbpDbp european, SbpDbp american) =>
        [
            name,
            Table.Figure(part?.Mean),
            part is null ? "-" : "±" + Table.Figure(part.Error),
            Table.Figure(part?.Sd),
            Table.Figure(part?.HeartRate, 0),
            $"{part?.Readings ?? 0}",
            Against(part, european),
            Against(part, american),
        ];

    private static string Against(PartFigures? part, SbpDbp threshold)
    {
        if (part is null)
        {
            return Table.Figure(threshold);
        }

        string side = Reaches(part, threshold, addedErrors: 0) ? "reached" : "below";

        // The side is sure only if the mean would stay on it when moved either way by its error.
        bool isSure = Reaches(part, threshold, addedErrors: -1) == Reaches(part, threshold, addedErrors: 1);
        return $"{Table.Figure(threshold)}: {side}{(isSure ? "" : ", within the error")}";
    }

    private static bool Reaches(PartFigures part, SbpDbp threshold, int addedErrors) =>
        Math.Round(part.Mean.Sbp + (addedErrors * part.Error.Sbp)) >= threshold.Sbp
        || Math.Round(part.Mean.Dbp + (addedErrors * part.Error.Dbp)) >= threshold.Dbp;
}
