using Radialis.Analysis.Scoring;
using Radialis.Simulator;

namespace Radialis.Validation.Demo;

/// <summary>Means over part of the simulated day, in mmHg and beats a minute.</summary>
internal sealed record DayPart(double Sbp, double Dbp, double TrueSbp, double TrueDbp, double HeartRate);

internal sealed record DemoSummary(
    double Hours,
    int Beats,
    int CuffReadings,
    int Gaps,
    DayPart? Awake,
    DayPart? Asleep,
    ErrorStatistics Sbp,
    ErrorStatistics Dbp,
    SimulatedDevice Device
);
