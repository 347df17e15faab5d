using Radialis.Signals;

namespace Radialis.Tests.Signals.Plain;

/// <summary>What the detectors measure with windows that slide, worked out afresh at each tick.</summary>
internal static class PlainWindows
{
    private const int BaselineTicks = 15;
    private static readonly int[] BendTaps = [1, -2, 1];
    private static readonly int[] SlopeTaps = [2, 1, 0, -1, -2];

    /// <summary>The largest second difference around the ticks that an envelope peak was summed from.</summary>
    public static int Sharpness(int[] values, int peakTick)
    {
        int sharpest = Ticks(peakTick - 10, peakTick - 2).Max(tick => Math.Abs(Weigh(BendTaps, values, tick)));
        return Math.Max(sharpest, 1);
    }

    /// <summary>The signal less its local mean, times the ticks in that mean.</summary>
    public static int Deflection(int[] values, int tick)
    {
        int sum = Ticks(tick - (BaselineTicks / 2), tick + (BaselineTicks / 2)).Sum(near => At(values, near));
        return (BaselineTicks * At(values, tick)) - sum;
    }

    /// <summary>The first tick of the fastest fall. With no fall at all, the first tick and a slope of 0.</summary>
    public static (int Tick, int Slope) Steepest(int[] values, int firstTick, int lastTick)
    {
        int SlopeAt(int tick) => Math.Max(Weigh(SlopeTaps, values, tick), 0);

        int steepestTick = Ticks(firstTick, lastTick).MaxBy(SlopeAt);
        return (steepestTick, SlopeAt(steepestTick));
    }

    private static IEnumerable<int> Ticks(int first, int last) => Enumerable.Range(first, last - first + 1);

    private static int At(int[] values, int tick) => values[tick & Trace.Mask];

    private static int Weigh(int[] taps, int[] values, int middleTick) =>
        taps.Select((tap, i) => tap * At(values, middleTick - (taps.Length / 2) + i)).Sum();
}
