using Radialis.Device.Storage;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>The sensors and signal stages as one: when each chip is drained, and when all of them rest.</summary>
internal sealed class Sensing : IBeatSink
{
    // Each drain has a fixed cost, so they are as rare as is safe. The ECG's FIFO lasts 160 ms, and about 45 are spare.
    private const int FrontEndGapUs = 105_000;
    private const int WristGapUs = 370_000;
    private const int HurriedWristGapUs = FrontEndGapUs / 2;

    private readonly Settings _settings;
    private readonly IBeatSink _sink;
    private readonly IntervalSchedule _schedule = new();
    private long _airDueUs;

    // Between the halves of a poll of the wrist, when the next is due. Otherwise 0.
    private long _nextWristUs;

    public Sensing(IBoard board, Settings settings, IBeatSink sink)
    {
        _settings = settings;
        _sink = sink;
        Pipeline = new BeatPipeline(this);
        FrontEnd = new FrontEnd(board.FrontEndBus, board, Pipeline, sink);
        Wrist = new WristSensors(board, Pipeline, sink);
        Waves = new WaveSender(FrontEnd, Wrist);
    }

    public readonly BeatPipeline Pipeline;
    public readonly FrontEnd FrontEnd;
    public readonly WristSensors Wrist;
    public readonly WaveSender Waves;

    public long FrontEndDueUs;
    public long WristDueUs;

    /// <summary>Beats were found, and <see cref="BeatPipeline.Finish"/> has yet to be called for them.</summary>
    public bool Unfinished;

    /// <summary>The end of the present rest, or 0 while measuring.</summary>
    public long RestUntilUs;

    /// <returns>
    /// Whether that was quick. If not, <see cref="BeatPipeline.Finish"/> is left for a pass of its own.
    /// </returns>
    public bool PollFrontEnd(long nowUs)
    {
        FrontEndDueUs = nowUs + FrontEndGapUs;
        Unfinished = FrontEnd.Poll(nowUs) || Unfinished;
        Waves.Offer(Streams.EcgAndPpg, nowUs);
        if (!Unfinished)
        {
            Pipeline.Finish();
        }

        return !Unfinished;
    }

    /// <param name="nowUs">The time.</param>
    /// <param name="inHalves">
    /// The processor is slow, so the motion is done in one call and the force and air in the next.
    /// </param>
    public void PollWrist(long nowUs, bool inHalves)
    {
        if (_nextWristUs == 0)
        {
            PollMotion(nowUs);
            if (inHalves)
            {
                return;
            }
        }

        WristDueUs = _nextWristUs;
        _nextWristUs = 0;
        Wrist.FollowForce();
        Waves.Offer(Streams.Force | Streams.ForcePulse, nowUs);
        if (nowUs >= _airDueUs || !Wrist.AirChip.IsSampling())
        {
            _airDueUs = nowUs + WristGapUs;
            Wrist.PollAir(nowUs);
            Waves.Offer(Streams.Air, nowUs);
        }

        Pipeline.Advance(nowUs, FrontEnd.Chip.Health == SensorHealth.Running);
    }

    /// <summary>In interval mode, stops the sensors once their minute is over.</summary>
    /// <param name="nowUs">The time.</param>
    /// <param name="isNeeded">A connected bridge, or a strip under way, keeps the device measuring.</param>
    public void RestIfDue(long nowUs, bool isNeeded)
    {
        if (!_settings.IntervalMode || !_schedule.IsOver(nowUs) || isNeeded)
        {
            return;
        }

        _nextWristUs = 0;
        Wrist.Stop();
        FrontEnd.Stop();
        Pipeline.Merger.Flush();
        int restS = _schedule.End();
        RestUntilUs = nowUs + restS * 1_000_000L;
        _sink.OnEvent(EventCode.Rest, restS, nowUs);
    }

    public void Wake(long nowUs)
    {
        RestUntilUs = 0;
        _schedule.Begin(nowUs);
        _sink.OnEvent(EventCode.Rest, 0, nowUs);
    }

    /// <returns>False when the arm was said to hang, and does not. Nothing is changed then.</returns>
    public bool TryConfigure(DeviceOptions options, long nowUs)
    {
        if (options.Mounting == Mounting.FromHangingArm)
        {
            if (!Pipeline.Body.TryLearnMounting())
            {
                return false;
            }

            _settings.Reversed = Pipeline.Body.Reversed;
        }
        else if (options.Mounting != Mounting.Unchanged)
        {
            _settings.Reversed = options.Mounting == Mounting.Reversed;
        }

        if (options.ArmLengthCm != 0)
        {
            _settings.ArmLengthCm = options.ArmLengthCm;
        }

        if (options.Mode != MeasuringMode.Unchanged)
        {
            _settings.IntervalMode = options.Mode == MeasuringMode.Interval;
        }

        _schedule.Begin(nowUs);
        return true;
    }

    public void OnBeat(BeatRecord beat)
    {
        _schedule.OnBeat(beat);
        if (beat.IntervalUs != 0)
        {
            Pipeline.Body.Sleep.NotePulse();
        }

        _sink.OnBeat(beat);
    }

    public void OnEvent(EventCode code, int value, long timeUs)
    {
        if (code == EventCode.Mounting)
        {
            _settings.Reversed = value == (int)Mounting.Reversed;
            _settings.Revision++;
        }

        _sink.OnEvent(code, value, timeUs);
    }

    private void PollMotion(long nowUs)
    {
        // Settings come from the flash once that is mounted, and from the bridge.
        BodyTracker body = Pipeline.Body;
        body.Reversed = _settings.Reversed;
        body.Arm.LengthCm = _settings.ArmLengthCm;
        body.KeepPoses = Waves.Wants(Streams.Pose, nowUs);
        Wrist.PollMotion(nowUs);
        Waves.Offer(Streams.Motion | Streams.Pose, nowUs);

        // Set-up goes one step a poll, and a poll that stopped short of the FIFO's end left samples behind.
        Bmi160 chip = Wrist.MotionChip;
        bool hurry;
        if (chip.IsSampling())
        {
            bool leftSamples = chip.NewestTick == Bmi160.NoTick && chip.Motion.Count > 0;
            hurry = leftSamples || Wrist.ForceHealth == SensorHealth.Starting;
        }
        else
        {
            hurry = chip.Health is SensorHealth.Starting or SensorHealth.Running;
        }

        _nextWristUs = nowUs + (hurry ? HurriedWristGapUs : WristGapUs);
    }
}
