namespace Radialis.Signals;

/// <summary>Finds pulses in raw 19-bit PPG samples.</summary>
internal sealed class PpgDetector : PulseDetector
{
    private const int StillCounts = 8;
    private const int SmallestPulseCounts = 40;
    private const int LongestWidthTicks = 100;

    public PpgDetector(Trace trace)
        : base(trace, SelectorWeights.ForPpg(), StillCounts, SmallestPulseCounts, shapeStepTicks: 3) { }

    protected override void MeasureShape(Detection pulse, int troughTick, int crestTick, int footQ8)
    {
        int troughLevel = Level(troughTick);
        int height = troughLevel - Level(crestTick);
        pulse.SpanQ8 = WidthQ8(crestTick, (troughLevel - height / 2) / 4);
        pulse.Amplitude = (int)(1_000_000L * height / troughLevel);
    }

    /// <summary>How long the light stays below a value around the peak, in Q8 samples; 0 if it never comes back.</summary>
    private int WidthQ8(int crestTick, int halfValue)
    {
        int beforeQ8 = CrossingQ8(crestTick, -1, FixedMath.Min(2 * LongestClimbTicks, crestTick - First), halfValue);
        int afterQ8 = CrossingQ8(crestTick, 1, FixedMath.Min(LongestWidthTicks, End - 1 - crestTick), halfValue);
        return beforeQ8 == 0 || afterQ8 == 0 ? 0 : 2 * (beforeQ8 + afterQ8);
    }

    private int CrossingQ8(int tick, int direction, int mostSteps, int level)
    {
        int[] values = Values;
        int from = tick;
        for (int last = tick + direction * mostSteps; tick != last && values[(byte)tick] < level; )
        {
            tick += direction;
        }

        int value = values[(byte)tick];
        int previous = values[(byte)(tick - direction)];
        return tick == from || value < level
            ? 0
            : (((tick - from) * direction - 1) << 8) + (int)(256L * (level - previous) / (value - previous));
    }
}
