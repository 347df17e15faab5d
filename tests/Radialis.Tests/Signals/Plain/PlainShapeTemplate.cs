using Radialis.Signals;

namespace Radialis.Tests.Signals.Plain;

/// <summary>What <see cref="ShapeTemplate"/> computes, one step at a time.</summary>
internal sealed class PlainShapeTemplate(int slopeCount)
{
    private const int UnitLength = 4096;

    private readonly int[] _usual = new int[slopeCount];
    private int _beats;

    public int Match(int[] values, int startTick, int fractionQ8, int stepTicks)
    {
        int[] pointsQ4 = new int[slopeCount + 1];
        for (int i = 0; i < pointsQ4.Length; i++)
        {
            pointsQ4[i] = InterpolateQ4(values, startTick + (i * stepTicks), fractionQ8 / 16);
        }

        int[] slopes = [.. pointsQ4.Zip(pointsQ4.Skip(1), (earlier, later) => (later - earlier) / 4)];
        int mean = (pointsQ4[^1] - pointsQ4[0]) / (4 * slopeCount);
        long length = FixedMath.Sqrt(Dot(slopes, slopes) - ((long)mean * mean * slopeCount)) + 1;
        long usualLength = FixedMath.Sqrt((int)Dot(_usual, _usual) + 1);
        long percent = 100 * Dot(slopes, _usual) / (length * usualLength);

        Learn([.. slopes.Select(slope => (int)((long)(slope - mean) * UnitLength / length))]);
        return (int)Math.Clamp(percent, 0, 100);
    }

    private static int InterpolateQ4(int[] values, int tick, int fractionQ4) =>
        (values[tick & Trace.Mask] * (16 - fractionQ4)) + (values[(tick + 1) & Trace.Mask] * fractionQ4);

    private static long Dot(int[] left, int[] right) => left.Zip(right, (a, b) => (long)a * b).Sum();

    /// <summary>Averages the first eight shapes. From the tenth, two in five each count for a quarter.</summary>
    private void Learn(int[] shape)
    {
        _beats++;
        bool skipped = _beats > 8 && _beats % 5 is not (0 or 2);
        if (skipped)
        {
            return;
        }

        int memoryBeats = _beats <= 8 ? _beats : 4;
        for (int i = 0; i < slopeCount; i++)
        {
            _usual[i] += (shape[i] - _usual[i]) / memoryBeats;
        }
    }
}
