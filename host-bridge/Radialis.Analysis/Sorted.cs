namespace Radialis.Analysis;

/// <summary>Look-ups in ascending arrays of times.</summary>
internal static class Sorted
{
    /// <summary>The index of the first value not below the given one.</summary>
    public static int FirstAtOrAfter(double[] values, double value)
    {
        int found = Array.BinarySearch(values, value);
        return found >= 0 ? found : ~found;
    }

    /// <summary>The array must not be empty.</summary>
    public static double Nearest(double[] values, double value) => values[NearestIndex(values, value)];

    /// <summary>The array must not be empty.</summary>
    public static int NearestIndex(double[] values, double value)
    {
        int after = FirstAtOrAfter(values, value);
        return after == values.Length || (after > 0 && value - values[after - 1] < values[after] - value)
            ? after - 1
            : after;
    }
}
