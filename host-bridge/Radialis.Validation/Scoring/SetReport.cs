using MathNet.Numerics.Statistics;
using Radialis.Analysis.Scoring;
using Radialis.Validation.Scoring.Wrist;

namespace Radialis.Validation.Scoring;

internal sealed record NamedScore(string Record, BeatScore Score);

/// <summary>Beat scores for each record of a set, and over all of them.</summary>
internal sealed record DetectionReport(IReadOnlyList<NamedScore> Records)
{
    public BeatScore Overall => BeatScore.Pool([.. Records.Select(record => record.Score)]);

    public double MedianF1Percent => Records.Select(record => record.Score.F1Percent).Median();
}

/// <summary>Each part is null when the set lacks what it needs.</summary>
internal sealed record SetReport(
    string Set,
    DetectionReport? RPeaks,
    DetectionReport? Feet,
    PressureReport? Pressure,
    IReadOnlyList<WristFigure>? Wrist = null,
    HindsightReport? Hindsight = null
)
{
    /// <summary>Whether the pulse was timed on the pressure wave, which is also the reference.</summary>
    public bool TimedOnReference { get; init; }

    /// <summary>The R peaks that were not flagged as noise. Only those give an interval or a pressure.</summary>
    public DetectionReport? UnflaggedRPeaks { get; init; }
}
