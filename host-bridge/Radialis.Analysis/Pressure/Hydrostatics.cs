using MathNet.Numerics.Statistics;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>What the wrist's height above the heart adds to arrival time, in ms for a cm and for a cm².</summary>
/// <param name="SlopeMs">At the heart's level.</param>
/// <param name="CurveMs">Arteries slacken ever faster as their pressure falls.</param>
/// <param name="SdShare">How far the correction may be wrong.</param>
internal sealed record HeightResponse(double SlopeMs, double CurveMs, double SdShare)
{
    /// <summary>Judgement: a measured response errs by a sixth, mostly because the height does.</summary>
    public const double MeasuredSdShare = 0.15;

    public double DelayMs(double heightCm) => (SlopeMs + (CurveMs * heightCm)) * heightCm;
}

/// <summary>The blood column in a raised or lowered arm.</summary>
internal static class Hydrostatics
{
    public const double MmHgPerCm = 0.78;

    /// <summary>Along the path from heart to wrist, the mean column is about half of the wrist's.</summary>
    public const double PathMmHgPerCm = MmHgPerCm / 2;

    private const double AssumedSdShare = 0.5;
    private const int FewestBeats = 6;

    /// <summary>The response that a slope in mmHg for each ms implies.</summary>
    public static HeightResponse Assumed(double mmHgPerMs) => new(PathMmHgPerCm / Math.Abs(mmHgPerMs), 0, AssumedSdShare);

    /// <summary>Fits the response to beats taken with the arm below, at and above the heart, a few seconds apart.</summary>
    /// <returns>Null, with the reason, when they do not show one.</returns>
    public static HeightResponse? Measure(IEnumerable<Beat> beats, out string refusal)
    {
        (ArmPosition Arm, double Cm, double Ms)[] poses =
        [
            .. beats.Where(beat => beat is { TrustedPatMs: not null, HeightCm: not null, IsForcePulse: false }).GroupBy(beat => beat.Arm).Where(pose => pose.Count() >= FewestBeats)
                .Select(pose => (pose.Key, pose.Select(beat => beat.HeightCm).Median(), pose.Select(beat => beat.PatMs).Median())),
        ];
        if (poses.Count(pose => pose.Arm != ArmPosition.Heart) < 2)
        {
            refusal = "too few beats had an arrival time with the arm both hanging and raised. Keep still in each pose, and see 'radialis status' for the sensors";
            return null;
        }

        (double[] cm, double[] ms) = ([.. poses.Select(pose => pose.Cm)], [.. poses.Select(pose => pose.Ms)]);
        double slope = MathNet.Numerics.Fit.Line(cm, ms).B;
        double[] curve = poses.Length == 3 && cm.Distinct().Count() == 3 ? MathNet.Numerics.Fit.Polynomial(cm, ms, 2) : [0, slope, 0];
        refusal = slope is > 0.05 and < 2 ? "" : $"the pulse should come later with the arm up, by 0.05 to 2 ms a cm, and came {slope:F2} later. Run 'radialis fit --orient', and try again";

        // A curve that would turn back within an arm's reach is noise.
        return refusal.Length > 0 ? null : curve[1] > 90 * Math.Abs(curve[2]) ? new(curve[1], curve[2], HeightResponse.MeasuredSdShare) : new(slope, 0, HeightResponse.MeasuredSdShare);
    }
}
