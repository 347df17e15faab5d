namespace Radialis.Signals;

/// <summary>The median of the last few values.</summary>
internal sealed class RunningMedian
{
    // The values in order of size between two sentinels, and then in order of arrival.
    private readonly int[] _values;
    private int _next;

    public RunningMedian(int length)
    {
        _values = new int[2 * length + 2];
        _values[0] = int.MinValue;
    }

    public int Count;

    /// <summary>Meaningless while <see cref="Count"/> is 0. The sum of two values must fit an int.</summary>
    public int Median;

    /// <summary>The value with this many below it.</summary>
    public int Ranked(int rank) => _values[rank + 1];

    public void Clear()
    {
        Count = 0;
        _next = 0;
    }

    public void Add(int value)
    {
        int[] values = _values;
        int length = (values.Length >> 1) - 1;
        int count = Count;
        int arrival = length + 2 + _next;
        _next = (_next + 1) % length;
        int hole = 1;
        if (count == length)
        {
            int oldest = values[arrival];
            if (oldest == value)
            {
                return;
            }

            while (values[hole] != oldest)
            {
                hole++;
            }
        }
        else
        {
            Count = hole = ++count;
            values[count + 1] = int.MaxValue;
        }

        for (int below; (below = values[hole - 1]) > value; hole--)
        {
            values[hole] = below;
        }

        for (int above; (above = values[hole + 1]) < value; hole++)
        {
            values[hole] = above;
        }

        values[hole] = value;
        values[arrival] = value;
        Median = (values[(count + 1) >> 1] + values[(count >> 1) + 1]) >> 1;
    }
}
