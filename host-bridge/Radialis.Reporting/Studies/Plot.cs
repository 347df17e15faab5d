using Radialis.Analysis.Waves;

namespace Radialis.Reporting.Studies;

internal enum TraceStyle
{
    Line,
    Dashed,
    Points,
}

/// <summary>With labels, each point has its own beside it.</summary>
internal sealed record Trace(
    string Name,
    double[] X,
    double[] Y,
    TraceStyle Style = TraceStyle.Line,
    string[]? Labels = null
)
{
    private const int MostPoints = 8000;

    /// <summary>A long one keeps the lowest and highest of each stretch, so that it fills the same area.</summary>
    public static Trace Of(string name, Signal signal, TraceStyle style = TraceStyle.Line, double xScale = 1)
    {
        int[] kept =
            signal.Length <= MostPoints
                ? [.. Enumerable.Range(0, signal.Length)]
                :
                [
                    .. Enumerable
                        .Range(0, signal.Length)
                        .Chunk((2 * signal.Length / MostPoints) + 1)
                        .SelectMany(some =>
                            new[] { some.MinBy(i => signal.Values[i]), some.MaxBy(i => signal.Values[i]) }.Order()
                        ),
                ];
        return new Trace(
            name,
            [.. kept.Select(i => xScale * signal.TimeS(i))],
            [.. kept.Select(i => signal.Values[i])],
            style
        );
    }

    public static Trace Of<T>(
        string name,
        IEnumerable<T> items,
        Func<T, double> x,
        Func<T, double> y,
        TraceStyle style = TraceStyle.Points
    )
    {
        T[] all = [.. items];
        return new Trace(name, [.. all.Select(x)], [.. all.Select(y)], style);
    }

    public static Trace Level(string name, double y, IEnumerable<double> over) =>
        new(name, [over.Min(), over.Max()], [y, y], TraceStyle.Dashed);
}

/// <summary>One of the things a plot can be stepped through, such as a beat.</summary>
internal sealed record Frame(string Name, Trace[] Traces);

internal sealed record Plot(string Title, string XTitle, string YTitle, params Trace[] Traces)
{
    public IReadOnlyList<Frame> Frames { get; init; } = [];

    public bool IsWide { get; init; }
}
