using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Transit;

/// <summary>How much later a second recording's clock reads, found from the way the heart's rate wanders in both.</summary>
internal sealed record Alignment(double OffsetS, double Correlation)
{
    private const double RateHz = 4;

    /// <returns>Null when no shift makes the two rates alike.</returns>
    public static Alignment? Find(double[] beatsS, double[] otherBeatsS)
    {
        if (beatsS.Length < 30 || otherBeatsS.Length < 30)
        {
            return null;
        }

        (Signal ours, Signal theirs) = (Intervals(beatsS), Intervals(otherBeatsS));
        int overlap = Math.Min(Math.Min(ours.Length, theirs.Length) * 2 / 3, ours.Samples(600));
        (double Correlation, int Shift) best = Enumerable
            .Range(overlap - ours.Length, ours.Length + theirs.Length - (2 * overlap) + 1)
            .Select(shift =>
                (
                    Correlation: Likeness(
                        ours.Values.AsSpan(Math.Max(-shift, 0)),
                        theirs.Values.AsSpan(Math.Max(shift, 0))
                    ),
                    Shift: shift
                )
            )
            .MaxBy(tried => tried.Correlation);
        double roughS = theirs.StartS - ours.StartS + (best.Shift / RateHz);
        double[] missesS =
        [
            .. beatsS
                .Select(timeS => Sorted.Nearest(otherBeatsS, timeS + roughS) - timeS - roughS)
                .Where(missS => Math.Abs(missS) < 0.4)
                .Order(),
        ];
        return best.Correlation >= 0.6 && missesS.Length > 0
            ? new Alignment(roughS + missesS[missesS.Length / 2], best.Correlation)
            : null;
    }

    private static double Likeness(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int length = Math.Min(Math.Min(a.Length, b.Length), 4800);
        return Filters.Dot(a[..length], b) / Math.Sqrt(Filters.Dot(a[..length], a) * Filters.Dot(b[..length], b));
    }

    /// <summary>Less their mean of 30 s, so that a shared trend cannot pass for a match. A missed beat counts as nothing.</summary>
    private static Signal Intervals(double[] beatsS)
    {
        double[] intervals = [.. beatsS.Zip(beatsS.Skip(1), (a, b) => b - a)];
        double usualS = intervals.Order().ElementAt(intervals.Length / 2);
        Signal even = new Signal(new double[(int)((beatsS[^1] - beatsS[1]) * RateHz)], RateHz, beatsS[1]).Map(
            (_, i) =>
                intervals[Math.Max(Sorted.NearestIndex(beatsS, beatsS[1] + (i / RateHz)) - 1, 0)] is var interval
                && interval < 1.6 * usualS
                    ? interval
                    : double.NaN
        );
        return even.Less(Filters.MovingAverage(even, 30)).Map((value, _) => double.IsNaN(value) ? 0 : value);
    }
}
