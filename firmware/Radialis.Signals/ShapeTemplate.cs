namespace Radialis.Signals;

/// <summary>Learns the usual shape of a beat, and says how well each new one matches it.</summary>
internal sealed class ShapeTemplate
{
    public const int Points = 16;

    // Shapes are scaled to a largest value of ±2^11, so a sum of 16 products stays under 2^27.
    private const int Unit = 2048;

    private readonly int[] _usual = new int[Points];
    private readonly int[] _shape = new int[Points];
    private int _learned;

    /// <summary>
    /// Compares the slopes between 17 evenly spaced points of the trace, which ignores offset and wander,
    /// then learns from them.
    /// </summary>
    /// <param name="values">A <see cref="Trace"/>'s values.</param>
    /// <param name="startTick">The first point's tick.</param>
    /// <param name="fractionQ8">How far past that tick, 0 to 255.</param>
    /// <param name="stepTicks">The distance between points.</param>
    /// <returns>The correlation in percent. The first beat has nothing to match and gets 0.</returns>
    public int Match(int[] values, int startTick, int fractionQ8, int stepTicks)
    {
        int[] shape = _shape;
        int lateQ4 = fractionQ8 >> 4;
        int earlyQ4 = 16 - lateQ4;
        int tick = startTick;

        // Trace values are under 2^26, so 16 times the difference of two fits an int.
        int previous = values[tick & Trace.Mask] * earlyQ4 + values[(tick + 1) & Trace.Mask] * lateQ4;
        int largest = 0;
        long total = 0;
        for (int i = 0; i < Points; i++)
        {
            tick += stepTicks;
            int next = values[tick & Trace.Mask] * earlyQ4 + values[(tick + 1) & Trace.Mask] * lateQ4;
            int slope = (next - previous) / 4;
            previous = next;
            shape[i] = slope;
            total += slope;
            largest = slope > largest ? slope : -slope > largest ? -slope : largest;
        }

        int mean = (int)(total / Points);
        int divisor = (largest + FixedMath.Abs(mean)) / Unit + 1;
        int[] usual = _usual;
        int share = _learned < 8 ? ++_learned : 8;
        int product = 0;
        int shapeEnergy = 0;
        int usualEnergy = 0;
        for (int i = 0; i < Points; i++)
        {
            int value = (shape[i] - mean) / divisor;
            int expected = usual[i];
            product += value * expected;
            shapeEnergy += value * value;
            usualEnergy += expected * expected;
            usual[i] = expected + (value - expected) / share;
        }

        int scale = FixedMath.Sqrt(shapeEnergy) * FixedMath.Sqrt(usualEnergy);
        return scale == 0 ? 0 : FixedMath.Clamp((int)(100L * product / scale), 0, 100);
    }
}
