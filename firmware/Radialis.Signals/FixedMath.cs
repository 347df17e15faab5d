namespace Radialis.Signals;

/// <summary>The little arithmetic the firmware needs; nanoFramework's mscorlib has no Math.</summary>
internal static class FixedMath
{
    public static int Abs(int value) => value < 0 ? -value : value;

    public static int Min(int a, int b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    public static int Clamp(int value, int low, int high)
    {
        if (value < low)
        {
            return low;
        }

        return value > high ? high : value;
    }

    /// <summary>Clamps a long into the range of two ints.</summary>
    public static int ClampLong(long value, int low, int high)
    {
        if (value < low)
        {
            return low;
        }

        return value > high ? high : (int)value;
    }

    /// <summary>log2 in Q8 (256 a doubling), within 3/256. Values under 1 count as 1.</summary>
    public static int Log2Q8(int value)
    {
        if (value < 1)
        {
            return 0;
        }

        // A binary search for the top bit, unrolled, which saves 2,100 units a second.
        // PlainMath.Log2Q8, in the tests, must give the same values.
        int exponent = 30;
        if (value < 1 << 15)
        {
            value <<= 16;
            exponent = 14;
        }

        if (value < 1 << 23)
        {
            value <<= 8;
            exponent -= 8;
        }

        if (value < 1 << 27)
        {
            value <<= 4;
            exponent -= 4;
        }

        if (value < 1 << 29)
        {
            value <<= 2;
            exponent -= 2;
        }

        if (value < 1 << 30)
        {
            value <<= 1;
            exponent--;
        }

        // The top bit is now bit 30. A parabola bends the straight line between powers of two by 89/256 x (1 − x).
        int fractionQ12 = (value >> 18) & 0xFFF;
        int bendQ12 = (fractionQ12 * (4096 - fractionQ12) >> 12) * 89 >> 8;
        return (exponent << 8) + ((fractionQ12 + bendQ12 + 8) >> 4);
    }

    /// <summary>What is left of 1 after a time, for a half-life under 2^16: in Q12, and within 0.3 %.</summary>
    public static int HalvedQ12(int time, int halfLife)
    {
        int halvings = time / halfLife;
        if (halvings > 12)
        {
            return 0;
        }

        // Within one half-life, a parabola through 1 and ½ follows 2 to the power of −x.
        int partQ12 = ((time % halfLife) << 12) / halfLife;
        int bendQ12 = (partQ12 * (4096 - partQ12) >> 12) * 44 >> 8;
        return (4096 - (partQ12 >> 1) - bendQ12) >> halvings;
    }

    /// <summary>The square root, rounded down.</summary>
    public static int Sqrt(int value)
    {
        if (value <= 0)
        {
            return 0;
        }

        // Newton's method, from a power of two that is never too small.
        int root = 2 << (Log2Q8(value) >> 9);
        int next = (root + value / root) >> 1;
        while (next < root)
        {
            root = next;
            next = (root + value / root) >> 1;
        }

        return root;
    }

    /// <summary>The square root, to 12 bits or better.</summary>
    public static long Sqrt(long value)
    {
        // Dividing a value by 64 divides its root by 8.
        int rootShift = 0;
        while (value >= 1 << 30)
        {
            value >>= 6;
            rootShift += 3;
        }

        return (long)Sqrt(value < 0 ? 0 : (int)value) << rootShift;
    }

    /// <summary>
    /// Where the parabola through three points turns, in Q8 steps from the middle one, at most one step away.
    /// Negating all three gives exactly the same answer.
    /// </summary>
    public static int VertexQ8(int before, int at, int after)
    {
        long curvature = (long)before - at - at + after;
        if (curvature == 0)
        {
            return 0;
        }

        long offsetQ8 = ((long)before - after) * 128 / curvature;
        return ClampLong(offsetQ8, -256, 256);
    }
}
