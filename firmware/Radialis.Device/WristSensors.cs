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
    private const int ForceSlackTicks = Bmi160.TicksPerAuxiliary;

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
    public readonly AxesBlock Force = new(1, Bmi160.MostAuxiliaryFrames);
    public SensorHealth ForceHealth;

    /// <summary>Drains the motion sensor, and follows the arm. Call <see cref="FollowForce"/> next.</summary>
    public void PollMotion(long nowUs)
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
            return;
        }

        AxesBlock motion = chip.Motion;
        motion.TimeUs = _pipeline.ForceClock.TimeUs(_nextMotionTick << 8) + _forceSource.DelayUs() - MotionDelayUs;
        motion.PeriodUsQ8 = Bmi160.TicksPerMotion * _pipeline.ForceClock.PeriodUsQ8();
        _nextMotionTick += Bmi160.TicksPerMotion * motion.Count;
        _pipeline.Body.Process(motion);
    }

    /// <summary>Finds pulses in the force samples that came with the last poll.</summary>
    public void FollowForce()
    {
        bool timed = MotionChip.NewestTick >= 0;
        long lateTicks =
            NewestTick(Bmi160.TicksPerAuxiliary) - Bmi160.TicksPerAuxiliary * (Force.Count - 1) - _nextForceTick;
        if (
            _forceCounting
            && (
                ForceHealth != SensorHealth.Running
                || (timed && (lateTicks > ForceSlackTicks || lateTicks < -ForceSlackTicks))
            )
        )
        {
            _forceCounting = false;
            _pipeline.Tonometer.Break();
        }

        if (!_forceCounting && timed && Force.Count > 0)
        {
            _forceCounting = true;
            _nextForceTick += lateTicks;
        }

        Force.Count = _forceCounting ? Force.Count : 0;
        if (Force.Count > 0)
        {
            Force.TimeUs = _pipeline.ForceClock.TimeUs(_nextForceTick << 8);
            Force.PeriodUsQ8 = Bmi160.TicksPerAuxiliary * _pipeline.ForceClock.PeriodUsQ8();
            _pipeline.ProcessForce(Force, _nextForceTick);
            _nextForceTick += Bmi160.TicksPerAuxiliary * Force.Count;
        }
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
        _nextMotionTick = NewestTick(Bmi160.TicksPerMotion) - Bmi160.TicksPerMotion * (chip.Motion.Count - 1);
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
        long lateTicks =
            NewestTick(Bmi160.TicksPerMotion) - Bmi160.TicksPerMotion * (chip.Motion.Count - 1) - _nextMotionTick;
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

    /// <summary>The latest tick that a sensor with this period was sampled at.</summary>
    private long NewestTick(int periodTicks) => _tick - _chipTick % periodTicks;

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
