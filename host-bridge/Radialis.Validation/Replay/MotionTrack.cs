using System.Globalization;
using System.Numerics;
using Radialis.Analysis;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;

namespace Radialis.Validation.Replay;

/// <summary>What the device made of one moment's movement. <paramref name="Up"/> is a unit vector on the sensor's axes.</summary>
internal readonly record struct Pose(
    double TimeS,
    bool Moving,
    ArmPosition Arm,
    int HeightCm,
    int HeightSdCm,
    Posture Posture,
    Vector3 Up
);

/// <summary>Gathers a replay's poses and body events, on the recording's clock. It keeps every pose, or one for each second.</summary>
internal sealed class MotionTrack
{
    public const string Columns = "time_s,moving,arm,height_cm,posture,event,height_sd_cm";

    private const double PoseGapS = 0.2;

    /// <summary>The replay must have been asked for <see cref="Streams.Pose"/>.</summary>
    public MotionTrack(Replayer replayer, bool everyPose = false)
    {
        replayer.Traced += (block, firstS) =>
        {
            for (int i = 0; block.Stream == Streams.Pose && i < block.Count; i++)
            {
                Pose pose = Read(block, i, firstS + (i * block.PeriodUsQ8 / 256e6));
                if (everyPose || Math.Abs(pose.TimeS - Math.Round(pose.TimeS)) < PoseGapS * 0.6)
                {
                    Poses.Add(pose);
                }
            }
        };
        replayer.Pulled += (batch, _, _) =>
            Events.AddRange(
                batch
                    .Events()
                    .Select(found => (TimeS: replayer.ZeroS + (found.TimeUs / 1e6), Name: NameOf(found)))
                    .Where(found => found.Name.Length > 0)
            );
    }

    public List<Pose> Poses { get; } = [];

    public List<(double TimeS, string Name)> Events { get; } = [];

    public IEnumerable<double> StandUpsS =>
        Events.Where(found => found.Name == "stand_up").Select(found => found.TimeS);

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
        double[] timesS = [.. Poses.Select(pose => pose.TimeS)];
        long firstSecond = (long)Math.Ceiling(startS);
        ILookup<long, string> events = Events.ToLookup(
            found => Math.Max((long)Math.Floor(found.TimeS), firstSecond),
            found => found.Name
        );
        writer.Write(Columns + "\n");
        for (long second = firstSecond; second < endS; second++)
        {
            Pose? near =
                timesS.Length > 0
                && Poses[Sorted.NearestIndex(timesS, second)] is var found
                && Math.Abs(found.TimeS - second) < 0.5
                    ? found
                    : null;
            writer.Write(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{second},{near?.Moving switch { true => "1", false => "0", null => "" }},{EnumText.Spell(near?.Arm ?? ArmPosition.Unknown)},{near?.HeightCm},"
                        + $"{EnumText.Spell(near?.Posture ?? Posture.Unknown)},{string.Join('|', events[second])},{near?.HeightSdCm}\n"
                )
            );
        }
    }

    private static string NameOf(EventRecord found) =>
        found.Code switch
        {
            EventCode.StandUp => "stand_up",
            EventCode.Sleep => found.Value == 0 ? "wake" : "sleep",
            EventCode.HoldDown => "hold_down_changed",
            EventCode.Mounting => "mounting_turned",
            _ => "",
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
}
