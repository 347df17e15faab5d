using Radialis.Signals;

namespace Radialis.Tests.Signals.Plain;

/// <summary>What <see cref="FixedMath.Log2Q8"/> and <see cref="RunningMedian"/> compute.</summary>
internal static class PlainMath
{
    public static int Log2Q8(int value)
    {
        int exponent = 0;
        while (value >> exponent > 1)
        {
            exponent++;
        }

        int fractionQ12 = (int)((4096L * value) >> exponent) - 4096;
        int bendQ12 = fractionQ12 * (4096 - fractionQ12) / 4096 * 89 / 256;
        return (256 * exponent) + ((fractionQ12 + bendQ12 + 8) / 16);
    }

    /// <summary>Of an even count, the mean of the middle two, rounded down.</summary>
    public static int Median(IEnumerable<int> values)
    {
        int[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) >> 1;
    }
}
