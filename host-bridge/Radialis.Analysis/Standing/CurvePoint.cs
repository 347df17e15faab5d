using Radialis.Core;

namespace Radialis.Analysis.Standing;

/// <summary>One beat of a stand-up's curve, in mmHg and beats a minute.</summary>
internal readonly record struct CurvePoint(double TimeS, double? Sbp, double? Dbp, double? HeartRate)
{
    public static CurvePoint Of(Beat beat) =>
        new(beat.TimeS, beat.Sbp, beat.Dbp, 60_000 / (beat.RrMs ?? beat.PulseIntervalMs));
}
