namespace Radialis.Signals;

/// <summary>Finds pulses in raw 19-bit PPG samples.</summary>
internal sealed class PpgDetector : PulseDetector
{
    private const int StillCounts = 8;
    private const int SmallestPulseCounts = 40;
    private const int LongestWidthTicks = 100;

    // A smoothed pulse is timed less well than its match suggests, and a lower quality widens its pressure's error.
    private const int MostSmoothedQuality = 80;

    // A rough PPG that gives no sound pulse for this long is probably being followed on its noise.
    private const int AdriftTicks = 600;

    private readonly RoughPulseFilter _roughFilter;

    public PpgDetector(Trace trace)
        : base(trace, SelectorWeights.ForPpg(), StillCounts, SmallestPulseCounts, shapeStepTicks: 3)
    {
        _roughFilter = new RoughPulseFilter(trace);
    }

    /// <summary>Takes an interval between sound R peaks, which is surer than the pulse's own.</summary>
    public void Guide(int intervalTicks) => Selector.Guide(intervalTicks);

    protected override bool TryMeasure(int peakTick, int contrastQ8, Detection beat)
    {
        RoughPulseFilter filter = _roughFilter;
        if (filter.IsNeeded)
        {
            filter.Prepare(peakTick, Selector.LevelQ8, FirstTick, EndTick);
        }

        bool isMeasured = base.TryMeasure(peakTick, contrastQ8, beat);
        filter.NoteMatch(isMeasured ? beat.Quality : 0);
        Selector.IsStrict = filter.IsOn && EndTick - LastSoundTick >= AdriftTicks;
        if (filter.IsOn)
        {
            beat.Quality = FixedMath.Min(beat.Quality, MostSmoothedQuality);
        }

        return isMeasured;
    }

    protected override void MeasureShape(Detection pulse, int troughTick, int crestTick, int footQ8)
    {
        int troughLevel = Level(troughTick);
        int height = troughLevel - Level(crestTick);
        int halfValue = (troughLevel - height / 2) / LevelGain;
        pulse.SpanQ8 = WidthQ8(crestTick, halfValue);
        pulse.Amplitude = (int)(1_000_000L * height / troughLevel);
    }

    /// <summary>How long the light stays below a value around the peak, in Q8 samples.</summary>
    /// <returns>0 if it never comes back.</returns>
    private int WidthQ8(int crestTick, int halfValue)
    {
        int earliestTick = FixedMath.Max(crestTick - 2 * LongestClimbTicks, FirstTick);
        int latestTick = FixedMath.Min(crestTick + LongestWidthTicks, EndTick - 1);
        int beforeQ8 = CrossingQ8(crestTick, Backward, earliestTick, halfValue);
        int afterQ8 = CrossingQ8(crestTick, Forward, latestTick, halfValue);
        return beforeQ8 == 0 || afterQ8 == 0 ? 0 : Trace.SamplesPerTick * (beforeQ8 + afterQ8);
    }

    /// <summary>How far from the peak the light comes back up to a level, in Q8 ticks.</summary>
    /// <returns>0 if it has not by the last tick, or was never below it.</returns>
    private int CrossingQ8(int crestTick, int direction, int lastTick, int level)
    {
        int[] values = Values;
        int tick = crestTick;
        while (tick != lastTick && values[(byte)tick] < level)
        {
            tick += direction;
        }

        int value = values[(byte)tick];
        if (tick == crestTick || value < level)
        {
            return 0;
        }

        int previous = values[(byte)(tick - direction)];
        int wholeTicks = (tick - crestTick) * direction - 1;
        int fractionQ8 = (int)(256L * (level - previous) / (value - previous));
        return (wholeTicks << 8) + fractionQ8;
    }
}
