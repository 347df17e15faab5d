using Radialis.Device.Storage;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>The sensors and signal stages as one: when each chip is drained, and when all of them rest.</summary>
internal sealed class Sensing : IBeatSink
{
    // Half of what the ECG's FIFO holds, which leaves the other half for stalls.
    private const int FrontEndGapUs = 70_000;
    private const int MotionGapUs = 230_000;
    private const int AirGapUs = 400_000;

    private readonly Settings _settings;
    private readonly IBeatSink _sink;
    private readonly IntervalSchedule _schedule = new();
    private long _motionDueUs;
    private long _airDueUs;
    private bool _forceWaits;

    public Sensing(IBoard board, Settings settings, IBeatSink sink)
    {
        _settings = settings;
        _sink = sink;
        Pipeline = new BeatPipeline(this, Bmi160.MostAuxiliaryFrames);
        FrontEnd = new FrontEnd(board.FrontEndBus, board, Pipeline, sink);
        Wrist = new WristSensors(board, Pipeline, sink);
        Waves = new WaveSender(FrontEnd, Wrist, Pipeline);
    }

    public readonly BeatPipeline Pipeline;
    public readonly FrontEnd FrontEnd;
    public readonly WristSensors Wrist;
    public readonly WaveSender Waves;

    public long FrontEndDueUs;

    /// <summary>The end of the present rest, or 0 while measuring.</summary>
    public long RestUntilUs;

    public void PollFrontEnd(long nowUs)
    {
        FrontEndDueUs = nowUs + FrontEndGapUs;
        FrontEnd.Poll(nowUs);
        Waves.Offer(Streams.EcgAndPpg, nowUs);
    }

    /// <summary>Does one piece of the wrist's work, if any is due.</summary>
    public bool TryPollWrist(long nowUs)
    {
        if (_forceWaits)
        {
            _forceWaits = false;
            Wrist.FollowForce();
            Waves.Offer(Streams.Force | Streams.ForcePulse, nowUs);
        }
        else if (nowUs >= _motionDueUs)
        {
            ApplySettings();
            Pipeline.Body.KeepPoses = Waves.Wants(Streams.Pose, nowUs);
            _forceWaits = Wrist.PollMotion(nowUs);

            // Set-up goes a step a poll, and a poll that stopped short of the FIFO's end left samples behind.
            Bmi160 chip = Wrist.MotionChip;
            bool hurry = chip.IsSampling() ? chip.NewestTick < 0 && chip.Motion.Count > 0 : chip.Health <= SensorHealth.Running;
            _motionDueUs = nowUs + (hurry ? FrontEndGapUs / 2 : MotionGapUs);
            Waves.Offer(_forceWaits ? Streams.Motion | Streams.Pose : Streams.None, nowUs);
            Pipeline.Advance(nowUs, FrontEnd.Chip.Health == SensorHealth.Running);
        }
        else if (nowUs >= _airDueUs)
        {
            Wrist.PollAir(nowUs);
            _airDueUs = nowUs + (Wrist.AirChip.IsSampling() || Wrist.AirChip.Health > SensorHealth.Running ? AirGapUs : FrontEndGapUs / 2);
            Waves.Offer(Streams.Air, nowUs);
        }
        else
        {
            return false;
        }

        return true;
    }

    /// <summary>In interval mode, stops the sensors once their minute is over.</summary>
    /// <param name="nowUs">The time.</param>
    /// <param name="needed">A bridge is connected, which keeps the device measuring.</param>
    public void RestIfDue(long nowUs, bool needed)
    {
        if (!_settings.IntervalMode || !_schedule.IsOver(nowUs) || needed)
        {
            return;
        }

        Wrist.Stop();
        FrontEnd.Stop();
        Pipeline.Merger.Flush();
        _forceWaits = false;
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
        if (options.Mounting == Mounting.FromHangingArm && !Pipeline.Body.TryLearnMounting())
        {
            return false;
        }

        _settings.Reversed = options.Mounting == Mounting.FromHangingArm ? Pipeline.Body.Reversed
            : options.Mounting == Mounting.Unchanged ? _settings.Reversed : options.Mounting == Mounting.Reversed;
        _settings.ArmLengthCm = options.ArmLengthCm == 0 ? _settings.ArmLengthCm : options.ArmLengthCm;
        _settings.IntervalMode = options.Mode == MeasuringMode.Unchanged ? _settings.IntervalMode : options.Mode == MeasuringMode.Interval;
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

    // They come from the flash once that is mounted, and from the bridge.
    private void ApplySettings()
    {
        Pipeline.Body.Reversed = _settings.Reversed;
        Pipeline.Body.Arm.LengthCm = _settings.ArmLengthCm;
    }
}
