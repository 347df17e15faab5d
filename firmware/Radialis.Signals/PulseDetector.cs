using System;

namespace Radialis.Signals;

/// <summary>
/// Finds pulses, with no help from the ECG, in a trace that falls as the pulse rises.
/// That is how light behaves: the foot is at the brightest point and the peak at the darkest.
/// </summary>
internal abstract class PulseDetector : BeatDetector
{
    protected const int LongestClimbTicks = 30;

    private const int SlopeTicks = 3;
    private const int WindowTicks = 10;
    private const int HoldTicks = 12;

    // Shapes are compared from 120 ms before the steepest rise to 360 ms after it.
    private const int ShapeLeadTicks = 12;
    private const int ShapeStepTicks = 3;
    private const int SoundPercent = 85;
    private const int NoisePercent = 80;

    // The search for the trough or the peak ends after this many ticks without a better one.
    private const int PatienceTicks = 4;

    private readonly int[] _rises = new int[16];
    private readonly ShapeTemplate _template = new();
    private int _riseSum;

    protected PulseDetector(Trace trace, SelectorWeights weights, int smallestCounts)
        : base(trace, new BeatSelector(weights), HoldTicks, smallestCounts * Trace.Gain)
    {
    }

    /// <summary>Adds the sensor's own measurements to <see cref="BeatDetector.Measured"/>.</summary>
    /// <param name="troughTick">Before the rise.</param>
    /// <param name="crestTick">The first peak after it.</param>
    /// <param name="footQ8">The foot, in Q8 ticks after the trough.</param>
    protected abstract void MeasureShape(int troughTick, int crestTick, int footQ8);

    protected override void RestartEnvelope()
    {
        _riseSum = 0;
        Array.Clear(_rises, 0, _rises.Length);
    }

    // The slope sum. Trace values span under 2^26, and so is a rise; the window holds ten.
    protected override void FillEnvelope(int[] envelope, int tick, int end)
    {
        int[] values = Trace.Values;
        int[] rises = _rises;
        int sum = _riseSum;
        for (int i = 0; tick < end; tick++)
        {
            int rise = values[(tick - SlopeTicks) & Trace.Mask] - values[tick & Trace.Mask];
            if (rise < 0)
            {
                rise = 0;
            }

            sum += rise - rises[(tick - WindowTicks) & 15];
            rises[tick & 15] = rise;
            envelope[i++] = sum;
        }

        _riseSum = sum;
    }

    protected override int Sharpness(int peakTick, int height) => height;

    protected override bool TryMeasure(int peakTick, int contrastQ8)
    {
        int steepTick = FindSteepest(peakTick - WindowTicks - SlopeTicks / 2, FixedMath.Min(peakTick - SlopeTicks / 2, Trace.Length - 4), out int slope);
        int troughTick = FindTurn(steepTick, -1);
        int crestTick = FindTurn(steepTick, 1);
        if (slope <= 0 || troughTick < 2 || crestTick + 2 >= Trace.Length)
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
        int crestQ8 = ((crestTick - steepTick) << 8) + FixedMath.VertexQ8(Level(crestTick - 1), Level(crestTick), Level(crestTick + 1));
        Finding pulse = Measured;
        pulse.PositionQ8 = Trace.PositionQ8(steepTick, -(int)toFootQ8);
        pulse.RiseQ8 = Trace.SamplesPerTick * ((int)toFootQ8 + steepQ8);
        pulse.CrestQ8 = Trace.SamplesPerTick * ((int)toFootQ8 + crestQ8);
        MeasureShape(troughTick, crestTick, ((steepTick - troughTick) << 8) - (int)toFootQ8);

        // A pulse cut short by the end of the stretch cannot be compared, and so cannot be trusted.
        int shapeTick = steepTick - ShapeLeadTicks + (steepQ8 >> 8);
        bool whole = shapeTick + ShapeTemplate.Points * ShapeStepTicks + 1 < Trace.Length;
        pulse.Quality = whole ? _template.Match(Trace.Values, shapeTick, steepQ8 & 255, ShapeStepTicks) : 0;
        pulse.Doubtful = pulse.Quality < SoundPercent;
        pulse.NoiseLike = pulse.Quality < NoisePercent;
        return true;
    }

    /// <summary>The light around a tick, times 4: under 2^28.</summary>
    protected int Level(int tick)
    {
        int[] values = Trace.Values;
        return values[(tick - 1) & Trace.Mask] + 2 * values[tick & Trace.Mask] + values[(tick + 1) & Trace.Mask];
    }

    /// <summary>How fast the light falls, by least squares over five ticks, times 10: under 2^28.</summary>
    private int Slope(int tick)
    {
        int[] values = Trace.Values;
        return 2 * (values[(tick - 2) & Trace.Mask] - values[(tick + 2) & Trace.Mask]) + values[(tick - 1) & Trace.Mask] - values[(tick + 1) & Trace.Mask];
    }

    private int FindSteepest(int firstTick, int lastTick, out int steepest)
    {
        int best = firstTick;
        steepest = 0;
        for (int tick = firstTick; tick <= lastTick; tick++)
        {
            int slope = Slope(tick);
            if (slope > steepest)
            {
                steepest = slope;
                best = tick;
            }
        }

        return best;
    }

    /// <summary>Walks back (−1) to the brightest point nearby, or on (+1) to the darkest.</summary>
    protected int FindTurn(int tick, int direction)
    {
        int[] values = Trace.Values;
        int best = tick;
        int bestValue = direction * values[tick & Trace.Mask];
        int steps = FixedMath.Min(LongestClimbTicks, direction > 0 ? Trace.Length - 1 - tick : tick);
        for (int patience = PatienceTicks; patience > 0 && steps > 0; patience--, steps--)
        {
            tick += direction;
            int value = direction * values[tick & Trace.Mask];
            if (value < bestValue)
            {
                bestValue = value;
                best = tick;
                patience = PatienceTicks + 1;
            }
        }

        return best;
    }
}
