using MathNet.Numerics;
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

    // A measured slope outside these is not believed.
    private const double LeastMsPerCm = 0.05;
    private const double MostMsPerCm = 2;

    /// <summary>The response that a slope in mmHg for each ms implies.</summary>
    public static HeightResponse Assumed(double mmHgPerMs) =>
        new(
            SlopeMs: MmHgPerCm * PathSlope / Math.Abs(mmHgPerMs),
            CurveMs: MmHgPerCm * PathCurve / Math.Abs(mmHgPerMs),
            SdShare: AssumedSdShare
        );

    /// <summary>The slope that a response implies.</summary>
    public static double MmHgPerMs(HeightResponse response)
    {
        double columnMmHgPerCm = MmHgPerCm * (PathSlope + (2 * MidwayCm * PathCurve));
        double delayMsPerCm = response.SlopeMs + (2 * MidwayCm * response.CurveMs);
        return columnMmHgPerCm / delayMsPerCm;
    }

    /// <summary>
    /// Fits the response to beats taken with the arm below, at and above the heart, a few seconds apart.
    /// </summary>
    /// <returns>Null, with the reason, when they do not show one.</returns>
    public static HeightResponse? Measure(IEnumerable<Beat> beats, out string refusal)
    {
        Pose[] poses = [.. Poses(beats)];
        if (poses.Count(pose => pose.Arm != ArmPosition.Heart) < 2)
        {
            refusal =
                "too few beats had an arrival time with the arm both hanging and raised. "
                + "Keep still in each pose, and see 'radialis status' for the sensors";
            return null;
        }

        Pose lowest = poses.MinBy(pose => pose.HeightCm);
        Pose highest = poses.MaxBy(pose => pose.HeightCm);
        double spanCm = highest.HeightCm - lowest.HeightCm;
        double chordMsPerCm = (highest.ArrivalMs - lowest.ArrivalMs) / spanCm;
        if (chordMsPerCm is not (> LeastMsPerCm and < MostMsPerCm))
        {
            refusal =
                $"the pulse should come later with the arm up, by 0.05 to 2 ms a cm, and came {chordMsPerCm:F2} later. "
                + "Run 'radialis fit --orient', and try again";
            return null;
        }

        // The curve keeps the slope from end to end, and bends no further than would turn it back between them.
        double curveMs = Math.Max(Math.Min(FittedCurveMs(poses), chordMsPerCm / spanCm), 0);
        double slopeMs = chordMsPerCm - (curveMs * (lowest.HeightCm + highest.HeightCm));
        refusal = "";
        return new HeightResponse(slopeMs, curveMs, HeightResponse.MeasuredSdShare);
    }

    private static IEnumerable<Pose> Poses(IEnumerable<Beat> beats)
    {
        static bool IsUsable(Beat beat) => beat is { TrustedPatMs: not null, HeightCm: not null, IsForcePulse: false };
        foreach (IGrouping<ArmPosition, Beat> held in beats.Where(IsUsable).GroupBy(beat => beat.Arm))
        {
            if (held.Count() >= FewestBeats)
            {
                double heightCm = held.Select(beat => beat.HeightCm).Median();
                double arrivalMs = held.Select(beat => beat.PatMs).Median();
                yield return new Pose(held.Key, heightCm, arrivalMs);
            }
        }
    }

    /// <returns>The square's coefficient in the parabola through three heights, or 0 without three.</returns>
    private static double FittedCurveMs(Pose[] poses)
    {
        double[] heightsCm = [.. poses.Select(pose => pose.HeightCm)];
        double[] arrivalsMs = [.. poses.Select(pose => pose.ArrivalMs)];
        return heightsCm.Distinct().Count() == 3 ? Fit.Polynomial(heightsCm, arrivalsMs, order: 2)[2] : 0;
    }

    /// <summary>The medians of the beats in one position of the arm.</summary>
    private readonly record struct Pose(ArmPosition Arm, double HeightCm, double ArrivalMs);
}
