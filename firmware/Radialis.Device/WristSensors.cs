using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>
/// Joins the motion sensor, force sensor and barometer to the signal stages, with their samples on the processor's time
/// line.
/// </summary>
internal sealed class WristSensors
{
    // A motion sample is a mean of four ticks, so it stands for a time a tick and a half before its own.
    private const int MotionDelayUs = 15_000;

    // A frame may be written just after the tick that the time frame already shows.
    private const int ForceSlackTicks = Bmi160.TicksPerAuxiliary;

    private const int ChipTickMask = 0xFFFF;

    private readonly IForceSource _forceSource;
    private readonly BeatPipeline _pipeline;
    private readonly IBeatSink _sink;

    // For the three events from EventCode.MotionHealth on.
    private readonly int[] _reportedHealth = new int[3];

    // The newest tick, as counted here without wrapping, and as the chip numbers it.
    private long _tick;
    private int _chipTick;

    // The tick of each sensor's next sample. It is known only while that sensor's samples are being counted.
    private long _nextMotionTick;
    private long _nextForceTick;
    private bool _motionCounting;
    private bool _forceCounting;
    private long _nextAirSample;

    public WristSensors(IBoard board, BeatPipeline pipeline, IBeatSink sink)
    {
        _pipeline = pipeline;
        _sink = sink;
        MotionChip = new Bmi160(board.MotionBus, board);
        AirChip = new Bmp581(board.AirBus, board);
        _forceSource = new Tmag5273(MotionChip, new AuxiliaryBus(board.MotionBus), board);
    }

    public readonly Bmi160 MotionChip;
    public readonly Bmp581 AirChip;
    public readonly SampleClock AirClock = new(Bmp581.PeriodUs);

    /// <summary>The last poll's samples.</summary>
    public readonly AxesBlock Force = new(sensors: 1, Bmi160.MostAuxiliaryFrames);
    public SensorHealth ForceHealth;

    /// <summary>Drains the motion sensor, and follows the arm. Call <see cref="FollowForce"/> next.</summary>
    public void PollMotion(long nowUs)
    {
        Bmi160 chip = MotionChip;
        chip.Poll();
        ForceHealth = _forceSource.Poll(Force);
        Report(EventCode.MotionHealth, chip.Health, nowUs);
        Report(EventCode.ForceHealth, ForceHealth, nowUs);
        if (chip.Interrupted || (_motionCounting && chip.NewestTick != Bmi160.NoTick && !TryFollowTicks(chip)))
        {
            BreakMotion();
        }

        if (!_motionCounting && !TryStartCounting(chip))
        {
            chip.Motion.Count = 0;
            Force.Count = 0;
            return;
        }

        AxesBlock motion = chip.Motion;
        SampleClock clock = _pipeline.ForceClock;
        motion.TimeUs = clock.TimeUs(_nextMotionTick << 8) + _forceSource.DelayUs() - MotionDelayUs;
        motion.PeriodUsQ8 = Bmi160.TicksPerMotion * clock.PeriodUsQ8();
        _nextMotionTick += Bmi160.TicksPerMotion * motion.Count;
        _pipeline.Body.Process(motion);
    }

    /// <summary>Finds pulses in the force samples that came with the last poll.</summary>
    public void FollowForce()
    {
        AxesBlock force = Force;
        bool timed = MotionChip.NewestTick != Bmi160.NoTick;
        long lateTicks = FirstTick(Bmi160.TicksPerAuxiliary, force.Count) - _nextForceTick;
        bool outOfStep = timed && (lateTicks > ForceSlackTicks || lateTicks < -ForceSlackTicks);
        if (_forceCounting && (ForceHealth != SensorHealth.Running || outOfStep))
        {
            _forceCounting = false;
            _pipeline.Tonometer.Break();
        }

        if (!_forceCounting && timed && force.Count > 0)
        {
            _forceCounting = true;
            _nextForceTick += lateTicks;
        }

        if (!_forceCounting)
        {
            force.Count = 0;
        }
        else if (force.Count > 0)
        {
            SampleClock clock = _pipeline.ForceClock;
            force.TimeUs = clock.TimeUs(_nextForceTick << 8);
            force.PeriodUsQ8 = Bmi160.TicksPerAuxiliary * clock.PeriodUsQ8();
            _pipeline.ProcessForce(force, _nextForceTick);
            _nextForceTick += Bmi160.TicksPerAuxiliary * force.Count;
        }
    }

