using System.Numerics;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Recordings.Text;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>
/// Scores arm position, height in lifts and stand-ups on FallAllD's wrist records: 20 s of one activity each.
/// </summary>
internal static class ScriptedActivities
{
    private const string IndexName = "index.csv";
    private const double RateHz = 238;
    private const double AirRateHz = 10;
    private const double GPerCount = 0.000244;
    private const double DpsPerCount = 0.07;

    // The set's notes give these windows, in which the arm is at rest before and after a raise or a lowering.
    private const double BeforeMoveS = 2;
    private const double AfterMoveS = 14;
    private const double RestWindowS = 4;

    // The rides begin after this, and the arm is still if its own accelerometer stays within 10° until the end.
    private const int RideFromS = 7;
    private const double StillDeg = 10;

    // The set's axes are left-handed, with x away from the hand, so turning x over mends both.
    private static readonly Vector3 AxisSigns = new(-1, 1, 1);

    /// <summary>The set's own numbers, for the activities that are scored.</summary>
    private enum Activity
    {
        Unknown = 0,
        RaiseHand = 8,
        LowerHand = 9,
        StandFromChair = 14,
        StandFromBed = 18,
        LiftUp = 37,
        LiftDown = 39,
    }

    public static bool IsIn(string folder)
    {
        string index = Path.Combine(folder, IndexName);
        return File.Exists(index) && Columns.Headings(index).Contains("activity_id");
    }

    public static IEnumerable<WristFigure> Score(string folder)
    {
        IEnumerable<Dictionary<string, string>> rows = Columns
            .Rows(Path.Combine(folder, IndexName))
            .Where(row => File.Exists(SensorPath(folder, row, "A")));
        PlayedRecord[] records = [.. rows.AsParallel().AsOrdered().Select(row => Play(folder, row))];
        return [ScoreArmClass(records), ScoreLiftRides(records), .. ScoreStandUps(records)];
    }

    private static WristFigure ScoreArmClass(PlayedRecord[] records)
    {
        PlayedRecord[] moves =
        [
            .. records.Where(record => record.Activity is Activity.RaiseHand or Activity.LowerHand),
        ];
        return WristFigure.Share(
            "arm_class",
            "Hand raises and lowerings with the right class before and after",
            part: moves.Count(HasRightClasses),
            whole: moves.Length,
            "records"
        );
    }

    private static bool HasRightClasses(PlayedRecord move)
    {
        // The set's notes say that subject 1 starts from a level forearm.
        ArmPosition low = move.Subject == "1" ? ArmPosition.Heart : ArmPosition.Below;
        ArmPosition before = UsualPosition(move.Track, BeforeMoveS);
        ArmPosition after = UsualPosition(move.Track, AfterMoveS);
        return move.Activity == Activity.RaiseHand
            ? before == low && after == ArmPosition.Above
            : before == ArmPosition.Above && after == low;
    }

    private static ArmPosition UsualPosition(MotionTrack track, double fromS)
    {
        List<Pose> poses = track.Poses.FindAll(pose => pose.TimeS >= fromS && pose.TimeS < fromS + RestWindowS);
        return poses.Count == 0 ? ArmPosition.Unknown : poses.CountBy(pose => pose.Arm).MaxBy(tally => tally.Value).Key;
    }

    private static WristFigure ScoreLiftRides(PlayedRecord[] records)
    {
        PlayedRecord[] rides = [.. records.Where(record => record.Activity is Activity.LiftUp or Activity.LiftDown)];
        double[] movedCm = [.. rides.Where(ride => ride.ArmIsStill).Select(HeightRangeCm)];
        int leftOut = rides.Length - movedCm.Length;
        return new WristFigure(
            "lift_cm",
            "Most that the height moved in a lift ride, cm",
            movedCm.DefaultIfEmpty(double.NaN).Max(),
            $"{movedCm.Length} rides; {leftOut} left out, where the arm turned over {StillDeg}°"
        );
    }

    private static double HeightRangeCm(PlayedRecord ride)
    {
        int[] heightsCm = [.. ride.Track.Poses.Where(pose => pose.TimeS >= RideFromS).Select(pose => pose.HeightCm)];
        return (double)heightsCm.Max() - heightsCm.Min();
    }

    private static WristFigure[] ScoreStandUps(PlayedRecord[] records)
    {
        PlayedRecord[] standUps =
        [
            .. records.Where(record => record.Activity is Activity.StandFromChair or Activity.StandFromBed),
        ];
        int rightDetections = standUps.Count(record => record.Track.StandUpsS.Any());
        int detections = records.Sum(record => record.Track.StandUpsS.Count());
        return
        [
            WristFigure.Share(
                "stand_up_precision",
                "Stand-ups found that were from a chair or bed",
                part: rightDetections,
                whole: detections,
                $"found in {records.Length} records"
            ),
            WristFigure.Share(
                "stand_up_recall",
                "Stand-ups from a chair or bed that were found",
                part: rightDetections,
                whole: standUps.Length,
                "records"
            ),
        ];
    }

    /// <summary>
    /// A record has a file for each sensor: A is the accelerometer, G the gyroscope and B the barometer.
    /// </summary>
    private static string SensorPath(string folder, Dictionary<string, string> row, string sensor) =>
        Path.Combine(folder, $"{row["record"]}_{sensor}.dat.gz");

    private static PlayedRecord Play(string folder, Dictionary<string, string> row)
    {
        double[][] acceleration = Columns.Numbers(SensorPath(folder, row, "A"), "1", "2", "3");
        double[][] turn = Columns.Numbers(SensorPath(folder, row, "G"), "1", "2", "3");
        double[] airHpa = Columns.Numbers(SensorPath(folder, row, "B"), "1")[0];
        var air = new ArrayChannel("air", "Pa", AirRateHz, [.. airHpa.Select(hPa => 100 * hPa)]);

        double[][] axes = [.. acceleration, .. turn];
        using Recording recording = MotionRecording.Of(axes, RateHz, GPerCount, DpsPerCount, AxisSigns, air);
        Activity activity = int.TryParse(row["activity_id"], out int number) ? (Activity)number : Activity.Unknown;
        return new PlayedRecord(activity, row["subject"], MotionTrack.Of(recording), IsStillDuringRide(acceleration));
    }

    private static bool IsStillDuringRide(double[][] acceleration)
    {
        Vector3 Sample(int i) => new((float)acceleration[0][i], (float)acceleration[1][i], (float)acceleration[2][i]);

        IEnumerable<Vector3[]> seconds = Enumerable.Range(0, acceleration[0].Length).Select(Sample).Chunk((int)RateHz);
        Vector3[] upEachSecond = [.. seconds.Skip(RideFromS).Select(second => second.Aggregate(Vector3.Add))];
        return upEachSecond.All(up => MotionRecording.DegreesBetween(up, upEachSecond[0]) <= StillDeg);
    }

    private sealed record PlayedRecord(Activity Activity, string Subject, MotionTrack Track, bool ArmIsStill);
}
