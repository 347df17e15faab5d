using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Finds pulses in the force signal, and each one's height, mean and incisura. While there are R peaks it looks only
/// after each of them, which costs half as much as finding them unaided. Trace values are under 2^20.
/// </summary>
internal sealed class ForceDetector : PulseDetector
{
    // In quarter counts. A pulse is about 700, and the chip's noise 15.
    private const int StillCounts = 40;
    private const int SmallestPulseCounts = 80;

    private const int BendTicks = 4;

    // An incisura bends the pulse by at least this share of its height.
    private const int FaintestNotchDivisor = 64;

    // The steepest rise is sought from 80 ms after an R peak for this long, or until near the next, and needs 400 ms after it.
    private const int SoonestTicks = 8;
    private const int WindowTicks = 44;
    private const int PulseTicks = 40;

    // With no R peak for this long, it goes back to finding pulses by itself.
    private const int GuidedTicks = 200;
    private const int CatchUpTicks = 64;

    private int _firstTick;
    private int _guidedUntil;
    private int _lastPeakTick;
    private int _lastTroughTick;

    public ForceDetector(Trace trace)
        : base(trace, SelectorWeights.ForForce(), StillCounts, SmallestPulseCounts, shapeStepTicks: 4) { }

    /// <summary>The trace has been restarted.</summary>
    public void Restart()
    {
        _firstTick = Trace.Length;
        _guidedUntil = _guidedUntil == 0 ? 0 : _firstTick + GuidedTicks;
        Abandon(Trace.Length);
    }

    /// <summary>The trace has grown.</summary>
    public void Follow()
    {
        if (_guidedUntil != 0 && Trace.Length >= _guidedUntil)
        {
            _guidedUntil = 0;
            Abandon(FixedMath.Max(_firstTick, Trace.Length - CatchUpTicks));
            Findings.Add(DetectionKind.Break, Trace.PositionQ8(End, 0), SignalState.Good);
        }

        if (_guidedUntil == 0)
        {
            Advance();
        }
    }

    /// <summary>The trace will be restarted. Until then, R peaks can still be given.</summary>
    /// <param name="spoilt">The last second is not worth deciding.</param>
    public void Stop(bool spoilt)
    {
        if (_guidedUntil == 0 && !spoilt)
        {
            Break();
        }
        else if (_guidedUntil == 0)
        {
            Findings.Add(DetectionKind.Break, Trace.PositionQ8(End, 0), SignalState.Good);
        }
    }

    /// <summary>Measures the pulse that follows an R peak, if the trace holds it.</summary>
    public void MeasureAfter(long peakTick)
    {
        int length = Trace.Length;
        First = FixedMath.Max(_firstTick, length - Trace.Mask - 1);
        if (peakTick < First || peakTick >= length)
        {
            _guidedUntil = _guidedUntil == 0 ? 0 : length + GuidedTicks;
            return;
        }

        int from = (int)peakTick + SoonestTicks;
        int until = FixedMath.Min(
            from + FixedMath.Min(WindowTicks, (int)peakTick - _lastPeakTick - 4),
            length - PulseTicks
        );
        _lastPeakTick = (int)peakTick;
        _guidedUntil = length + GuidedTicks;
        Abandon(length);

        int[] values = Values;
        int steepest = SmallestPulseCounts * Trace.Gain / 4;
        int best = 0;
        for (int tick = from | 1; tick < until; tick += 4)
        {
            int rise = values[(byte)(tick - 2)] - values[(byte)(tick + 2)];
            if (rise > steepest)
            {
                steepest = rise;
                best = tick;
            }
        }

        // The unaided search runs ahead of the R peaks, and may have found this one already.
        if (best > _lastTroughTick + 24 && TryMeasureAt(best - 3, best + 3, Findings.Spare))
        {
            Findings.SettledQ8 = Findings.Spare.PositionQ8;
            Publish(Findings.Spare);
        }
    }

    protected override void MeasureShape(Detection pulse, int troughTick, int crestTick, int footQ8)
    {
        int[] values = Values;
        int trough = values[(byte)(_lastTroughTick = troughTick)];
        int ticks = FindEnd(crestTick, trough - values[(byte)crestTick]) - troughTick;

        // Ejection takes about 290 ms at 70 beats a minute, and less as the heart quickens. The incisura ends it.
        int footTick = troughTick + (footQ8 >> 8);
        int ejectionTicks = FixedMath.Clamp(16 + ticks * 5 / 32, 18, 33);
        int earliest = FixedMath.Max(footTick + (ejectionTicks * 3 >> 2), crestTick + 2);
        int latest = FixedMath.Min(
            FixedMath.Min(footTick + (ejectionTicks * 3 >> 1), troughTick + ticks - 5),
            End - 1 - BendTicks
        );

        // A reflected wave may top the first peak.
        int peak = values[(byte)crestTick];
        for (int tick = FixedMath.Min(earliest, End - 1); tick > crestTick; tick -= 2)
        {
            if (values[(byte)tick] < peak)
            {
                peak = values[(byte)tick];
                pulse.CrestQ8 = ((tick - troughTick) << 8) - footQ8;
            }
        }

        int height = FixedMath.Max(trough - peak, 1);
        int notchTick = FindNotch(earliest, latest, height / FaintestNotchDivisor);
        int notchQ5 =
            notchTick == 0
                ? 0
                : FixedMath.Clamp((((trough - values[(byte)notchTick]) << 5) + (height >> 1)) / height, 1, 31);
        int mean = Mean(troughTick, ticks);
        pulse.SpanQ8 = notchTick == 0 ? 0 : ((notchTick - troughTick) << 8) - footQ8;
        pulse.Amplitude = height / Trace.Gain;
        pulse.Shares =
            (FixedMath.Clamp((-mean << 6) / height, -127, 127) << 16)
            + (FixedMath.Clamp((((trough - mean) << 6) + (height >> 1)) / height, 1, 63) << 8)
            + notchQ5;
    }

    /// <summary>The next trough: before the next rise of half the pulse's height within 80 ms, which no dicrotic wave makes.</summary>
    private int FindEnd(int crestTick, int height)
    {
        int[] values = Values;
        int last = End - 1;
        int least = height >> 1;
        for (int tick = crestTick + 20; tick <= last; tick += 4)
        {
            if (values[(byte)(tick - 8)] - values[(byte)tick] > least)
            {
                return FixedMath.Max(FindTurn(tick - 4, -1), crestTick + 1);
            }
        }

        return last;
    }

    /// <returns>The sample at which pressure bends upward most sharply, or 0 when it hardly does.</returns>
    private int FindNotch(int tick, int lastTick, int sharpest)
    {
        int[] values = Values;
        int best = 0;
        for (tick |= 1; tick <= lastTick; tick += 2)
        {
            int bend = 2 * values[(byte)tick] - values[(byte)(tick - BendTicks)] - values[(byte)(tick + BendTicks)];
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
            sum += values[(byte)tick];
        }

        return sum / ((ticks + 3) >> 2);
    }
}
