using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pulse;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Oscillometry;

/// <summary>One heartbeat in the cuff: when, the cuff's pressure under it, and its height, both in mmHg.</summary>
internal sealed record Oscillation(double TimeS, double CuffMmHg, double HeightMmHg, double Likeness);

/// <summary>The steady part of an inflation or deflation, and the pulses in it.</summary>
internal sealed record Sweep(bool IsDeflation, Signal Trend, IReadOnlyList<Oscillation> Pulses)
{
    private const double FastestMmHgPerS = 18;
    private const double LowestMmHg = 20;

    // No artery moves a cuff this much, but a pump stroke or a bent arm does.
    private const double TallestMmHg = 8;

    public double RangeMmHg => Trend.Length == 0 ? 0 : Trend.Values.Max() - Trend.Values.Min();

    public static Sweep Of(Signal smooth, Signal trend, bool isDeflation)
    {
        Signal rate = trend.Slope();
        (int from, int until) = LongestRun(trend, i =>
            Math.Abs(rate.Values[i]) < FastestMmHgPerS && trend.Values[i] > LowestMmHg
        );
        Signal part = smooth.Slice(from, until);
        return new Sweep(
            isDeflation,
            trend.Slice(from, until),
            part.Length < part.Samples(4) ? [] : [.. FindPulses(part)]
        );
    }

    /// <summary>The one that covers the most pressure.</summary>
    private static (int From, int Until) LongestRun(Signal trend, Func<int, bool> isSteady)
    {
        (int From, int Until, double Range) best = default;
        for (int i = 0, from = 0; i <= trend.Length; i++)
        {
            if (i == trend.Length || !isSteady(i))
            {
                double range = i > from ? Math.Abs(trend.Values[i - 1] - trend.Values[from]) : 0;
                (best, from) = (range > best.Range ? (from, i, range) : best, i + 1);
            }
        }

        return (best.From, best.Until);
    }

    // Each is measured above the line from its foot to the next, which takes out an uneven release without the ringing of a filter.
    private static IEnumerable<Oscillation> FindPulses(Signal cuff)
    {
        Signal slope = cuff.Slope();
        slope = slope.Less(Filters.MovingAverage(slope, 1.5));
        int[] rises = [.. Onsets.BySlopeSum(slope)];
        double usualS = rises
            .Zip(rises.Skip(1))
            .OrderByDescending(pair => slope.Values[pair.Second])
            .Take(Math.Max(rises.Length / 3, 3))
            .Select(pair => (pair.Second - pair.First) / cuff.RateHz)
            .Median();
        int[] feet =
        [
            .. Onsets
                .BySlopeSum(slope, Math.Max(double.IsNaN(usualS) ? 0 : 0.6 * usualS, Peaks.ShortestBeatS))
                .Select(rise => Onsets.Foot(slope, rise))
                .Distinct()
                .Order(),
        ];
        double[] previous = [];
        foreach ((int from, int until) in feet.Zip(feet.Skip(1)))
        {
            double[] above = cuff.Slice(from, until)
                .Map(
                    (value, i) => value - double.Lerp(cuff.Values[from], cuff.Values[until], (double)i / (until - from))
                )
                .Values;
            int top = Array.IndexOf(above, above.Take(cuff.Samples(0.4)).Max());
            if (above[top] is > 0 and < TallestMmHg && until - from < cuff.Samples(2.5))
            {
                yield return new Oscillation(
                    cuff.TimeS(from),
                    cuff.Values[from + top] - above[top],
                    above[top],
                    Peaks.Correlation(above, previous)
                );
            }

            previous = above;
        }
    }
}
