using Radialis.Analysis.Days;
using Radialis.Analysis.Rhythm;
using Radialis.Core;

namespace Radialis.Store.Days;

/// <summary>
/// What the Day view and the report say of a range, worked out once for their tables and their chart.
/// </summary>
/// <param name="Figures">Those of an ambulatory record.</param>
/// <param name="Nights">Every night that may touch the range.</param>
/// <param name="Means">Of each 20 minutes that had beats.</param>
internal sealed record DaySummary(Ambulatory Figures, List<Night> Nights, List<IntervalMean> Means)
{
    // The first morning's surge needs the night before it.
    private const double LookBackS = 12 * 3600;

    /// <summary>The nights in which the device was worn.</summary>
    public required List<Night> WornNights { get; init; }

    /// <summary>Of the whole range, or of the last days of a long one.</summary>
    public required RhythmSummary Rhythm { get; init; }

    public static DaySummary Of(History history, ZonedRange shown)
    {
        TimeRange range = shown.Range;
        List<Night> nights = Night.In(history, range, shown.Zone);
        List<IntervalMean> means = history.IntervalMeans(range, Ambulatory.IntervalS, range.FromS);

        RhythmSummary rhythm = history.Rhythm.InLastDaysWorn(range, means);
        means = means.ConvertAll(rhythm.WithoutFalseVariability);

        var lookBack = new TimeRange(range.FromS - LookBackS, range.FromS);
        List<IntervalMean> earlier = history.IntervalMeans(lookBack, Ambulatory.IntervalS, range.FromS);
        Ambulatory figures = Ambulatory.Of([.. earlier, .. means], range, [.. nights.Select(night => night.Sleep)]);
        figures = figures with { Rhythm = RhythmFigures.Of(rhythm, utcS => IsoTime.Format(shown.Zone.Local(utcS))) };

        bool WasWorn(Night night) => night.Span.Overlaps(range) && means.Exists(mean => night.Span.Holds(mean.MiddleS));
        return new DaySummary(figures, nights, means) { WornNights = nights.FindAll(WasWorn), Rhythm = rhythm };
    }
}
