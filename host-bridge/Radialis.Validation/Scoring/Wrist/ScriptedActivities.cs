using System.Numerics;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Recordings.Text;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Scores arm position, height in lifts and stand-ups on FallAllD's wrist records: 20 s of one activity each.</summary>
internal static class ScriptedActivities
{
    private const double RateHz = 238;
    private const int Raise = 8;
    private const int Lower = 9;
    private const int FromChair = 14;
    private const int FromBed = 18;

    // The rides begin after this, and the arm is still if its own accelerometer stays within 10° until the end.
    private const int RideFromS = 7;
    private const double StillDeg = 10;

    public static bool IsIn(string folder) =>
        Path.Combine(folder, "index.csv") is var index
        && File.Exists(index)
        && Columns.Headings(index).Contains("activity_id");

    public static IEnumerable<WristFigure> Score(string folder)
    {
        Trial[] trials =
        [
            .. Columns
                .Rows(Path.Combine(folder, "index.csv"))
                .Where(row => File.Exists(Path.Combine(folder, row["record"] + "_A.dat.gz")))
                .AsParallel()
                .AsOrdered()
                .Select(row => Run(folder, row)),
        ];
        Trial[] moves = [.. trials.Where(trial => trial.Activity is Raise or Lower)];
        Trial[] rides = [.. trials.Where(trial => trial.Activity is 37 or 39)];
        double[] movedCm =
        [
            .. rides
                .Where(ride => ride.ArmIsStill)
                .Select(ride =>
                    ride.Track.Poses.Where(pose => pose.TimeS >= RideFromS).Select(pose => pose.HeightCm).ToArray()
                )
                .Select(cm => (double)cm.Max() - cm.Min()),
        ];
        Trial[] standing = [.. trials.Where(trial => trial.Activity is FromChair or FromBed)];
        int found = standing.Count(trial => trial.Track.StandUpsS.Any());
        return
        [
            WristFigure.Share(
                "arm_class",
                "Hand raises and lowerings with the right class before and after",
                moves.Count(IsRight),
                moves.Length,
                "records"
            ),
            new(
                "lift_cm",
                "Most that the height moved in a lift ride, cm",
                movedCm.DefaultIfEmpty(double.NaN).Max(),
                $"{movedCm.Length} rides; {rides.Length - movedCm.Length} left out, where the arm turned over {StillDeg}°"
            ),
            WristFigure.Share(
                "stand_up_precision",
                "Stand-ups found that were from a chair or bed",
                found,
                trials.Sum(trial => trial.Track.StandUpsS.Count()),
                $"found in {trials.Length} records"
            ),
            WristFigure.Share(
                "stand_up_recall",
                "Stand-ups from a chair or bed that were found",
                found,
                standing.Length,
                "records"
            ),
        ];
    }

    // The set's notes give the windows, and say that subject 1 starts from a level forearm.
    private static bool IsRight(Trial trial)
    {
        ArmPosition Usual(double fromS) =>
            trial
                .Track.Poses.Where(pose => pose.TimeS >= fromS && pose.TimeS < fromS + 4)
                .CountBy(pose => pose.Arm)
                .DefaultIfEmpty()
                .MaxBy(arm => arm.Value)
                .Key;
        ArmPosition low = trial.Subject == "1" ? ArmPosition.Heart : ArmPosition.Below;
        return (Usual(2), Usual(14)) == (trial.Activity == Raise ? (low, ArmPosition.Above) : (ArmPosition.Above, low));
    }

    private static Trial Run(string folder, Dictionary<string, string> row)
    {
        double[][] Read(string sensor, params string[] columns) =>
            Columns.Numbers(Path.Combine(folder, $"{row["record"]}_{sensor}.dat.gz"), columns);
        double[][] axes = [.. Read("A", "1", "2", "3"), .. Read("G", "1", "2", "3")];
        var air = new ArrayChannel("air", "Pa", 10, [.. Read("B", "1")[0].Select(hPa => 100 * hPa)]);

        // The set's axes are left-handed, with x away from the hand, so turning x over mends both.
        using Recording recording = MotionRecording.Of(axes, RateHz, 0.000244, 0.07, new Vector3(-1, 1, 1), air);
        Vector3[] seconds =
        [
            .. Enumerable
                .Range(0, axes[0].Length)
                .Select(i => new Vector3((float)axes[0][i], (float)axes[1][i], (float)axes[2][i]))
                .Chunk((int)RateHz)
                .Skip(RideFromS)
                .Select(second => second.Aggregate(Vector3.Add)),
        ];
        return new Trial(
            int.TryParse(row["activity_id"], out int activity) ? activity : 0,
            row["subject"],
            MotionTrack.Of(recording),
            seconds.All(up => MotionRecording.DegreesBetween(up, seconds[0]) <= StillDeg)
        );
    }

    private sealed record Trial(int Activity, string Subject, MotionTrack Track, bool ArmIsStill);
}
