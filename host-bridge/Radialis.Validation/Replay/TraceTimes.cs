using Radialis.Protocol;

namespace Radialis.Validation.Replay;

internal static class TraceTimes
{
    // A block's period is in 256ths of a microsecond.
    private const double PeriodUnitsPerS = 256e6;

    /// <summary>How long after the block's first sample another one comes.</summary>
    public static double OffsetS(this TraceBlock block, int sample) => sample * block.PeriodUsQ8 / PeriodUnitsPerS;
}
