using Radialis.Device.Storage;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>
/// Watches the battery and the loop, and shows the device's health on the LED and in the status frame.
/// </summary>
internal sealed class HealthMonitor
{
    private const int GaugeGapUs = 30_000_000;
    private const int LowBatteryPercent = 10;
    private const int RecentPulseUs = 6_000_000;
    private const int LoggedBatteryStepPercent = 5;
    private const long MilliHzTimesUsQ8 = 1_000_000_000L << 8;

    // Each call of Update is one slot, and a blink is a lit slot and a dark one. A round of slots takes about 4 s.
    private const int BlinkSlots = 18;
    private const int AllIsWellBlinks = 1;
    private const int PoorContactBlinks = 2;
    private const int LowBatteryBlinks = 3;
    private const int ChipFailedBlinks = 4;
    private const int MostBlinks = ChipFailedBlinks;

    private readonly IBoard _board;
    private readonly FlashStore _store;
    private readonly FrontEnd _frontEnd;
    private readonly WristSensors _wrist;
    private readonly IBeatSink _sink;
    private readonly Max17048 _gauge;

    // The gauge needs a second after power-up.
    private long _gaugeDueUs = 1_000_000;

    // Far from any charge, so that the first is logged.
    private int _loggedPercent = -100;
    private int _meanPassUsQ4;
    private int _longestPassUs;
    private int _slot;
    private bool _lit;

    public HealthMonitor(IBoard board, FlashStore store, Sensing sensing, IBeatSink sink)
    {
        _board = board;
        _store = store;
        _frontEnd = sensing.FrontEnd;
        _wrist = sensing.Wrist;
        _sink = sink;
        _gauge = new Max17048(board.GaugeBus);
    }

    /// <summary>Call about five times a second, which is the beat that the LED blinks to.</summary>
    public void Update(long nowUs)
    {
        if (nowUs >= _gaugeDueUs)
        {
            _gaugeDueUs = nowUs + GaugeGapUs;
            MeasureBattery(nowUs);
        }

        int slot = (_slot + 1) % BlinkSlots;
        _slot = slot;
        bool lit = (slot & 1) == 0 && slot < 2 * MostBlinks && slot < 2 * Blinks();
        if (lit != _lit)
        {
            _lit = lit;
            _board.SetLed(lit);
        }
    }

    public void OnPass(int passUs)
    {
        // A running mean over about 64 passes.
        _meanPassUsQ4 += ((passUs << 4) - _meanPassUsQ4) >> 6;
        if (passUs > _longestPassUs)
        {
            _longestPassUs = passUs;
        }
    }

    public void WriteStatus(Frame frame, int token)
    {
        Max86150 chip = _frontEnd.Chip;
        BeatPipeline pipeline = _frontEnd.Pipeline;
        frame.Begin(FrameType.Status, token);
        Messages.AppendStatus(frame, StatusField.FrontEndHealth, (int)chip.Health);
        Messages.AppendStatus(frame, StatusField.FlashHealth, (int)_store.Health);
        Messages.AppendStatus(frame, StatusField.GaugeHealth, (int)_gauge.Health);
        if (chip.Health == SensorHealth.Running)
        {
            Messages.AppendStatus(frame, StatusField.EcgState, (int)pipeline.Matcher.Ecg.State);
            Messages.AppendStatus(frame, StatusField.PpgState, (int)pipeline.Matcher.Ppg.State);
            Messages.AppendStatus(frame, StatusField.SampleRateMilliHz, RateMilliHz(pipeline.Clock));
            Messages.AppendStatus(frame, StatusField.LedMicroamps, chip.LedSteps * Max86150.LedStepMicroamps);
        }

        if (_gauge.Health == SensorHealth.Running)
        {
            Messages.AppendStatus(frame, StatusField.BatteryPercent, _gauge.Percent);
            Messages.AppendStatus(frame, StatusField.BatteryMillivolts, _gauge.Millivolts);
        }

        Messages.AppendStatus(frame, StatusField.Gaps, _frontEnd.Gaps);
        Messages.AppendStatus(frame, StatusField.LostSamples, _frontEnd.LostSamples);
        Messages.AppendStatus(frame, StatusField.BusErrors, chip.BusErrors);
        Messages.AppendStatus(frame, StatusField.MeanPassUs, _meanPassUsQ4 >> 4);
        Messages.AppendStatus(frame, StatusField.LongestPassUs, _longestPassUs);
        Messages.AppendStatus(frame, StatusField.LogPagesUsed, _store.Log.PagesUsed());
        Messages.AppendStatus(frame, StatusField.LogPages, _store.LogPages());
        Messages.AppendStatus(frame, StatusField.FailedWrites, _store.FailedWrites);
        Messages.AppendStatus(frame, StatusField.DroppedRecords, _store.Log.Dropped);
        Messages.AppendStatus(frame, StatusField.Calibrated, _store.Settings.HasCalibration() ? 1 : 0);
        Messages.AppendStatus(frame, StatusField.BootReason, (int)_board.BootReason);
        WriteOptions(frame);
        WriteWrist(frame, pipeline);
    }

