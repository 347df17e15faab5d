using MathNet.Numerics.Statistics;
using Radialis.Core;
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

    // The mean height of the path from heart to finger, for each cm of the wrist's and each cm². It bends because the
    // elbow stays down until the forearm is level, and rises only after that. From an adult arm's proportions.
    private const double PathSlope = 0.41;
    private const double PathCurve = 0.0017;

    // The slope between a hanging and a raised wrist is the slope at this height.
    private const double MidwayCm = 12;
    private const double AssumedSdShare = 0.5;
    private const int FewestBeats = 6;

    /// <summary>The response that a slope in mmHg for each ms implies.</summary>
    public static HeightResponse Assumed(double mmHgPerMs) =>
        new(MmHgPerCm * PathSlope / Math.Abs(mmHgPerMs), MmHgPerCm * PathCurve / Math.Abs(mmHgPerMs), AssumedSdShare);

    /// <summary>The slope that a response implies.</summary>
    public static double MmHgPerMs(HeightResponse response) =>
        MmHgPerCm * (PathSlope + (2 * MidwayCm * PathCurve)) / (response.SlopeMs + (2 * MidwayCm * response.CurveMs));

    /// <summary>Fits the response to beats taken with the arm below, at and above the heart, a few seconds apart.</summary>
    /// <returns>Null, with the reason, when they do not show one.</returns>
    public static HeightResponse? Measure(IEnumerable<Beat> beats, out string refusal)
    {
        (ArmPosition Arm, double Cm, double Ms)[] poses =
        [
            .. beats
                .Where(beat => beat is { TrustedPatMs: not null, HeightCm: not null, IsForcePulse: false })
                .GroupBy(beat => beat.Arm)
                .Where(pose => pose.Count() >= FewestBeats)
                .Select(pose =>
                    (pose.Key, pose.Select(beat => beat.HeightCm).Median(), pose.Select(beat => beat.PatMs).Median())
                ),
        ];
        if (poses.Count(pose => pose.Arm != ArmPosition.Heart) < 2)
        {
            refusal =
                "too few beats had an arrival time with the arm both hanging and raised. Keep still in each pose, and see 'radialis status' for the sensors";
            return null;
        }

        (double[] cm, double[] ms) = ([.. poses.Select(pose => pose.Cm)], [.. poses.Select(pose => pose.Ms)]);
        double[] curve = cm.Distinct().Count() == 3 ? MathNet.Numerics.Fit.Polynomial(cm, ms, 2) : [0, 0, 0];

        // The curve keeps the slope from end to end, and bends no further than would turn it back between them.
        (double low, double high) = (cm.Min(), cm.Max());
        double chord = (ms[Array.IndexOf(cm, high)] - ms[Array.IndexOf(cm, low)]) / (high - low);
        double bend = Math.Max(Math.Min(curve[2], chord / (high - low)), 0);
        refusal = chord is > 0.05 and < 2
            ? ""
            : $"the pulse should come later with the arm up, by 0.05 to 2 ms a cm, and came {chord:F2} later. Run 'radialis fit --orient', and try again";
        return refusal.Length > 0 ? null : new(chord - (bend * (low + high)), bend, HeightResponse.MeasuredSdShare);
    }
}
