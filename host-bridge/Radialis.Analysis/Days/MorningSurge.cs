using Radialis.Core;

namespace Radialis.Analysis.Days;

/// <summary>How much higher SBP is in the 2 h after one waking, in mmHg. Null when the means cannot say.</summary>
/// <param name="FromTrough">Than in the three intervals around the night's lowest.</param>
/// <param name="FromPrewaking">Than in the 2 h before waking.</param>
internal sealed record MorningSurge(double? FromTrough, double? FromPrewaking)
{
    private const double WindowS = 2 * 3600;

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

        double? morningSbp = MeanSbp(counted, new TimeRange(wakeS, wakeS + WindowS));
        double? prewakingSbp = MeanSbp(counted, new TimeRange(wakeS - WindowS, wakeS));
        return new MorningSurge(morningSbp - TroughSbp(counted, night), morningSbp - prewakingSbp);
    }

    private static double? TroughSbp(IntervalMean[] means, IReadOnlyList<TimeRange> night)
    {
        IntervalMean? lowest = means.Where(mean => night.Any(span => span.Holds(mean.MiddleS))).MinBy(mean => mean.Sbp);
        if (lowest is null)
        {
            return null;
        }

        var withNeighbours = new TimeRange(
            lowest.Span.FromS - Ambulatory.IntervalS,
            lowest.Span.UntilS + Ambulatory.IntervalS
        );
        return MeanSbp(means, withNeighbours);
    }

    private static double? MeanSbp(IntervalMean[] means, TimeRange range) =>
        means.Where(mean => range.Holds(mean.MiddleS)).Average(mean => mean.Sbp);
}
