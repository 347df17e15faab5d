using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Text;

/// <summary>A stretch's ambulatory figures in words, for the page and the report.</summary>
internal static class DayText
{
    public const string DipCaveat = "Cuffless estimates tend to understate the night's dip.";

    /// <summary>What must be said of beats that no real device took from this wearer, as markup.</summary>
    public static string Badge(History history, TimeRange range) =>
        Caveat(history, range) is { } words ? $" <span class=\"badge\">{words}</span>" : "";

    public static Table Means(Ambulatory day, string whole) =>
        new(
            "Mean pressures, mmHg",
            ["", "SBP/DBP", "Error", "SD", "Pulse", "Readings", "ESH/ESC threshold", "AHA/ACC threshold"],
            [
                Row(whole, day.Whole, new(130, 80), new(125, 75)),
                Row("Awake", day.Awake, new(135, 85), new(130, 80)),
                Row("Asleep", day.Asleep, new(120, 70), new(110, 65)),
            ]
        );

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

    public static string Enough(Ambulatory day) =>
        day.Shortfalls.Count == 0
            ? $"There are enough data for an ambulatory record: {day.Hours:F0} hours, in which {day.SuccessPercent:F0} % of readings succeeded."
            : $"These are too few data for an ambulatory record: {string.Join("; ", day.Shortfalls)}.";

    private static string? Caveat(History history, TimeRange range) =>
        history.SourcesIn(range) is var sources && sources.Contains(Sources.Simulated)
            ? "Simulated data: no evidence of accuracy"
        : sources.Contains(Sources.Replay) ? "A replayed recording"
        : null;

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

    // A side is named as sure only if the mean would stay on it when moved by the error.
    private static string Against(PartFigures? part, SbpDbp limit)
    {
        bool Reaches(PartFigures known, int errors) =>
            Math.Round(known.Mean.Sbp + (errors * known.Error.Sbp)) >= limit.Sbp
            || Math.Round(known.Mean.Dbp + (errors * known.Error.Dbp)) >= limit.Dbp;
        return Table.Figure(limit)
            + (
                part is null
                    ? ""
                    : $": {(Reaches(part, 0) ? "reached" : "below")}{(Reaches(part, -1) == Reaches(part, 1) ? "" : ", within the error")}"
            );
    }
}
