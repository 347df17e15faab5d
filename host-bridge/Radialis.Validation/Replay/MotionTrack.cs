using System.Globalization;
using System.Numerics;
using Radialis.Analysis;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;

namespace Radialis.Validation.Replay;

/// <summary>
/// What the device made of one moment's movement. <paramref name="Up"/> is a unit vector on the sensor's axes.
/// </summary>
internal readonly record struct Pose(
    double TimeS,
    bool Moving,
    ArmPosition Arm,
    int HeightCm,
    int HeightSdCm,
    Posture Posture,
    Vector3 Up
);

/// <summary>
/// Gathers a replay's poses and body events, on the recording's clock. It keeps every pose, or one for each second.
/// </summary>
internal sealed class MotionTrack
{
    public const string Columns = "time_s,moving,arm,height_cm,posture,event,height_sd_cm";

    private const string StandUpName = "stand_up";
    private const double PoseEveryS = 0.2;

    // A little over half the time between poses, so that every whole second has one this near.
    private const double NearWholeSecondS = PoseEveryS * 0.6;

    /// <summary>The replay must have been asked for <see cref="Streams.Pose"/>.</summary>
    public MotionTrack(Replayer replayer, bool everyPose = false)
    {
        replayer.Traced += (block, firstS) => AddPoses(block, firstS, everyPose);
        replayer.Pulled += (batch, _, _) => AddEvents(batch, replayer.ZeroS);
    }

    public List<Pose> Poses { get; } = [];

    public List<(double TimeS, string Name)> Events { get; } = [];

    public IEnumerable<double> StandUpsS =>
        Events.Where(bodyEvent => bodyEvent.Name == StandUpName).Select(bodyEvent => bodyEvent.TimeS);

    /// <summary>Plays a recording for its poses alone.</summary>
    public static MotionTrack Of(Recording recording)
    {
        var replayer = new Replayer(recording, new ReplayOptions { Streams = Streams.Pose });
        var track = new MotionTrack(replayer, everyPose: true);
        replayer.Run();
        track.Poses.RemoveAll(pose => pose.TimeS < recording.StartS || pose.TimeS > recording.EndS);
        return track;
    }

    /// <summary>A row for each whole second of the recording.</summary>
    public void Write(TextWriter writer, double startS, double endS)
    {
        double[] poseTimesS = [.. Poses.Select(pose => pose.TimeS)];
        long firstSecond = (long)Math.Ceiling(startS);
        ILookup<long, string> eventsBySecond = Events.ToLookup(
            bodyEvent => Math.Max((long)Math.Floor(bodyEvent.TimeS), firstSecond),
            bodyEvent => bodyEvent.Name
        );
        writer.Write(Columns + "\n");
        for (long second = firstSecond; second < endS; second++)
        {
            writer.Write(Row(second, PoseNear(second, poseTimesS), eventsBySecond[second]));
        }
    }

    private static string Row(long second, Pose? pose, IEnumerable<string> eventNames)
    {
        string moving = pose?.Moving switch
        {
            true => "1",
            false => "0",
            null => "",
        };
        string arm = EnumText.Spell(pose?.Arm ?? ArmPosition.Unknown);
        string posture = EnumText.Spell(pose?.Posture ?? Posture.Unknown);
        string events = string.Join('|', eventNames);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{second},{moving},{arm},{pose?.HeightCm},{posture},{events},{pose?.HeightSdCm}\n"
        );
    }

    /// <returns>Null for an event that is not about the body.</returns>
    private static string? NameOf(EventRecord record) =>
        record.Code switch
        {
            EventCode.StandUp => StandUpName,
            EventCode.Sleep => record.Value == 0 ? "wake" : "sleep",
            EventCode.HoldDown => "hold_down_changed",
            EventCode.Mounting => "mounting_turned",
            _ => null,
        };

    private static Pose Read(TraceBlock block, int sample, double timeS)
    {
        int Value(PoseField field) => block.Values[(sample * block.Width) + (int)field];
        return new Pose(
            timeS,
            Value(PoseField.Moving) != 0,
            (ArmPosition)Value(PoseField.Arm),
            Value(PoseField.HeightCm),
            Value(PoseField.HeightSdCm),
            (Posture)Value(PoseField.Posture),
            Vector3.Normalize(new Vector3(Value(PoseField.UpX), Value(PoseField.UpY), Value(PoseField.UpZ)))
        );
    }

    private void AddPoses(TraceBlock block, double firstS, bool everyPose)
    {
        if (block.Stream != Streams.Pose)
        {
            return;
        }

        for (int i = 0; i < block.Count; i++)
        {
            double timeS = firstS + block.OffsetS(i);
            if (everyPose || Math.Abs(timeS - Math.Round(timeS)) < NearWholeSecondS)
            {
                Poses.Add(Read(block, i, timeS));
            }
        }
    }

    private void AddEvents(LogBatch batch, double zeroS)
    {
        foreach (EventRecord record in batch.Events())
        {
            if (NameOf(record) is { } name)
            {
                Events.Add((zeroS + (record.TimeUs / 1e6), name));
            }
        }
    }

    private Pose? PoseNear(long second, double[] poseTimesS)
    {
        if (poseTimesS.Length == 0)
        {
            return null;
        }

        Pose nearest = Poses[Sorted.NearestIndex(poseTimesS, second)];
        return Math.Abs(nearest.TimeS - second) < 0.5 ? nearest : null;
    }
}
