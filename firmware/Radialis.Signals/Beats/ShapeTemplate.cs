namespace Radialis.Signals;

/// <summary>Learns the usual shape of a beat, and says how well each new one matches it.</summary>
internal sealed class ShapeTemplate
{
    // Shapes are scaled to a length of 2^12, so the usual one's squares add up to under 2^25.
    private const int UnitShift = 12;

    // The first eight beats are averaged. After that two beats in five, which no common rhythm is in step with,
    // each move the usual shape a quarter of the way. For that the count of beats goes round from 10 to 14.
    private const int AveragedBeats = 8;
    private const int CycleStart = 10;
    private const int CycleEnd = 14;
    private const int CycleMemoryBeats = 4;

    // The slopes of the latest beat, and of the usual one. A shape's length is that of its slopes as a vector.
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
    /// and then learns from them.
    /// </summary>
    /// <param name="values">A <see cref="Trace"/>'s values.</param>
    /// <param name="startTick">The first point's tick.</param>
    /// <param name="fractionQ8">How far past that tick, 0 to 255.</param>
    /// <param name="stepTicks">The distance between points.</param>
    /// <returns>The correlation in percent. The first beat has nothing to match and gets 0.</returns>
    public int Match(int[] values, int startTick, int fractionQ8, int stepTicks)
    {
        int[] shape = _shape;
        int[] usual = _usual;
        int points = usual.Length;
        int lateQ4 = fractionQ8 >> 4;
        int earlyQ4 = 16 - lateQ4;
        int tick = startTick;

        // Trace values are under 2^26, so 16 times the difference of two fits an int.
        int firstQ4 = values[(byte)tick] * earlyQ4 + values[(byte)(tick + 1)] * lateQ4;
        int previousQ4 = firstQ4;
        long product = 0;
        long energy = 0;

        // Interpolation, slopes and the sums here and in Learn are fused, which saves 3,500 units a second.
        // PlainShapeTemplate, in the tests, takes them one at a time and must give the same values.
        for (int i = 0; i < points; i++)
        {
            tick += stepTicks;
            int pointQ4 = values[(byte)tick] * earlyQ4 + values[(byte)(tick + 1)] * lateQ4;
            int slope = (pointQ4 - previousQ4) / 4;
            previousQ4 = pointQ4;
            shape[i] = slope;
            product += (long)slope * usual[i];
            energy += (long)slope * slope;
        }

        // Slopes are under 2^29, so their squares add up to under 2^62.
        // The usual shape has no mean, so the product needs none taken out.
        int mean = (previousQ4 - firstQ4) / (4 * points);
        long length = FixedMath.Sqrt(energy - (long)mean * mean * points) + 1;
        int percent = product <= 0 ? 0 : FixedMath.Min((int)(100 * product / (length * _usualLength)), 100);

        int beats = _beats < CycleEnd ? _beats + 1 : CycleStart;
        _beats = beats;
        if (beats <= AveragedBeats)
        {
            Learn(mean, length, memoryBeats: beats);
        }
        else if (beats == CycleStart || beats == CycleStart + 2)
        {
            Learn(mean, length, CycleMemoryBeats);
        }

        return percent;
    }

    /// <summary>Moves the usual shape towards the latest, once that is centred and scaled.</summary>
    private void Learn(int mean, long length, int memoryBeats)
    {
        int[] shape = _shape;
        int[] usual = _usual;
        int points = usual.Length;
        int energy = 1;
        for (int i = 0; i < points; i++)
        {
            int scaled = (int)(((long)(shape[i] - mean) << UnitShift) / length);
            int value = usual[i];
            value += (scaled - value) / memoryBeats;
            usual[i] = value;
            energy += value * value;
        }

        _usualLength = FixedMath.Sqrt(energy);
    }
}
