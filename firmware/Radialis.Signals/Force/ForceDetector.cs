using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Finds pulses in the force signal, and each one's height, mean and incisura. While there are R peaks it looks only
/// after each of them, which costs half as much as an unaided search. Trace values are under 2^20.
/// </summary>
internal sealed class ForceDetector : PulseDetector
{
    // In quarter counts. A pulse is about 700, and the chip's noise 15.
    private const int StillCounts = 40;
    private const int SmallestPulseCounts = 80;

    // An incisura bends the pulse, over this far to either side, by at least this share of its height.
    private const int BendTicks = 4;
    private const int FaintestNotchDivisor = 64;

    // The steepest rise is sought from 80 ms after an R peak, for WindowTicks or until near the next R peak's window.
    // The trace must hold 400 ms after it.
    private const int SoonestTicks = 8;
    private const int WindowTicks = 44;
    private const int WindowGapTicks = 4;
    private const int PulseTicks = 40;

    // That search takes strides. Measuring then looks at each tick between them.
    private const int StrideTicks = 4;

    // A rise this soon after the last pulse's trough is that pulse's.
    private const int SamePulseTicks = 24;

    // With no R peak for this long, it goes back to the unaided search, from CatchUpTicks ago.
    private const int GuidedTicks = 200;
    private const int CatchUpTicks = 64;

    private const int Unguided = 0;
    private const int NoTick = 0;

    private int _restartTick;

    // Until when R peaks guide the search, or Unguided.
    private int _guidedUntilTick;
    private int _lastPeakTick;
    private int _lastTroughTick;

    public ForceDetector(Trace trace)
        : base(trace, SelectorWeights.ForForce(), StillCounts, SmallestPulseCounts, shapeStepTicks: 4) { }

    /// <summary>The trace has been restarted.</summary>
    public void Restart()
    {
        _restartTick = Trace.Length;
        ProlongGuidance();
        Abandon(Trace.Length);
    }

    /// <summary>The trace has grown.</summary>
    public void Follow()
    {
        if (_guidedUntilTick != Unguided && Trace.Length >= _guidedUntilTick)
        {
            _guidedUntilTick = Unguided;
            Abandon(FixedMath.Max(_restartTick, Trace.Length - CatchUpTicks));
            AddBreak();
        }

        if (_guidedUntilTick == Unguided)
        {
            Advance();
        }
    }

    /// <summary>The trace will be restarted. Until then, R peaks can still be given.</summary>
    /// <param name="spoilt">The last second is not worth deciding.</param>
    public void Stop(bool spoilt)
    {
        if (_guidedUntilTick != Unguided)
        {
            return;
        }

        if (spoilt)
        {
            AddBreak();
        }
        else
        {
            Break();
        }
    }

    /// <summary>Measures the pulse that follows an R peak, if the trace holds it.</summary>
    public void MeasureAfter(long peakTick)
    {
        int length = Trace.Length;
        FirstTick = FixedMath.Max(_restartTick, length - Trace.Capacity);
        if (peakTick < FirstTick || peakTick >= length)
        {
            ProlongGuidance();
            return;
        }

        int fromTick = (int)peakTick + SoonestTicks;
        int windowTicks = FixedMath.Min(WindowTicks, (int)peakTick - _lastPeakTick - WindowGapTicks);
        int untilTick = FixedMath.Min(fromTick + windowTicks, length - PulseTicks);
        _lastPeakTick = (int)peakTick;
        _guidedUntilTick = length + GuidedTicks;
        Abandon(length);

        // The unaided search runs ahead of the R peaks, and may have found this pulse already.
        int riseTick = FindRise(fromTick, untilTick);
        if (riseTick <= _lastTroughTick + SamePulseTicks)
        {
            return;
        }

        Detection pulse = Detections.Spare;
        if (TryMeasureAt(riseTick - (StrideTicks - 1), riseTick + (StrideTicks - 1), pulse))
        {
            Detections.SettledQ8 = pulse.PositionQ8;
            Publish(pulse);
        }
    }

