namespace Radialis.Analysis;

/// <summary>Look-ups in ascending arrays of times.</summary>
internal static class Sorted
{
    /// <summary>The index of the first value not below the given one.</summary>
    public static int FirstAtOrAfter(double[] values, double value)
    {
        int index = Array.BinarySearch(values, value);
        return index >= 0 ? index : ~index;
    }

    /// <summary>The array must not be empty.</summary>
    public static double Nearest(double[] values, double value) => values[NearestIndex(values, value)];

    /// <summary>The array must not be empty.</summary>
    public static int NearestIndex(double[] values, double value)
    {
        int after = FirstAtOrAfter(values, value);
        int before = after - 1;
        if (after == values.Length)
        {
            return before;
        }

        bool isBeforeNearer = before >= 0 && value - values[before] < values[after] - value;
        return isBeforeNearer ? before : after;
    }
}
