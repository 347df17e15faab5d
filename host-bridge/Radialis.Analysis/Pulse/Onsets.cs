using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Pulse;

internal enum OnsetMethod
{
    SlopeSum,
    AdaptiveWindow,
}

/// <summary>Finds where each pulse of a cleaned waveform begins.</summary>
internal static class Onsets
{
    private const double UpstrokeS = 0.128;
    private const double LongestRiseS = 0.3;

    // At the foot the slope is down to this share of the steepest.
    private const double FootSlopeShare = 0.05;

    public static int[] Find(Signal clean, OnsetMethod method = OnsetMethod.SlopeSum)
    {
        Signal slope = clean.Slope();
        IEnumerable<int> rises = method == OnsetMethod.SlopeSum ? BySlopeSum(slope) : ByAdaptiveWindow(clean, slope);
        return [.. rises.Select(rise => Foot(slope, rise)).Where(foot => foot > 0).Distinct().Order()];
    }

    /// <summary>The steepest point of each upstroke.</summary>
    public static IEnumerable<int> BySlopeSum(
        Signal slope,
        double apartS = Peaks.ShortestBeatS,
        double share = Peaks.DefaultShare
    )
    {
        Signal rising = slope.Map((value, _) => Math.Max(value, 0));
        Signal slopeSum = Filters.MovingAverage(rising, UpstrokeS);
        int reach = slope.Samples(UpstrokeS / 2);
        return Peaks.Beats(slopeSum, apartS, share).Select(peak => slope.Highest(peak - reach, peak + reach));
    }

    /// <summary>The minimum before an upstroke, or where a creeping rise turns steep.</summary>
    public static int Foot(Signal slope, int steepest)
    {
        int earliest = Math.Max(steepest - slope.Samples(LongestRiseS), 0);
        int foot = steepest;
        while (foot > earliest && slope.Values[foot] > FootSlopeShare * slope.Values[steepest])
        {
            foot--;
        }

        return foot;
    }

    /// <summary>
    /// The steepest point before each peak. A peak is the highest point from half an interval to one and a half after
    /// the last upstroke.
    /// </summary>
    private static IEnumerable<int> ByAdaptiveWindow(Signal clean, Signal slope)
    {
        // The interval is kept near the spectrum's, so that one missed beat does not double the window for good.
        int usualInterval = clean.Samples(Peaks.PeriodS(clean));
        int shortestInterval = Math.Max(3 * usualInterval / 4, 2);
        int longestInterval = Math.Max(5 * usualInterval / 4, 2);

        // An imagined upstroke before the start puts the first window there.
        int lastRise = -usualInterval / 2;
        int interval = usualInterval;
        while (lastRise + interval < clean.Length)
        {
            int windowStart = lastRise + (interval / 2);
            int windowEnd = lastRise + (3 * interval / 2);
            int peak = clean.Highest(windowStart, windowEnd);
            int earliestRise = Math.Max(peak - clean.Samples(LongestRiseS), windowStart);
            int rise = slope.Highest(earliestRise, Math.Max(peak, windowStart) + 1);
            if (slope.Values[rise] > 0)
            {
                yield return rise;
            }

            interval = lastRise < 0 ? usualInterval : Math.Clamp(rise - lastRise, shortestInterval, longestInterval);
            lastRise = Math.Max(rise, lastRise + 1);
        }
    }
}