    protected override void MeasureShape(Detection pulse, int troughTick, int crestTick, int footQ8)
    {
        int[] values = Values;
        _lastTroughTick = troughTick;
        int trough = values[(byte)troughTick];
        int peak = values[(byte)crestTick];
        int pulseTicks = FindEnd(crestTick, trough - peak) - troughTick;

        // Ejection takes about 290 ms at 70 beats a minute, and less as the heart quickens. The incisura ends it,
        // and is sought from 3/4 to 3/2 of that, clear of the first peak and of the pulse's end.
        int footTick = troughTick + (footQ8 >> 8);
        int ejectionTicks = FixedMath.Clamp(16 + pulseTicks * 5 / 32, 18, 33);
        int earliestNotchTick = FixedMath.Max(footTick + (ejectionTicks * 3 >> 2), crestTick + 2);
        int latestNotchTick = FixedMath.Min(footTick + (ejectionTicks * 3 >> 1), troughTick + pulseTicks - 5);

        // A reflected wave may top the first peak.
        for (int tick = FixedMath.Min(earliestNotchTick, EndTick - 1); tick > crestTick; tick -= 2)
        {
            if (values[(byte)tick] < peak)
            {
                peak = values[(byte)tick];
                pulse.CrestQ8 = ((tick - troughTick) << 8) - footQ8;
            }
        }

        int height = FixedMath.Max(trough - peak, 1);
        pulse.Amplitude = height / Trace.Gain;

        int notchTick = FindNotch(earliestNotchTick, latestNotchTick, height / FaintestNotchDivisor);
        int notchQ5 = 0;
        pulse.SpanQ8 = 0;
        if (notchTick != NoTick)
        {
            int notchHeight = trough - values[(byte)notchTick];
            notchQ5 = FixedMath.Clamp(((notchHeight << 5) + height / 2) / height, 1, 31);
            pulse.SpanQ8 = ((notchTick - troughTick) << 8) - footQ8;
        }

        // The trace is 0 at the mean of the last few seconds, and falls as the force rises.
        int mean = Mean(troughTick, pulseTicks);
        int levelQ6 = FixedMath.Clamp((-mean << 6) / height, -127, 127);
        int meanQ6 = FixedMath.Clamp((((trough - mean) << 6) + height / 2) / height, 1, 63);
        pulse.ForceShape = (levelQ6 << Detection.LevelShift) + (meanQ6 << Detection.MeanShift) + notchQ5;
    }

    private void ProlongGuidance()
    {
        if (_guidedUntilTick != Unguided)
        {
            _guidedUntilTick = Trace.Length + GuidedTicks;
        }
    }

    private void AddBreak() => Detections.Add(DetectionKind.Break, Trace.PositionQ8(EndTick, 0), SignalState.Good);

    /// <returns>About where the pulse rises fastest, or <see cref="NoTick"/> when it hardly rises.</returns>
    private int FindRise(int fromTick, int untilTick)
    {
        int[] values = Values;
        int steepest = SmallestPulseCounts * Trace.Gain / 4;
        int bestTick = NoTick;
        for (int tick = fromTick | 1; tick < untilTick; tick += StrideTicks)
        {
            int rise = values[(byte)(tick - StrideTicks / 2)] - values[(byte)(tick + StrideTicks / 2)];
            if (rise > steepest)
            {
                steepest = rise;
                bestTick = tick;
            }
        }

        return bestTick;
    }

    /// <summary>
    /// The next trough. It lies before the next rise of half the pulse's height within 80 ms, which no dicrotic wave
    /// makes. That rise is sought from 200 ms after the peak.
    /// </summary>
    private int FindEnd(int crestTick, int height)
    {
        const int SoonestRiseTicks = 20;
        const int RiseTicks = 8;

        int[] values = Values;
        int lastTick = EndTick - 1;
        int leastRise = height >> 1;
        for (int tick = crestTick + SoonestRiseTicks; tick <= lastTick; tick += StrideTicks)
        {
            if (values[(byte)(tick - RiseTicks)] - values[(byte)tick] > leastRise)
            {
                int troughTick = FindTurn(tick - RiseTicks / 2, Backward);
                return FixedMath.Max(troughTick, crestTick + 1);
            }
        }

        return lastTick;
    }

    /// <returns>Where pressure bends upward most sharply, or <see cref="NoTick"/> when it hardly does.</returns>
    private int FindNotch(int firstTick, int lastTick, int faintestBend)
    {
        int[] values = Values;
        int sharpest = faintestBend;
        int bestTick = NoTick;
        lastTick = FixedMath.Min(lastTick, EndTick - 1 - BendTicks);

        // The odd ticks are the real samples.
        for (int tick = firstTick | 1; tick <= lastTick; tick += 2)
        {
            int bend = 2 * values[(byte)tick] - values[(byte)(tick - BendTicks)] - values[(byte)(tick + BendTicks)];
            if (bend > sharpest)
            {
                sharpest = bend;
                bestTick = tick;
            }
        }

        return bestTick;
    }

    // One tick in each stride is plenty for a mean.
    private int Mean(int firstTick, int ticks)
    {
        int[] values = Values;
        int lastTick = firstTick + ticks;
        int sum = 0;
        for (int tick = firstTick + 1; tick <= lastTick; tick += StrideTicks)
        {
            sum += values[(byte)tick];
        }

        int strides = (ticks + (StrideTicks - 1)) / StrideTicks;
        return sum / strides;
    }
}
