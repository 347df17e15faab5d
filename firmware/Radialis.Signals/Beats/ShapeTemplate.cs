namespace Radialis.Signals;

/// <summary>Learns the usual shape of a beat, and says how well each new one matches it.</summary>
internal sealed class ShapeTemplate
{
    // Shapes are scaled to a length of 2^12, so the usual one's squares add up to under 2^25.
    private const int UnitShift = 12;

    private readonly int[] _shape;
    private readonly int[] _usual;
    private int _usualLength;
    private int _beats;

    /// <param name="points">At most 16.</param>
    public ShapeTemplate(int points)
    {
        _shape = new int[points];
        _usual = new int[points];
    }

    /// <summary>
    /// Compares the slopes between evenly spaced points of the trace, which ignores offset and wander,
    /// then learns from them: from each of the first eight beats, and then from two in five, which no common rhythm is in step with.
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
        int previous = values[(byte)tick] * earlyQ4 + values[(byte)(tick + 1)] * lateQ4;
        int first = previous;
        int[] usual = _usual;
        int points = usual.Length;
        long product = 0;
        long energy = 0;
        for (int i = 0; i < points; i++)
        {
            int next = values[(byte)(tick += stepTicks)] * earlyQ4 + values[(byte)(tick + 1)] * lateQ4;
            long slope = shape[i] = (next - previous) / 4;
            previous = next;
            product += slope * usual[i];
            energy += slope * slope;
        }

        // Slopes are under 2^29, so their squares add up to under 2^62. The usual shape has no mean, so the product needs none taken out.
        int mean = (previous - first) / (4 * points);
        long length = FixedMath.Sqrt(energy - (long)mean * mean * points) + 1;
        int percent = product <= 0 ? 0 : FixedMath.Min((int)(100 * product / (length * _usualLength)), 100);
        _beats = _beats < 14 ? _beats + 1 : 10;
        if (_beats <= 8 || _beats == 10 || _beats == 12)
        {
            Learn(mean, length, _beats <= 8 ? _beats : 4);
        }

        return percent;
    }

    private void Learn(int mean, long length, int share)
    {
        int[] shape = _shape;
        int[] usual = _usual;
        int energy = 1;
        for (int i = 0; i < usual.Length; i++)
        {
            int value = usual[i];
            value += ((int)(((long)(shape[i] - mean) << UnitShift) / length) - value) / share;
            usual[i] = value;
            energy += value * value;
        }

        _usualLength = FixedMath.Sqrt(energy);
    }
}
