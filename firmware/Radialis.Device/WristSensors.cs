using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>Joins the motion sensor, force sensor and barometer to the signal stages, with their samples on the processor's time line.</summary>
internal sealed class WristSensors
{
    // A motion sample is a mean of four ticks, so it stands for a time a tick and a half before its own.
    private const int MotionDelayUs = 15_000;

    // A frame may be written just after the tick that the time frame already shows.
    private const int ForceSlackTicks = 1;

    private readonly IForceSource _forceSource;
    private readonly BeatPipeline _pipeline;
    private readonly IBeatSink _sink;
    private readonly int[] _reportedHealth = new int[3];
    private long _tick;
    private int _chipTick;
    private long _nextMotionTick;
    private long _nextForceTick;
    private bool _counting;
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
    public readonly TraceBlock Force = new(Streams.Force, 3, Bmi160.MostAuxiliaryFrames);
    public SensorHealth ForceHealth;

    /// <summary>Drains the motion sensor, and follows the arm.</summary>
    /// <returns>Whether samples came, which <see cref="FollowForce"/> must then be given time for.</returns>
    public bool PollMotion(long nowUs)
    {
        Bmi160 chip = MotionChip;
        chip.Poll();
        ForceHealth = _forceSource.Poll(Force);
        Report(0, chip.Health, nowUs);
        Report(1, ForceHealth, nowUs);
        if (chip.Interrupted || (_counting && chip.NewestTick >= 0 && !Observe(chip)))
        {
            BreakMotion();
        }

        if (!_counting && !TryStartCounting(chip))
        {
            chip.Motion.Count = 0;
            Force.Count = 0;
            return false;
        }

        TraceBlock motion = chip.Motion;
        motion.TimeUs = _pipeline.ForceClock.TimeUs(_nextMotionTick << 8) + _forceSource.DelayUs() - MotionDelayUs;
        motion.PeriodUsQ8 = Bmi160.TicksPerMotion * _pipeline.ForceClock.PeriodUsQ8();
        _nextMotionTick += Bmi160.TicksPerMotion * motion.Count;
        _pipeline.Body.Process(motion);
        return true;
    }

    /// <summary>Finds pulses in the force samples that came with the last poll.</summary>
    public void FollowForce()
    {
        bool timed = MotionChip.NewestTick >= 0;
        long lateTicks = _tick + 1 - Force.Count - _nextForceTick;
        if (_forceCounting && (ForceHealth != SensorHealth.Running || (timed && (lateTicks > ForceSlackTicks || lateTicks < -ForceSlackTicks))))
        {
            _forceCounting = false;
            _pipeline.Tonometer.Break();
        }

        if (!_forceCounting && timed && Force.Count > 0)
        {
            _forceCounting = true;
            _nextForceTick += lateTicks;
        }

        if (!_forceCounting || Force.Count == 0)
        {
            Force.Count = 0;
            _pipeline.Tonometer.Pulse.Count = 0;
            return;
        }

        Force.TimeUs = _pipeline.ForceClock.TimeUs(_nextForceTick << 8);
        Force.PeriodUsQ8 = _pipeline.ForceClock.PeriodUsQ8();
        _pipeline.ProcessForce(Force, _nextForceTick);
        _nextForceTick += Force.Count;
    }

    public void PollAir(long nowUs)
    {
        Bmp581 chip = AirChip;
        chip.Poll();
        Report(2, chip.Health, nowUs);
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
        if (_counting)
        {
            _counting = false;
            _forceCounting = false;
            _pipeline.Body.Break();
            _pipeline.Tonometer.Break();
        }
    }

    /// <summary>After a loss, the timer says how many ticks have passed. That takes a poll that reached the chip's time frame.</summary>
    private bool TryStartCounting(Bmi160 chip)
    {
        if (chip.NewestTick < 0)
        {
            return false;
        }

        long estimate = _pipeline.ForceClock.NewestSampleAt(LookTimeUs(chip));
        _tick = estimate > _tick ? estimate : _tick;
        _chipTick = chip.NewestTick;
        _nextMotionTick = NewestMotionTick() - Bmi160.TicksPerMotion * (chip.Motion.Count - 1);
        _counting = true;
        _pipeline.ForceClock.ForgetPhase();
        _pipeline.ForceClock.Observe(_tick, LookTimeUs(chip));
        return true;
    }

    /// <returns>False when the chip's own time has moved on further than its frames account for.</returns>
    private bool Observe(Bmi160 chip)
    {
        _tick += (chip.NewestTick - _chipTick) & 0xFFFF;
        _chipTick = chip.NewestTick;
        long lateTicks = NewestMotionTick() - Bmi160.TicksPerMotion * (chip.Motion.Count - 1) - _nextMotionTick;
        if (lateTicks > Bmi160.TicksPerMotion || lateTicks < -Bmi160.TicksPerMotion)
        {
            return false;
        }

        // A stall inside the read makes its time late, and such a look is passed over.
        if (_pipeline.ForceClock.Agrees(_tick, LookTimeUs(chip)))
        {
            _pipeline.ForceClock.Observe(_tick, LookTimeUs(chip));
        }

        return true;
    }

    private long NewestMotionTick() => _tick - _chipTick % Bmi160.TicksPerMotion;

    // The clock is the force samples'. It takes a look to come half a period after the newest sample.
    private long LookTimeUs(Bmi160 chip) => chip.NewestTickUs - _forceSource.DelayUs() + Bmi160.TickUs / 2;

    private void Report(int sensor, SensorHealth health, long nowUs)
    {
        if ((int)health != _reportedHealth[sensor] && health != SensorHealth.Starting)
        {
            _reportedHealth[sensor] = (int)health;
            _sink.OnEvent(EventCode.MotionHealth + sensor, (int)health, nowUs);
        }
    }
}
