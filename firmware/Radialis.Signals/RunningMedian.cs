namespace Radialis.Signals;

/// <summary>The median of the last few values.</summary>
internal sealed class RunningMedian
{
    private readonly int[] _arrived;
    private readonly int[] _sorted;
    private int _next;

    public RunningMedian(int length)
    {
        _arrived = new int[length];
        _sorted = new int[length];
    }

    public int Count;

    /// <summary>Meaningless while <see cref="Count"/> is 0. The sum of two values must fit an int.</summary>
    public int Median;

    /// <summary>The value with this many below it.</summary>
    public int Ranked(int rank) => _sorted[rank];

    public void Clear()
    {
        Count = 0;
        _next = 0;
    }

    public void Add(int value)
    {
        int[] sorted = _sorted;
        int count = Count;
        int hole = count;
        if (count == sorted.Length)
        {
            int oldest = _arrived[_next];
            for (hole = 0; sorted[hole] != oldest; hole++)
            {
            }
        }
        else
        {
            Count = ++count;
        }

        for (; hole > 0 && sorted[hole - 1] > value; hole--)
        {
            sorted[hole] = sorted[hole - 1];
        }

        for (; hole < count - 1 && sorted[hole + 1] < value; hole++)
        {
            sorted[hole] = sorted[hole + 1];
        }

        sorted[hole] = value;
        _arrived[_next] = value;
        _next = (_next + 1) % sorted.Length;
        Median = (sorted[(count - 1) >> 1] + sorted[count >> 1]) >> 1;
    }
}
