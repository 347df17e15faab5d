using System.Numerics;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Recordings.Text;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>
/// Scores the motion gate and posture on the Daily and Sports Activities set: five minutes of one posture, on each arm.
/// </summary>
internal static class SteadyPostures
{
    private const double RateHz = 25;

    private static readonly Vector3 AxisSigns = new(-1, -1, 1);
    private static readonly string[] Sides = ["right", "left"];

    public static bool Holds(string[] headings) => headings.Contains("right_ax") && headings.Contains("left_gz");

    public static IEnumerable<WristFigure> Score(IEnumerable<string> paths)
    {
        PlayedArm[] arms =
        [
            .. paths.AsParallel().AsOrdered().SelectMany(path => Sides.Select(side => Play(path, side))),
        ];
        PlayedArm[] walking = [.. arms.Where(arm => arm.Truth == Posture.Walking)];
        PlayedArm[] resting = [.. arms.Where(arm => arm.Truth != Posture.Walking)];

        int moments = arms.Sum(arm => arm.Track.Poses.Count);
        int withPosture = arms.Sum(arm => arm.Track.Poses.Count(pose => pose.Posture != Posture.Unknown));
        int right = arms.Sum(arm => arm.Track.Poses.Count(pose => pose.Posture == arm.Truth));
        return
        [
            FalseStandUps(resting),
            ShareGated("walking_gated", "Walking that was gated", walking),
            ShareGated("rest_gated", "Sitting, standing and lying that was gated", resting),
            WristFigure.Share("posture_said", "Time for which a posture was given", withPosture, moments, "moments"),
            WristFigure.Share("posture_right", "Postures given that were right", right, withPosture, "moments"),
        ];
    }

    private static WristFigure FalseStandUps(PlayedArm[] resting) =>
        new(
            "false_stand_ups",
            "False stand-ups while sitting, standing or lying",
            resting.Sum(arm => arm.Track.StandUpsS.Count()),
            $"{resting.Length} arms, 5 minutes each"
        );

    private static WristFigure ShareGated(string name, string what, PlayedArm[] arms)
    {
        Pose[] poses = [.. arms.SelectMany(arm => arm.Track.Poses)];
        return WristFigure.Share(name, what, poses.Count(pose => pose.Moving), poses.Length, "moments");
    }

    private static Posture TruthOf(string path)
    {
        string name = Path.GetFileName(path);
        if (name.Contains("lying", StringComparison.Ordinal))
        {
            return Posture.Lying;
        }

        return name.Contains("walking", StringComparison.Ordinal) ? Posture.Walking : Posture.Upright;
    }

    private static PlayedArm Play(string path, string side)
    {
        double[][] axes = Columns.Numbers(path, [.. MotionRecording.AxisNames.Select(axis => $"{side}_{axis}")]);
        using Recording recording = MotionRecording.OfSiUnits(axes, RateHz, AxisSigns);
        return new PlayedArm(TruthOf(path), MotionTrack.Of(recording));
    }

    private sealed record PlayedArm(Posture Truth, MotionTrack Track);
}
