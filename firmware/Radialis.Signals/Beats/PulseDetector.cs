namespace Radialis.Signals;

/// <summary>
/// Finds pulses, with no help from the ECG, in a trace that falls as the pulse rises.
/// That is how light behaves: the foot is at the brightest point and the peak at the darkest.
/// </summary>
internal abstract class PulseDetector : BeatDetector
{
    protected const int LongestClimbTicks = 30;

    private const int SlopeTicks = 2;
    private const int WindowTicks = 10;
    private const int HoldTicks = 12;

    // Shapes are compared from 120 ms before the steepest rise to 360 ms after it.
    private const int ShapeLeadTicks = 12;
    private const int ShapeTicks = 48;
    private const int SoundPercent = 85;
    private const int NoisePercent = 80;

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

    /// <summary>Adds the sensor's own measurements to a pulse.</summary>
    /// <param name="pulse">With its foot, rise and crest.</param>
    /// <param name="troughTick">Before the rise.</param>
    /// <param name="crestTick">The first peak after it.</param>
    /// <param name="footQ8">The foot, in Q8 ticks after the trough.</param>
    protected abstract void MeasureShape(Detection pulse, int troughTick, int crestTick, int footQ8);

    // The slope sum, at every second tick: a pulse is slow, and only its measurement needs them all.
    // Trace values span under 2^26, and so does a rise; the window holds five.
    protected override int Search(int tick, int end)
    {
        int[] values = Values;
        int[] terms = Terms;
        int sum = Envelope;
        int peak = Peak;
        int due = DueTick;
        int floor = int.MaxValue;
        for (tick |= 1; tick < end; tick += 2)
        {
            int rise = values[(byte)(tick - SlopeTicks)] - values[(byte)tick];
            int change = (terms[tick & 15] = rise < 0 ? 0 : rise) - terms[(tick - WindowTicks) & 15];
            sum += change;
            if (change <= 0)
            {
                if (sum < floor)
                {
                    floor = sum;
                }
            }
            else if (sum > peak)
            {
                peak = sum;
                due = tick + HoldTicks;
            }

            if (tick == due)
            {
                Offer(tick - HoldTicks, peak);
                peak = 0;
            }
        }

        Envelope = sum;
        Peak = peak;
        DueTick = due;
        return floor;
    }

    protected override int Sharpness(int peakTick) => 0;

    protected override bool TryMeasure(int peakTick, int contrastQ8, Detection beat) =>
        TryMeasureAt(peakTick - WindowTicks - SlopeTicks / 2, peakTick - SlopeTicks / 2, beat);

    /// <summary>Measures the pulse whose steepest rise lies from one tick to another.</summary>
    protected bool TryMeasureAt(int firstTick, int lastTick, Detection pulse)
    {
        int steepTick = FindSteepest(firstTick, FixedMath.Min(lastTick, End - 4), out int slope);
        if (slope <= 0 || steepTick < First)
        {
            return false;
        }

        int troughTick = FindTurn(steepTick, -1);
        int crestTick = FindTurn(steepTick, 1);
        if (troughTick < First + 2 || crestTick + 2 >= End)
        {
            return false;
        }

        // Levels are 4 times the trace's and the slope 10 times, so the tangent takes 2.5 × level / slope ticks.
        int troughLevel = Level(troughTick);
        int height = troughLevel - Level(crestTick);
        long toFootQ8 = 640L * (troughLevel - Level(steepTick)) / slope;
        if (height <= 0 || toFootQ8 < 0 || toFootQ8 > LongestClimbTicks * 256)
        {
            return false;
        }

        int steepQ8 = FixedMath.VertexQ8(Slope(steepTick - 1), slope, Slope(steepTick + 1));
        int crestQ8 =
            ((crestTick - steepTick) << 8)
            + FixedMath.VertexQ8(Level(crestTick - 1), Level(crestTick), Level(crestTick + 1));
        pulse.PositionQ8 = Trace.PositionQ8(steepTick, -(int)toFootQ8);
        pulse.RiseQ8 = Trace.SamplesPerTick * ((int)toFootQ8 + steepQ8);
        pulse.CrestQ8 = Trace.SamplesPerTick * ((int)toFootQ8 + crestQ8);
        MeasureShape(pulse, troughTick, crestTick, ((steepTick - troughTick) << 8) - (int)toFootQ8);

        // A pulse cut short by the end of the stretch cannot be compared, and so cannot be trusted.
        int shapeTick = steepTick - ShapeLeadTicks + (steepQ8 >> 8);
        bool whole = shapeTick + ShapeTicks + 1 < End;
        pulse.Quality = whole ? _template.Match(Values, shapeTick, steepQ8 & 255, _shapeStepTicks) : 0;
        pulse.Doubtful = pulse.Quality < SoundPercent;
        pulse.NoiseLike = pulse.Quality < NoisePercent;
        return true;
    }

    /// <summary>The light around a tick, times 4: under 2^28.</summary>
    protected int Level(int tick)
    {
        int[] values = Values;
        return values[(byte)(tick - 1)] + 2 * values[(byte)tick] + values[(byte)(tick + 1)];
    }

    /// <summary>How fast the light falls, by least squares over five ticks, times 10: under 2^28.</summary>
    private int Slope(int tick)
    {
        int[] values = Values;
        return 2 * (values[(byte)(tick - 2)] - values[(byte)(tick + 2)])
            + values[(byte)(tick - 1)]
            - values[(byte)(tick + 1)];
    }

    /// <summary>The tick of the largest <see cref="Slope"/>, which is worked out here from a window that slides.</summary>
    private int FindSteepest(int tick, int lastTick, out int steepest)
    {
        int[] values = Values;
        int best = tick;
        int most = 0;
        int a = values[(byte)(tick - 2)];
        int b = values[(byte)(tick - 1)];
        int c = values[(byte)tick];
        int d = values[(byte)(tick + 1)];
        for (; tick <= lastTick; tick++)
        {
            int e = values[(byte)(tick + 2)];
            int slope = ((a - e) << 1) + b - d;
            if (slope > most)
            {
                most = slope;
                best = tick;
            }

            a = b;
            b = c;
            c = d;
            d = e;
        }

        steepest = most;
        return best;
    }

    /// <summary>Walks back (−1) to the brightest point nearby, or on (+1) to the darkest.</summary>
    protected int FindTurn(int tick, int direction)
    {
        int[] values = Values;
        int best = tick;
        int bestValue = direction * values[(byte)tick];
        int last = tick + direction * FixedMath.Min(LongestClimbTicks, direction > 0 ? End - 1 - tick : tick - First);
        for (int patience = direction * PatienceTicks; tick != last && tick != best + patience; )
        {
            int value = direction * values[(byte)(tick += direction)];
            if (value < bestValue)
            {
                bestValue = value;
                best = tick;
            }
        }

        return best;
    }
}
