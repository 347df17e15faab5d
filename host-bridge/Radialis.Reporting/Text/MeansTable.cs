using Radialis.Analysis.Days;
using Radialis.Core;

namespace Radialis.Reporting.Text;

/// <summary>One row of the table of means: the whole range, or its waking or sleeping part.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Pressure">Null when there is none, or too little to show.</param>
/// <param name="Readings">How many interval means had a pressure.</param>
/// <param name="HeartRate">Beats a minute.</param>
/// <param name="Lack">What it lacks for a verdict, or null.</param>
internal sealed record DayPartText(string Name, PartFigures? Pressure, int Readings, double? HeartRate, string? Lack);

/// <summary>
/// The means of a range, beside the guidelines' thresholds. A verdict is given only on as much evidence as the
/// guidelines ask for, and never against the cuff.
/// </summary>
/// <param name="day">The figures.</param>
/// <param name="dayName">What the whole is called if it spans a day.</param>
/// <param name="cuffReadsHigher">Whether readings that the estimate does not follow are well above it.</param>
internal sealed class MeansTable(Ambulatory day, string dayName, bool cuffReadsHigher)
{
    // A day on which the clocks change has an hour less or more.
    private const double ShortestDayHours = 23;
    private const double LongestDayHours = 26;

    private static readonly string[] Headings =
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

    public DayPartText Whole =>
        Part(WholeName, day.Whole, day.Pulse.Whole, day.Shortfalls.Count > 0 ? "too few data" : null);

    public DayPartText Awake => Part("Awake", day.Awake, day.Pulse.Awake, Lack(day.Awake, Ambulatory.FewestAwake));

    /// <summary>A few readings are no night, so their mean is withheld too.</summary>
    public DayPartText Asleep
    {
        get
        {
            DayPartText part = Part("Asleep", day.Asleep, day.Pulse.Asleep, Lack(day.Asleep, Ambulatory.FewestAsleep));
            return part.Lack is null ? part : part with { Pressure = null };
        }
    }

    private string WholeName =>
        day.Hours switch
        {
            < ShortestDayHours => $"All {day.Hours:F1} hours",
            <= LongestDayHours => dayName,
            _ => "All hours",
        };

    public Table ToTable()
    {
        if (day.Whole is null)
        {
            DayPartText[] parts = [Whole, Awake, Asleep];
            string[][] pulses = [.. parts.Select(part => new[] { part.Name, Table.Figure(part.HeartRate, 0) })];
            return new Table("Mean pulse", ["", "Beats a minute"], pulses);
        }

        string[][] rows =
        [
            Row(Whole, european: new SbpDbp(130, 80), american: new SbpDbp(125, 75)),
            Row(Awake, european: new SbpDbp(135, 85), american: new SbpDbp(130, 80)),
            Row(Asleep, european: new SbpDbp(120, 70), american: new SbpDbp(110, 65)),
        ];
        return new Table("Mean pressures, mmHg", Headings, rows);
    }

    private static DayPartText Part(string name, PartFigures? pressure, PulseFigures pulse, string? lack) =>
        new(name, pressure, pressure?.Readings ?? 0, pressure?.HeartRate ?? pulse.HeartRate, lack);

    private static string? Lack(PartFigures? part, int fewest) =>
        part?.Readings >= fewest ? null : $"needs {fewest} readings";

    private static bool IsAtOrAbove(PartFigures part, SbpDbp threshold, int addedErrors) =>
        Math.Round(part.Mean.Sbp + (addedErrors * part.Error.Sbp)) >= threshold.Sbp
        || Math.Round(part.Mean.Dbp + (addedErrors * part.Error.Dbp)) >= threshold.Dbp;

    private string[] Row(DayPartText part, SbpDbp european, SbpDbp american) =>
        [
            part.Name,
            Table.Figure(part.Pressure?.Mean),
            part.Pressure is null ? "-" : "±" + Table.Figure(part.Pressure.Error),
            Table.Figure(part.Pressure?.Sd),
            Table.Figure(part.HeartRate, 0),
            $"{part.Readings}",
            $"{Table.Figure(european)}: {Verdict(part, european)}",
            $"{Table.Figure(american)}: {Verdict(part, american)}",
        ];

    private string Verdict(DayPartText part, SbpDbp threshold)
    {
        if (part is not { Lack: null, Pressure: { } pressure })
        {
            return part.Lack ?? "-";
        }

        bool isAtOrAbove = IsAtOrAbove(pressure, threshold, addedErrors: 0);
        if (!isAtOrAbove && cuffReadsHigher)
        {
            return "the cuff read higher";
        }

        // The side is sure only if the mean would stay on it when moved either way by its error.
        bool isSure =
            IsAtOrAbove(pressure, threshold, addedErrors: -1) == IsAtOrAbove(pressure, threshold, addedErrors: 1);
        return (isAtOrAbove ? "at or above" : "below") + (isSure ? "" : ", within the error");
    }
}
