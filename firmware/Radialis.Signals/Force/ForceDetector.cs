namespace Radialis.Signals;

/// <summary>Finds pulses in the force signal, and each one's height, mean and incisura. Trace values are under 2^20.</summary>
internal sealed class ForceDetector : PulseDetector
{
    // In quarter counts. A pulse is about 700, and the chip's noise 15.
    private const int StillCounts = 40;
    private const int SmallestPulseCounts = 80;

    private const int BendTicks = 3;

    // An incisura bends the pulse by at least this share of its height.
    private const int FaintestNotchDivisor = 64;

    public ForceDetector(Trace trace)
        : base(trace, SelectorWeights.ForForce(), StillCounts, SmallestPulseCounts)
    {
    }

    protected override void MeasureShape(Finding pulse, int troughTick, int crestTick, int footQ8)
    {
        int[] values = Values;
        int trough = values[troughTick & Trace.Mask];
        int ticks = FindEnd(crestTick, trough - values[crestTick & Trace.Mask]) - troughTick;

        // Ejection takes about 290 ms at 70 beats a minute, and less as the heart quickens. The incisura ends it.
        int footTick = troughTick + (footQ8 >> 8);
        int ejectionTicks = FixedMath.Clamp(16 + ticks * 5 / 32, 18, 33);
        int earliest = FixedMath.Max(footTick + (ejectionTicks * 3 >> 2), crestTick + 2);
        int latest = FixedMath.Min(FixedMath.Min(footTick + (ejectionTicks * 3 >> 1), troughTick + ticks - 5), End - 1 - BendTicks);

        // A reflected wave may top the first peak.
        int peak = values[crestTick & Trace.Mask];
        for (int tick = FixedMath.Min(earliest, End - 1); tick > crestTick; tick -= 2)
        {
            if (values[tick & Trace.Mask] < peak)
            {
                peak = values[tick & Trace.Mask];
                pulse.CrestQ8 = ((tick - troughTick) << 8) - footQ8;
            }
        }

        int height = FixedMath.Max(trough - peak, 1);
        int notchTick = FindNotch(earliest, latest, height / FaintestNotchDivisor);
        int notchQ5 = notchTick == 0 ? 0 : FixedMath.Clamp((((trough - values[notchTick & Trace.Mask]) << 5) + (height >> 1)) / height, 1, 31);
        int mean = Mean(troughTick, ticks);
        pulse.SpanQ8 = notchTick == 0 ? 0 : ((notchTick - troughTick) << 8) - footQ8;
        pulse.Amplitude = height / Trace.Gain;
        pulse.Shares = (FixedMath.Clamp((-mean << 6) / height, -127, 127) << 16) + (FixedMath.Clamp((((trough - mean) << 6) + (height >> 1)) / height, 1, 63) << 8) + notchQ5;
    }

    /// <summary>The next trough: before the next rise of half the pulse's height within 80 ms, which no dicrotic wave makes.</summary>
    private int FindEnd(int crestTick, int height)
    {
        int[] values = Values;
        int last = End - 1;
        int least = height >> 1;
        for (int tick = crestTick + 20; tick <= last; tick += 4)
        {
            if (values[(tick - 8) & Trace.Mask] - values[tick & Trace.Mask] > least)
            {
                return FixedMath.Max(FindTurn(tick - 4, -1), crestTick + 1);
            }
        }

        return last;
    }

    /// <returns>Where pressure bends upward most sharply, or 0 when it hardly does.</returns>
    private int FindNotch(int tick, int lastTick, int sharpest)
    {
        int[] values = Values;
        int best = 0;
        for (; tick <= lastTick; tick++)
        {
            int bend = 2 * values[tick & Trace.Mask] - values[(tick - BendTicks) & Trace.Mask] - values[(tick + BendTicks) & Trace.Mask];
            if (bend > sharpest)
            {
                sharpest = bend;
                best = tick;
            }
        }

        return best;
    }

    // Every fourth tick is plenty for a mean.
    private int Mean(int firstTick, int ticks)
    {
        int[] values = Values;
        int sum = 0;
        for (int tick = firstTick + 1, end = firstTick + ticks; tick <= end; tick += 4)
        {
            sum += values[tick & Trace.Mask];
        }

        return sum / ((ticks + 3) >> 2);
    }
}
