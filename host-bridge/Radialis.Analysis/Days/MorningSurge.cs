using Radialis.Core;

namespace Radialis.Analysis.Days;

/// <summary>How much higher SBP is in the 2 h after one waking, in mmHg. Null when the means cannot say.</summary>
/// <param name="FromTrough">Than in the three intervals around the night's lowest.</param>
/// <param name="FromPrewaking">Than in the 2 h before waking.</param>
internal sealed record MorningSurge(double? FromTrough, double? FromPrewaking)
{
    private const double WindowS = 2 * 3600;

    // A single interval may be one moment of getting dressed.
    public const int FewestInWindow = 2;

    /// <param name="night">Its spans of sleep, in order. Waking is the end of the last.</param>
    /// <param name="means">Any that do not count, or are far from the night, are ignored.</param>
    public static MorningSurge After(IReadOnlyList<TimeRange> night, IReadOnlyList<IntervalMean> means)
    {
        double wakeS = night[^1].UntilS;
        var aroundNight = new TimeRange(night[0].FromS - WindowS, wakeS + WindowS);
        IntervalMean[] counted =
        [
            .. means.Where(mean => mean.Span.Overlaps(aroundNight) && Ambulatory.PassesScreening(mean)),
        ];

        IntervalMean[] asleep = [.. counted.Where(mean => night.Any(span => span.Holds(mean.MiddleS)))];
        if (asleep.Length < Ambulatory.FewestAsleep)
        {
            return new MorningSurge(FromTrough: null, FromPrewaking: null);
        }

        double? morningSbp = MeanSbp(counted, new TimeRange(wakeS, wakeS + WindowS));
        double? prewakingSbp = MeanSbp(counted, new TimeRange(wakeS - WindowS, wakeS));
        return new MorningSurge(morningSbp - TroughSbp(counted, asleep), morningSbp - prewakingSbp);
    }

    private static double? TroughSbp(IntervalMean[] means, IntervalMean[] asleep)
    {
        IntervalMean lowest = asleep.OrderBy(mean => mean.Sbp).First();
        var withNeighbours = new TimeRange(
            lowest.Span.FromS - Ambulatory.IntervalS,
            lowest.Span.UntilS + Ambulatory.IntervalS
        );
        return MeanSbp(means, withNeighbours);
    }

    private static double? MeanSbp(IntervalMean[] means, TimeRange range)
    {
        IntervalMean[] inside = [.. means.Where(mean => range.Holds(mean.MiddleS))];
        return inside.Length < FewestInWindow ? null : inside.Average(mean => mean.Sbp);
    }
}
