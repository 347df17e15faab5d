namespace Radialis.Reporting.Studies;

/// <summary>One of the things a plot can be stepped through, such as a beat.</summary>
internal sealed record Frame(string Name, Trace[] Traces);

/// <summary>A plot as <c>study.js</c> draws it. One with frames shows those, and not its traces.</summary>
internal sealed record Plot(string Title, string XTitle, string YTitle, params Trace[] Traces)
{
    public IReadOnlyList<Frame> Frames { get; init; } = [];

    public bool IsWide { get; init; }
}
