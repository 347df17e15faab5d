namespace Radialis.Signals;

/// <summary>
/// Finds pulses, with or without help from the ECG, in a trace that falls as the pulse rises.
/// That is how light behaves: the foot is at the brightest point and the peak at the darkest.
/// </summary>
internal abstract class PulseDetector : BeatDetector
{
    protected const int LongestClimbTicks = 30;

    /// <summary>A <see cref="Level"/> is this many times the trace's value.</summary>
    protected const int LevelGain = 4;

    /// <summary>Directions of a walk along the trace.</summary>
    protected const int Backward = -1;
    protected const int Forward = 1;

    // A slope is this many times the trace's fall in a tick.
    private const int SlopeGain = 10;

    // The envelope is the pulse's rise over RiseTicks. In an uneven rhythm it gains up to half of the fall over the
    // FallTicks before, since a faint pulse may only slow the last one's fall. A peak must stand for HoldTicks.
    private const int RiseTicks = 8;
    private const int FallTicks = 6;
    private const int HoldTicks = 14;

    // Shapes are compared from 120 ms before the steepest rise to 360 ms after it.
    private const int ShapeLeadTicks = 12;
    private const int ShapeTicks = 48;

    // A pulse that matches the usual shape less than the first is doubtful, and less than the second is like noise.
    private const int SoundPercent = 85;
    private const int NoisePercent = 80;

    // Movement spoils the shapes of real pulses too, so for 20 s after a sound one it takes a worse match than that.
    private const int MovedTicks = 2000;
    private const int MovedNoisePercent = 60;

    // The search for the trough or the peak ends after this many ticks without a better one.
    private const int PatienceTicks = 4;

    private readonly ShapeTemplate _template;
    private readonly int _shapeStepTicks;

    protected PulseDetector(
        Trace trace,
        SelectorWeights weights,
        int stillCounts,
        int smallestCounts,
        int shapeStepTicks
    )
        : base(trace, weights, stillCounts, smallestCounts * Trace.Gain / 2)
    {
        _template = new ShapeTemplate(ShapeTicks / shapeStepTicks);
        _shapeStepTicks = shapeStepTicks;
    }

    /// <summary>The tick of the largest <see cref="Slope"/> in a range, or the first when none is positive.</summary>
    /// <remarks>
    /// Slope is written out here on a window that slides, which saves 600 units a second.
    /// PlainWindows.Steepest, in the tests, must give the same values.
    /// </remarks>
    public static int FindSteepest(int[] values, int firstTick, int lastTick, out int steepestSlope)
    {
        int bestTick = firstTick;
        int bestSlope = 0;
        int twoBefore = values[(byte)(firstTick - 2)];
        int before = values[(byte)(firstTick - 1)];
        int here = values[(byte)firstTick];
        int after = values[(byte)(firstTick + 1)];
        for (int tick = firstTick; tick <= lastTick; tick++)
        {
            int twoAfter = values[(byte)(tick + 2)];
            int slope = 2 * (twoBefore - twoAfter) + before - after;
            if (slope > bestSlope)
            {
                bestSlope = slope;
                bestTick = tick;
            }

            twoBefore = before;
            before = here;
            here = after;
            after = twoAfter;
        }

        steepestSlope = bestSlope;
        return bestTick;
    }

    /// <summary>Adds the sensor's own measurements to a pulse.</summary>
    /// <param name="pulse">With its foot, rise and crest.</param>
    /// <param name="troughTick">Before the rise.</param>
    /// <param name="crestTick">The first peak after it.</param>
    /// <param name="footQ8">The foot, in Q8 ticks after the trough.</param>
    protected abstract void MeasureShape(Detection pulse, int troughTick, int crestTick, int footQ8);

    // The envelope at every second tick: a pulse is slow, and only its measurement needs them all.
    // Trace values span under 2^26, so a fall times a leniency of 16 is under 2^30.
    // PlainEnvelope.OfPulse, in the tests, makes the envelope first and then its peaks, and must give the same values.
    protected override int Search(int tick, int end)
    {
        int[] values = Values;
        int leniencyQ4 = Selector.LeniencyQ4;
        int envelope = Envelope;
        int peak = PendingPeak;
        int dueTick = DueTick;
        for (tick |= 1; tick < end; tick += 2)
        {
            int before = values[(byte)(tick - RiseTicks)];
            int rise = before - values[(byte)tick];
            if (leniencyQ4 != 0)
            {
                int fall = before - values[(byte)(tick - (RiseTicks + FallTicks))];
                rise += fall > 0 ? fall * leniencyQ4 >> 5 : 0;
            }

            if (rise > peak && rise > envelope)
            {
                peak = rise;
                dueTick = tick + HoldTicks;
            }
            else if (tick == dueTick)
            {
                Offer(tick - HoldTicks, peak);
                peak = 0;
            }

            envelope = rise;
        }

        Envelope = envelope;
        PendingPeak = peak;
        DueTick = dueTick;

        // This envelope falls below 0 between pulses, so it has no floor.
        return int.MaxValue;
    }

    // The rise alone. A pulse that has none counts as an eighth of its height.
    protected override int Sharpness(int peakTick, int height) =>
        FixedMath.Max(Values[(byte)(peakTick - RiseTicks)] - Values[(byte)peakTick], height >> 3);

