namespace Radialis.Signals;

/// <summary>Learns the usual shape of a beat, and says how well each new one matches it.</summary>
internal sealed class ShapeTemplate
{
    public const int Points = 16;

    // Shapes are scaled to a largest value of ±2^11, so a sum of 16 products stays under 2^27.
    private const int Unit = 2048;

    // Shared, since one match runs at a time.
    private static readonly int[] Shape = new int[Points];

    private readonly int[] _usual = new int[Points];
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
        int[] shape = Shape;
        int lateQ4 = fractionQ8 >> 4;
        int earlyQ4 = 16 - lateQ4;
        int tick = startTick;

        // Trace values are under 2^26, so 16 times the difference of two fits an int.
        int previous = values[tick & Trace.Mask] * earlyQ4 + values[(tick + 1) & Trace.Mask] * lateQ4;
        int first = previous;
        int largest = 0;
        for (int i = 0; i < Points; i++)
        {
            int next = values[(tick += stepTicks) & Trace.Mask] * earlyQ4 + values[(tick + 1) & Trace.Mask] * lateQ4;
            int slope = shape[i] = (next - previous) / 4;
            previous = next;
            if (slope > largest || -slope > largest)
            {
                largest = slope < 0 ? -slope : slope;
            }
        }

        int mean = (previous - first) / (4 * Points);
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

        // The squared correlation is at most 1, and each square under 2^54.
        long scale = ((long)shapeEnergy * usualEnergy / 10_000) + 1;
        return product <= 0 ? 0 : FixedMath.Min(FixedMath.Sqrt((int)((long)product * product / scale)), 100);
    }
}
