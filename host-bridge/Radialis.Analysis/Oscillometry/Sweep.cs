using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pulse;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Oscillometry;

/// <summary>One heartbeat in the cuff.</summary>
/// <param name="TimeS">Of its foot.</param>
/// <param name="CuffMmHg">The cuff's pressure under it.</param>
/// <param name="HeightMmHg">Above the line between its feet.</param>
/// <param name="Likeness">Its correlation with the pulse before.</param>
internal sealed record Oscillation(double TimeS, double CuffMmHg, double HeightMmHg, double Likeness);

/// <summary>The steady part of an inflation or deflation, and the pulses in it.</summary>
internal sealed record Sweep(bool IsDeflation, Signal Trend, IReadOnlyList<Oscillation> Pulses)
{
    private const double FastestMmHgPerS = 18;
    private const double LowestMmHg = 20;
    private const double ShortestSweepS = 4;
    private const double ReleaseWindowS = 1.5;
    private const double LongestRiseS = 0.4;
    private const double LongestBeatS = 2.5;

    // Two upstrokes closer than this share of the usual interval are one beat.
    private const double LeastIntervalShare = 0.6;

    // No artery moves a cuff this much, but a pump stroke or a bent arm does.
    private const double TallestMmHg = 8;

    public double RangeMmHg => Trend.Length == 0 ? 0 : Trend.Values.Max() - Trend.Values.Min();

    /// <param name="smooth">The cuff's pressure with its pulses.</param>
    /// <param name="trend">The same without them.</param>
    /// <param name="isDeflation">Whether the pressure falls.</param>
    public static Sweep Of(Signal smooth, Signal trend, bool isDeflation)
    {
        (int from, int until) = WidestSteadyRun(trend);
        Signal steady = smooth.Slice(from, until);
        Oscillation[] pulses = steady.Length < steady.Samples(ShortestSweepS) ? [] : [.. MeasurePulses(steady)];
        return new Sweep(isDeflation, trend.Slice(from, until), pulses);
    }

    /// <summary>The steady run that covers the most pressure.</summary>
    private static (int From, int Until) WidestSteadyRun(Signal trend)
    {
        double[] mmHg = trend.Values;
        double[] mmHgPerS = trend.Slope().Values;
        (int From, int Until) widest = (0, 0);
        double widestMmHg = 0;
        int from = 0;
        for (int i = 0; i <= mmHg.Length; i++)
        {
            bool isSteady = i < mmHg.Length && Math.Abs(mmHgPerS[i]) < FastestMmHgPerS && mmHg[i] > LowestMmHg;
            if (isSteady)
            {
                continue;
            }

            double coveredMmHg = i > from ? Math.Abs(mmHg[i - 1] - mmHg[from]) : 0;
            if (coveredMmHg > widestMmHg)
            {
                widest = (from, i);
                widestMmHg = coveredMmHg;
            }

            from = i + 1;
        }

        return widest;
    }

    // Each is measured above the line from its foot to the next, which takes out an uneven release without the
    // ringing of a filter.
    private static IEnumerable<Oscillation> MeasurePulses(Signal cuff)
    {
        int[] feet = Feet(cuff);
        double[] previousPulse = [];
        foreach ((int foot, int nextFoot) in feet.Zip(feet.Skip(1)))
        {
            double[] pulse = AboveLineBetween(cuff, foot, nextFoot);
            int top = Array.IndexOf(pulse, pulse.Take(cuff.Samples(LongestRiseS)).Max());
            double heightMmHg = pulse[top];
            if (heightMmHg is > 0 and < TallestMmHg && pulse.Length < cuff.Samples(LongestBeatS))
            {
                yield return new Oscillation(
                    TimeS: cuff.TimeS(foot),
                    CuffMmHg: cuff.Values[foot + top] - heightMmHg,
                    HeightMmHg: heightMmHg,
                    Likeness: Peaks.Correlation(pulse, previousPulse)
                );
            }

            previousPulse = pulse;
        }
    }

    private static int[] Feet(Signal cuff)
    {
        Signal slope = Filters.LessMovingAverage(cuff.Slope(), ReleaseWindowS);
        double usualS = UsualIntervalS(slope);
        double apartS = double.IsNaN(usualS)
            ? Peaks.ShortestBeatS
            : Math.Max(LeastIntervalShare * usualS, Peaks.ShortestBeatS);
        return [.. Onsets.BySlopeSum(slope, apartS).Select(rise => Onsets.Foot(slope, rise)).Distinct().Order()];
    }

    /// <returns>The median of the intervals that end in the steepest third of the upstrokes, or NaN.</returns>
    private static double UsualIntervalS(Signal slope)
    {
        int[] rises = [.. Onsets.BySlopeSum(slope)];
        IEnumerable<(int From, int Until)> intervals = rises.Zip(rises.Skip(1));
        return intervals
            .OrderByDescending(interval => slope.Values[interval.Until])
            .Take(Math.Max(rises.Length / 3, 3))
            .Select(interval => (interval.Until - interval.From) / slope.RateHz)
            .Median();
    }

    private static double[] AboveLineBetween(Signal cuff, int from, int until)
    {
        double[] above = new double[until - from];
        for (int i = 0; i < above.Length; i++)
        {
            double lineMmHg = double.Lerp(cuff.Values[from], cuff.Values[until], (double)i / above.Length);
            above[i] = cuff.Values[from + i] - lineMmHg;
        }

        return above;
    }
}
