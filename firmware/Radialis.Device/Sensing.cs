using Radialis.Device.Storage;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>The sensors and signal stages as one: when each chip is drained, and when all of them rest.</summary>
internal sealed class Sensing : IBeatSink
{
    // Each drain has a fixed cost, so they are as rare as leaves the FIFOs a margin: of the ECG's 160 ms, about 45.
    private const int FrontEndGapUs = 100_000;
    private const int MotionGapUs = 290_000;
    private const int AirGapUs = 400_000;

    private readonly Settings _settings;
    private readonly IBeatSink _sink;
    private readonly IntervalSchedule _schedule = new();
    private long _motionDueUs;
    private long _airDueUs;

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

    /// <summary>The end of the present rest, or 0 while measuring.</summary>
    public long RestUntilUs;

    public void PollFrontEnd(long nowUs)
    {
        FrontEndDueUs = nowUs + FrontEndGapUs;
        FrontEnd.Poll(nowUs);
        Waves.Offer(Streams.EcgAndPpg, nowUs);
    }

    /// <summary>Polls whichever of the wrist's chips is the longest due.</summary>
    public void PollWrist(long nowUs)
    {
        if (_motionDueUs <= _airDueUs)
        {
            ApplySettings();
            Pipeline.Body.KeepPoses = Waves.Wants(Streams.Pose, nowUs);
            Wrist.PollMotion(nowUs);

            // Set-up goes a step a poll, and a poll that stopped short of the FIFO's end left samples behind.
            Bmi160 chip = Wrist.MotionChip;
            bool hurry = chip.IsSampling() ? chip.NewestTick < 0 && chip.Motion.Count > 0 || Wrist.ForceHealth == SensorHealth.Starting : chip.Health <= SensorHealth.Running;
            _motionDueUs = nowUs + (hurry ? FrontEndGapUs / 2 : MotionGapUs);
            Waves.Offer(Streams.Motion | Streams.Pose | Streams.Force | Streams.ForcePulse, nowUs);
            Pipeline.Advance(nowUs, FrontEnd.Chip.Health == SensorHealth.Running);
        }
        else
        {
            Wrist.PollAir(nowUs);
            _airDueUs = nowUs + (Wrist.AirChip.IsSampling() || Wrist.AirChip.Health > SensorHealth.Running ? AirGapUs : FrontEndGapUs / 2);
            Waves.Offer(Streams.Air, nowUs);
        }

        WristDueUs = _motionDueUs < _airDueUs ? _motionDueUs : _airDueUs;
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