    public void PollAir(long nowUs)
    {
        Bmp581 chip = AirChip;
        chip.Poll();
        Report(EventCode.AirHealth, chip.Health, nowUs);
        if (chip.Interrupted)
        {
            AirClock.ForgetPhase();
        }

        TraceBlock air = chip.Air;
        if (air.Count > 0)
        {
            AirClock.Observe(_nextAirSample + air.Count - 1, chip.LookTimeUs);
            air.TimeUs = AirClock.TimeUs(_nextAirSample << 8);
            air.PeriodUsQ8 = AirClock.PeriodUsQ8();
            _nextAirSample += air.Count;
            _pipeline.Body.Air.Add(chip.MeanQ5, chip.LookTimeUs);
        }
    }

    /// <summary>Turns the chips off until they are next polled.</summary>
    public void Stop()
    {
        MotionChip.Stop();
        AirChip.Stop();
        BreakMotion();
    }

    private void BreakMotion()
    {
        if (_motionCounting)
        {
            _motionCounting = false;
            _forceCounting = false;
            _pipeline.Body.Break();
            _pipeline.Tonometer.Break();
        }
    }

    /// <summary>
    /// After a loss, the timer says how many ticks have passed. That takes a poll that reached the chip's time frame.
    /// </summary>
    private bool TryStartCounting(Bmi160 chip)
    {
        if (chip.NewestTick == Bmi160.NoTick)
        {
            return false;
        }

        long timerTick = _pipeline.ForceClock.NewestSampleAt(LookTimeUs(chip));
        _tick = timerTick > _tick ? timerTick : _tick;
        _chipTick = chip.NewestTick;
        _nextMotionTick = FirstTick(Bmi160.TicksPerMotion, chip.Motion.Count);
        _motionCounting = true;
        _pipeline.ForceClock.ForgetPhase();
        _pipeline.ForceClock.Observe(_tick, LookTimeUs(chip));
        return true;
    }

    /// <returns>False when the chip's own time has moved on further than its frames account for.</returns>
    private bool TryFollowTicks(Bmi160 chip)
    {
        _tick += (chip.NewestTick - _chipTick) & ChipTickMask;
        _chipTick = chip.NewestTick;
        long lateTicks = FirstTick(Bmi160.TicksPerMotion, chip.Motion.Count) - _nextMotionTick;
        if (lateTicks > Bmi160.TicksPerMotion || lateTicks < -Bmi160.TicksPerMotion)
        {
            return false;
        }

        // A stall inside the read makes its time late, and such a look is passed over.
        long lookUs = LookTimeUs(chip);
        if (_pipeline.ForceClock.Agrees(_tick, lookUs))
        {
            _pipeline.ForceClock.Observe(_tick, lookUs);
        }

        return true;
    }

    /// <summary>The tick of the first of a sensor's newest samples, going by the chip's own time.</summary>
    private long FirstTick(int periodTicks, int samples)
    {
        long lastTick = _tick - _chipTick % periodTicks;
        return lastTick - periodTicks * (samples - 1);
    }

    // The fitted clock times the force samples, so their delay is taken off. It expects to be read half a period after
    // the newest sample, so that is added.
    private long LookTimeUs(Bmi160 chip) => chip.NewestTickUs - _forceSource.DelayUs() + Bmi160.TickUs / 2;

    private void Report(EventCode code, SensorHealth health, long nowUs)
    {
        int sensor = code - EventCode.MotionHealth;
        if ((int)health != _reportedHealth[sensor] && health != SensorHealth.Starting)
        {
            _reportedHealth[sensor] = (int)health;
            _sink.OnEvent(code, (int)health, nowUs);
        }
    }
}