    protected override bool TryMeasure(int peakTick, int contrastQ8, Detection beat) =>
        TryMeasureAt(peakTick - RiseTicks - 1, peakTick - 1, beat) || TryPlaceFaintPulse(peakTick, beat);

    /// <summary>Measures the pulse whose steepest rise lies from one tick to another.</summary>
    protected bool TryMeasureAt(int firstTick, int lastTick, Detection pulse)
    {
        int steepTick = FindSteepest(Values, firstTick, FixedMath.Min(lastTick, EndTick - 4), out int slope);
        if (slope <= 0 || steepTick < FirstTick)
        {
            return false;
        }

        int troughTick = FindTurn(steepTick, Backward);
        int crestTick = FindTurn(steepTick, Forward);
        if (troughTick < FirstTick + 2 || crestTick + 2 >= EndTick)
        {
            return false;
        }

        // The foot is where the tangent at the steepest rise meets the trough's level.
        int troughLevel = Level(troughTick);
        int crestLevel = Level(crestTick);
        long tangentQ8 = 256L * SlopeGain / LevelGain * (troughLevel - Level(steepTick)) / slope;
        if (troughLevel <= crestLevel || tangentQ8 < 0 || tangentQ8 > LongestClimbTicks * 256)
        {
            return false;
        }

        // These three are in Q8 ticks after the steepest tick.
        int footQ8 = -(int)tangentQ8;
        int steepQ8 = FixedMath.VertexQ8(Slope(steepTick - 1), slope, Slope(steepTick + 1));
        int crestQ8 = (crestTick - steepTick) << 8;
        crestQ8 += FixedMath.VertexQ8(Level(crestTick - 1), crestLevel, Level(crestTick + 1));

        pulse.PositionQ8 = Trace.PositionQ8(steepTick, footQ8);
        pulse.RiseQ8 = Trace.SamplesPerTick * (steepQ8 - footQ8);
        pulse.CrestQ8 = Trace.SamplesPerTick * (crestQ8 - footQ8);
        MeasureShape(pulse, troughTick, crestTick, ((steepTick - troughTick) << 8) + footQ8);
        JudgeShape(pulse, steepTick, steepQ8);
        return true;
    }

    /// <summary>The light around a tick, times <see cref="LevelGain"/>: under 2^28.</summary>
    protected int Level(int tick)
    {
        int[] values = Values;
        return values[(byte)(tick - 1)] + 2 * values[(byte)tick] + values[(byte)(tick + 1)];
    }

    /// <summary>Walks backward to the brightest point nearby, or forward to the darkest.</summary>
    protected int FindTurn(int tick, int direction)
    {
        int[] values = Values;
        int roomTicks = direction == Forward ? EndTick - 1 - tick : tick - FirstTick;
        int lastTick = tick + direction * FixedMath.Min(LongestClimbTicks, roomTicks);
        int patience = direction * PatienceTicks;

        // Times the direction, the best value is the lowest either way.
        int bestTick = tick;
        int bestValue = direction * values[(byte)tick];
        while (tick != lastTick && tick != bestTick + patience)
        {
            tick += direction;
            int value = direction * values[(byte)tick];
            if (value < bestValue)
            {
                bestValue = value;
                bestTick = tick;
            }
        }

        return bestTick;
    }

    /// <summary>A pulse that only slows the last one's fall has a rough time, and nothing to measure.</summary>
    private bool TryPlaceFaintPulse(int peakTick, Detection pulse)
    {
        bool isWhole = peakTick - LongestClimbTicks >= FirstTick && peakTick + LongestClimbTicks < EndTick;
        if (Selector.LeniencyQ4 == 0 || !isWhole)
        {
            return false;
        }

        pulse.PositionQ8 = Trace.PositionQ8(peakTick - RiseTicks, 0);
        pulse.RiseQ8 = 0;
        pulse.CrestQ8 = 0;
        pulse.SpanQ8 = 0;
        pulse.Amplitude = 0;
        pulse.ForceShape = 0;
        pulse.Quality = 0;
        pulse.Doubtful = true;
        pulse.NoiseLike = true;
        return true;
    }

    /// <summary>Compares a pulse with the usual one, lined up on their steepest rises.</summary>
    private void JudgeShape(Detection pulse, int steepTick, int steepQ8)
    {
        // A pulse cut short by the end of the segment cannot be compared, and so cannot be trusted.
        int shapeTick = steepTick - ShapeLeadTicks + (steepQ8 >> 8);
        bool whole = shapeTick + ShapeTicks + 1 < EndTick;
        int percent = whole ? _template.Match(Values, shapeTick, steepQ8 & 255, _shapeStepTicks) : 0;
        pulse.Quality = percent;
        pulse.Doubtful = percent < SoundPercent;
        bool wasSound = steepTick - LastSoundTick < MovedTicks;
        pulse.NoiseLike = percent < (wasSound ? MovedNoisePercent : NoisePercent);
    }

    /// <summary>How fast the light falls, by least squares over five ticks, times 10: under 2^28.</summary>
    private int Slope(int tick)
    {
        int[] values = Values;
        return 2 * (values[(byte)(tick - 2)] - values[(byte)(tick + 2)])
            + values[(byte)(tick - 1)]
            - values[(byte)(tick + 1)];
    }
}
