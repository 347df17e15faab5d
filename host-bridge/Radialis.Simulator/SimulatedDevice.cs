using Radialis.Core;
using Radialis.Device;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Simulator.Chips;

namespace Radialis.Simulator;

/// <summary>How the simulated hardware differs from the ideal.</summary>
internal sealed record HardwareOptions
{
    /// <summary>Decides the device's identity and every small delay.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Of the ECG and PPG chip: 0.02 is 2 % fast.</summary>
    public double ChipClockError { get; init; }

    /// <summary>Of the motion sensor, which also paces the force sensor.</summary>
    public double MotionClockError { get; init; }

    public double AirClockError { get; init; }

    /// <summary>Of the processor's timer.</summary>
    public double CrystalError { get; init; }

    /// <summary>The interpreter stops for <see cref="StallMs"/> this often, as it does to collect garbage.</summary>
    public double StallEveryS { get; init; } = double.PositiveInfinity;

    public int StallMs { get; init; } = 300;

    /// <summary>Added to every sleep, which makes the FIFO's blocks longer.</summary>
    public int OversleepMs { get; init; }

    /// <summary>Fewer sectors make the log wrap sooner.</summary>
    public int FlashSectors { get; init; } = W25Q128.Sectors;
}

/// <summary>The real firmware on a board of chip models, in virtual time.</summary>
internal sealed class SimulatedDevice : IBoard
{
    // Other threads and the RTOS tick make every sleep a little late.
    private const int MostLateUs = 10_000;

    private readonly HardwareOptions _options;
    private readonly SeededRandom _entropy;
    private readonly SeededRandom _lateness;
    private long _bootUs;
    private long _wallClockOffsetMs;
    private double _nextStallS;
    private int _sleepMs;
    private bool _pressed;

    public SimulatedDevice(IBody body, HardwareOptions? options = null)
    {
        _options = options ?? new HardwareOptions();
        _entropy = new SeededRandom(_options.Seed, 1);
        _lateness = new SeededRandom(_options.Seed, 2);
        _nextStallS = _options.StallEveryS;
        FrontEnd = new Max86150Model(Clock, body) { ClockError = _options.ChipClockError };
        Wrist = new WristChips(Clock, body as IWrist, _options);
        Gauge = new Max17048Model(Clock);
        Flash = new W25Q128Model(Clock);
        Radio = new SimulatedRadio(Clock);
        Firmware = new DeviceLoop(this, _options.FlashSectors);
    }

    public VirtualClock Clock { get; } = new();

    public Max86150Model FrontEnd { get; }

    public WristChips Wrist { get; }

    public Max17048Model Gauge { get; }

    public W25Q128Model Flash { get; }

    public SimulatedRadio Radio { get; }

    public DeviceLoop Firmware { get; private set; }

    public BootReason BootReason { get; private set; }

    public long DozedUs { get; private set; }

    public bool LedIsLit { get; private set; }

    /// <summary>The last line shown over USB.</summary>
    public string? Printed { get; private set; }

    IRegisterBus IBoard.FrontEndBus => FrontEnd;

    IRegisterBus IBoard.MotionBus => Wrist.Motion;

    IRegisterBus IBoard.AirBus => Wrist.Air;

    IRegisterBus IBoard.GaugeBus => Gauge;

    ISpiBus IBoard.FlashBus => Flash;

    IRadio IBoard.Radio => Radio;

    bool IBoard.IsSimulated => true;

    long IBoard.UtcMs
    {
        get => _wallClockOffsetMs + (Clock.NowUs / 1000);
        set => _wallClockOffsetMs = value - (Clock.NowUs / 1000);
    }

    public long NowUs() => (long)((Clock.NowUs - _bootUs) * (1 + _options.CrystalError));

    /// <summary>One pass of the firmware, and the sleep after it.</summary>
    public void Step()
    {
        Pass();
        Sleep();
    }

    public void RunUntil(double timeS)
    {
        while (Clock.NowS < timeS)
        {
            Step();
        }
    }

    public void PressButton() => _pressed = true;

    /// <summary>The processor starts again. The chips and the wall clock keep their power.</summary>
    public void Restart(BootReason reason)
    {
        Radio.Disconnect();
        BootReason = reason;
        _bootUs = Clock.NowUs;
        Firmware = new DeviceLoop(this, _options.FlashSectors);
    }

    public void CutPower(double offS = 1)
    {
        Flash.LosePower(_entropy);
        FrontEnd.LosePower();
        Wrist.LosePower();
        Clock.Spend((long)(offS * 1e6));
        _wallClockOffsetMs = -Clock.NowUs / 1000;
        Restart(BootReason.PowerOn);
    }

    /// <summary>A link in the same process. Waiting on it runs the device, in the time of <see cref="Clock"/>.</summary>
    public ITransport Connect()
    {
        Radio.Connect();
        return new DirectLink(this);
    }

    void IBoard.FillRandom(byte[] bytes) => _entropy.Fill(bytes);

    bool IBoard.TakeButtonPress() => Interlocked.Exchange(ref _pressed, false);

    void IBoard.Doze(int milliseconds)
    {
        DozedUs += milliseconds * 1000L;
        Clock.Spend(milliseconds * 1000L);
    }

    void IBoard.SetLed(bool lit) => LedIsLit = lit;

    void IBoard.Print(string line) => Printed = line;

    private void Pass()
    {
        Sleep();
        _sleepMs = Firmware.RunPass();
    }

    private void Sleep()
    {
        Clock.Spend(
            _sleepMs == 0 ? 0 : ((_sleepMs + _options.OversleepMs) * 1000L) + (long)(_lateness.Next() * MostLateUs)
        );
        _sleepMs = 0;
        if (Clock.NowS >= _nextStallS)
        {
            _nextStallS += _options.StallEveryS;
            Clock.Spend(_options.StallMs * 1000L);
        }
    }

    private sealed class DirectLink(SimulatedDevice device) : ITransport
    {
        public string Name => device.Radio.Name ?? "the simulated device";

        private SimulatedRadio Radio =>
            device.Radio.Connected ? device.Radio : throw new LinkLostException($"{Name} has gone.");

        public void Send(ReadOnlySpan<byte> packet) => Radio.Write(packet);

        public byte[]? Receive(TimeSpan timeout)
        {
            double untilS = device.Clock.NowS + Math.Max(timeout.TotalSeconds, 1e-6);
            byte[]? packet;
            while ((packet = Radio.TakeNotification()) is null && device.Clock.NowS < untilS)
            {
                // A packet arrives when it is sent, and not after the sleep that follows.
                device.Pass();
            }

            return packet;
        }

        public void Dispose() => device.Radio.Disconnect();
    }
}
