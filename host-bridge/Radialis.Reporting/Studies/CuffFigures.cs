using Radialis.Analysis.Oscillometry;

namespace Radialis.Reporting.Studies;

/// <summary>One cycle's figures. Errors are the fused reading less the reference.</summary>
internal sealed record CycleFigures(
    double StartS,
    double EndS,
    string Phase,
    double? Sbp,
    double? Dbp,
    double? Map,
    Verdict Quality,
    string Reason,
    IReadOnlyList<MethodEstimate> Methods,
    CycleReference? Reference,
    double? SbpError,
    double? DbpError
)
{
    public static CycleFigures Of(CuffCycle cycle) =>
        new(
            cycle.StartS,
            cycle.EndS,
            Phase: cycle.Sweep.IsDeflation ? "deflation" : "inflation",
            cycle.Sbp,
            cycle.Dbp,
            cycle.Map,
            Quality: cycle.Verdict,
            cycle.Reason,
            cycle.Methods,
            cycle.Reference,
            SbpError: cycle.Sbp - cycle.Reference?.Sbp,
            DbpError: cycle.Dbp - cycle.Reference?.Dbp
        );
}

/// <summary>The last cycle that gave a reading, then all of them.</summary>
internal sealed record CuffFigures(
    double? Sbp,
    double? Dbp,
    double? Map,
    Verdict Quality,
    string Reason,
    Ratios? PersonalRatios,
    IReadOnlyList<CycleFigures> Cycles
);
