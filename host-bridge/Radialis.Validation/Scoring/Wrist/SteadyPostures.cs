using System.Numerics;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Recordings.Text;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Scores the motion gate and posture on the Daily and Sports Activities set: five minutes of one posture, on each arm.</summary>
internal static class SteadyPostures
{
    private const double RateHz = 25;

    public static bool Holds(string[] headings) => headings.Contains("right_ax") && headings.Contains("left_gz");

    public static IEnumerable<WristFigure> Score(IEnumerable<string> paths)
    {
        (Posture Truth, MotionTrack Track)[] arms =
        [
            .. paths
                .AsParallel()
                .AsOrdered()
                .SelectMany(path => ((string[])["right", "left"]).Select(side => (TruthOf(path), Run(path, side)))),
        ];
        (Posture Truth, Pose Pose)[] poses =
        [
            .. arms.SelectMany(arm => arm.Track.Poses.Select(pose => (arm.Truth, pose))),
        ];
        Pose[] walking = [.. poses.Where(one => one.Truth == Posture.Walking).Select(one => one.Pose)];
        Pose[] resting = [.. poses.Where(one => one.Truth != Posture.Walking).Select(one => one.Pose)];
        int said = poses.Count(one => one.Pose.Posture != Posture.Unknown);
        MotionTrack[] still = [.. arms.Where(arm => arm.Truth != Posture.Walking).Select(arm => arm.Track)];
        return
        [
            new(
                "false_stand_ups",
                "False stand-ups while sitting, standing or lying",
                still.Sum(track => track.StandUpsS.Count()),
                $"{still.Length} arms, 5 minutes each"
            ),
            WristFigure.Share(
                "walking_gated",
                "Walking that was gated",
                walking.Count(pose => pose.Moving),
                walking.Length,
                "moments"
            ),
            WristFigure.Share(
                "rest_gated",
                "Sitting, standing and lying that was gated",
                resting.Count(pose => pose.Moving),
                resting.Length,
                "moments"
            ),
            WristFigure.Share("posture_said", "Time for which a posture was given", said, poses.Length, "moments"),
            WristFigure.Share(
                "posture_right",
                "Postures given that were right",
                poses.Count(one => one.Pose.Posture == one.Truth),
                said,
                "moments"
            ),
        ];
    }

    private static Posture TruthOf(string path) =>
        Path.GetFileName(path) is var name && name.Contains("lying", StringComparison.Ordinal) ? Posture.Lying
        : name.Contains("walking", StringComparison.Ordinal) ? Posture.Walking
        : Posture.Upright;

    private static MotionTrack Run(string path, string side)
    {
        double[][] axes = Columns.Numbers(
            path,
            [.. ((string[])["ax", "ay", "az", "gx", "gy", "gz"]).Select(axis => $"{side}_{axis}")]
        );
        using Recording recording = MotionRecording.Of(
            axes,
            RateHz,
            MotionRecording.GPerMs2,
            MotionRecording.DegreesPerRadian,
            new Vector3(-1, -1, 1)
        );
        return MotionTrack.Of(recording);
    }
}
