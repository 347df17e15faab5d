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

    public static int[] Find(Signal clean, OnsetMethod method = OnsetMethod.SlopeSum)
    {
        Signal slope = clean.Slope();
        IEnumerable<int> steepest = method == OnsetMethod.SlopeSum ? BySlopeSum(slope) : ByWindow(clean, slope);
        return [.. steepest.Select(rise => Foot(slope, rise)).Where(foot => foot > 0).Distinct().Order()];
    }

    /// <summary>The steepest point of each upstroke.</summary>
    public static IEnumerable<int> BySlopeSum(Signal slope, double apartS = Peaks.ShortestBeatS, double share = 0.3) =>
        Peaks
            .Beats(Filters.MovingAverage(slope.Map((value, _) => Math.Max(value, 0)), UpstrokeS), apartS, share)
            .Select(peak => slope.Highest(peak - slope.Samples(UpstrokeS / 2), peak + slope.Samples(UpstrokeS / 2)));

    /// <summary>The minimum before an upstroke, or where a creeping rise turns steep.</summary>
    public static int Foot(Signal slope, int steepest)
    {
        int foot = steepest;
        while (
            foot > Math.Max(steepest - slope.Samples(LongestRiseS), 0)
            && slope.Values[foot] > 0.05 * slope.Values[steepest]
        )
        {
            foot--;
        }

        return foot;
    }

    private static IEnumerable<int> ByWindow(Signal clean, Signal slope)
    {
        int usual = clean.Samples(Peaks.PeriodS(clean));
        for (int interval = usual, last = -usual / 2; last + interval < clean.Length; )
        {
            int peak = clean.Highest(last + (interval / 2), last + (3 * interval / 2));
            int rise = slope.Highest(
                Math.Max(peak - clean.Samples(LongestRiseS), last + (interval / 2)),
                Math.Max(peak, last + (interval / 2)) + 1
            );
            if (slope.Values[rise] > 0)
            {
                yield return rise;
            }

            // Kept near the spectrum's, so that one missed beat does not double the window for good.
            (interval, last) = (
                last < 0 ? usual : Math.Clamp(rise - last, Math.Max(3 * usual / 4, 2), Math.Max(5 * usual / 4, 2)),
                Math.Max(rise, last + 1)
            );
        }
    }
}