    public void Darken()
    {
        _lit = false;
        _board.SetLed(false);
    }

    private void WriteOptions(Frame frame)
    {
        Settings settings = _store.Settings;
        Mounting mounting = settings.Reversed ? Mounting.Reversed : Mounting.Usual;
        MeasuringMode mode = settings.IntervalMode ? MeasuringMode.Interval : MeasuringMode.Continuous;
        Messages.AppendStatus(frame, StatusField.ArmLengthCm, settings.ArmLengthCm);
        Messages.AppendStatus(frame, StatusField.Mounting, (int)mounting);
        Messages.AppendStatus(frame, StatusField.Mode, (int)mode);
    }

    private void WriteWrist(Frame frame, BeatPipeline pipeline)
    {
        Messages.AppendStatus(frame, StatusField.MotionHealth, (int)_wrist.MotionChip.Health);
        Messages.AppendStatus(frame, StatusField.ForceHealth, (int)_wrist.ForceHealth);
        Messages.AppendStatus(frame, StatusField.AirHealth, (int)_wrist.AirChip.Health);
        if (_wrist.AirChip.Health == SensorHealth.Running)
        {
            Messages.AppendStatus(frame, StatusField.AirRateMilliHz, RateMilliHz(_wrist.AirClock));
        }

        ArmTracker arm = pipeline.Body.Arm;
        if (arm.Position != ArmPosition.Unknown)
        {
            Messages.AppendStatus(frame, StatusField.ForceRateMilliHz, RateMilliHz(pipeline.ForceClock));
            Messages.AppendStatus(frame, StatusField.Arm, (int)arm.Position);
            Messages.AppendStatus(frame, StatusField.HeightCm, arm.HeightCm);
            Messages.AppendStatus(frame, StatusField.HeightSdCm, arm.HeightSdCm);
            Messages.AppendStatus(frame, StatusField.Moving, pipeline.Body.Gate.Moving ? 1 : 0);
        }

        if (_wrist.ForceHealth == SensorHealth.Running)
        {
            BeatMerger merger = pipeline.Merger;
            bool recent = _board.NowUs() - merger.PulseUs < RecentPulseUs;
            long axes = _wrist.Force.Words[0];
            Messages.AppendStatus(frame, StatusField.ForceX, AxesBlock.Axis(axes, 0));
            Messages.AppendStatus(frame, StatusField.ForceY, AxesBlock.Axis(axes, 1));
            Messages.AppendStatus(frame, StatusField.ForceZ, AxesBlock.Axis(axes, 2));
            Messages.AppendStatus(frame, StatusField.ForceAmplitude, recent ? merger.PulseCounts : 0);
            Messages.AppendStatus(frame, StatusField.ForceQuality, recent ? merger.PulseQuality : 0);
            Messages.AppendStatus(frame, StatusField.ForceCalibrated, pipeline.Pressure.IsForceCalibrated() ? 1 : 0);
        }
    }

    private static int RateMilliHz(SampleClock clock) => (int)(MilliHzTimesUsQ8 / clock.PeriodUsQ8());

    /// <summary>The LED shows the worst thing that is wrong.</summary>
    private int Blinks()
    {
        if (_frontEnd.Chip.Health != SensorHealth.Running || _store.Health != SensorHealth.Running)
        {
            return ChipFailedBlinks;
        }

        if (_gauge.Health == SensorHealth.Running && _gauge.Percent <= LowBatteryPercent)
        {
            return LowBatteryBlinks;
        }

        PulseMatcher matcher = _frontEnd.Pipeline.Matcher;
        bool hasContact = matcher.Ecg.State == SignalState.Good && matcher.Ppg.State == SignalState.Good;
        return hasContact ? AllIsWellBlinks : PoorContactBlinks;
    }

    private void MeasureBattery(long nowUs)
    {
        if (!_gauge.TryMeasure())
        {
            return;
        }

        _board.Radio.ShowBattery(_gauge.Percent);
        if (FixedMath.Abs(_gauge.Percent - _loggedPercent) >= LoggedBatteryStepPercent)
        {
            _loggedPercent = _gauge.Percent;
            _sink.OnEvent(EventCode.Battery, _gauge.Percent, nowUs);
        }
    }
}
