using Radialis.Analysis.Waves;

namespace Radialis.Reporting.Studies;

internal enum TraceStyle
{
    Line,
    Dashed,
    Points,
}

/// <summary>A line or a set of points in a plot. With labels, each point has one beside it.</summary>
internal sealed record Trace(
    string Name,
    double[] X,
    double[] Y,
    TraceStyle Style = TraceStyle.Line,
    string[]? Labels = null
)
{
    private const int MostPoints = 8000;

    public static Trace Of(string name, Signal signal, TraceStyle style = TraceStyle.Line, double xScale = 1) =>
        Of(name, ShownIndices(signal), i => xScale * signal.TimeS(i), i => signal.Values[i], style);

    public static Trace Of<T>(
        string name,
        IEnumerable<T> items,
        Func<T, double> x,
        Func<T, double> y,
        TraceStyle style = TraceStyle.Points
    )
    {
        T[] points = [.. items];
        return new Trace(name, [.. points.Select(x)], [.. points.Select(y)], style);
    }

    /// <summary>A level line, as wide as the values in <paramref name="xs"/> are spread.</summary>
    public static Trace Level(string name, double y, double[] xs, TraceStyle style) =>
        new(name, [xs.Min(), xs.Max()], [y, y], style);

    /// <summary>A long signal keeps the lowest and highest of each chunk, so that it fills the same area.</summary>
    private static IEnumerable<int> ShownIndices(Signal signal)
    {
        IEnumerable<int> indices = Enumerable.Range(0, signal.Length);
        if (signal.Length <= MostPoints)
        {
            return indices;
        }

        int chunkSize = (2 * signal.Length / MostPoints) + 1;
        return indices.Chunk(chunkSize).SelectMany(chunk => Extremes(signal, chunk));
    }

    private static int[] Extremes(Signal signal, int[] chunk)
    {
        int lowest = chunk.MinBy(i => signal.Values[i]);
        int highest = chunk.MaxBy(i => signal.Values[i]);
        return [Math.Min(lowest, highest), Math.Max(lowest, highest)];
    }
}
