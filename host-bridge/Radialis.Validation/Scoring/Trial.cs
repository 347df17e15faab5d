using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;

namespace Radialis.Validation.Scoring;

/// <summary>How the known pressures are given out, and what is then scored.</summary>
internal enum Regimen
{
    OneReading,
    EveryTenMinutes,
    OnRequest,
    ThesisWholeFile,
    ThesisStreaming,
    ThesisAveraged,

    /// <summary>A wearer's own readings, each predicted before it is used.</summary>
    OwnReadings,
}

/// <summary>One session of a subject, under one regimen and model.</summary>
internal sealed record Trial(
    string Subject,
    Regimen Regimen,
    ModelKind Model,
    int Readings,
    IReadOnlyList<TrackingWindow> Windows
)
{
    /// <summary>Tells apart the trials of a subject who was recorded more than once.</summary>
    public string Session { get; init; } = Subject;

    /// <summary>The same time in windows short enough to show a fall, where falls are scored.</summary>
    public IReadOnlyList<TrackingWindow> ShortWindows { get; init; } = [];
}
