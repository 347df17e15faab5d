using Radialis.Core;
using Radialis.Device;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Simulator.Chips;

namespace Radialis.Simulator;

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
        _entropy = new SeededRandom(_options.Seed, RandomStream.Entropy);
        _lateness = new SeededRandom(_options.Seed, RandomStream.Lateness);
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

    /// <summary>
    /// A link in the same process. Waiting on it runs the device, in the time of <see cref="Clock"/>.
    /// </summary>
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

    /// <summary>Takes any sleep that is still owed from the last pass, and any stall that is due.</summary>
    private void Sleep()
    {
        if (_sleepMs != 0)
        {
            long lateUs = (long)(_lateness.Next() * MostLateUs);
            Clock.Spend(((_sleepMs + _options.OversleepMs) * 1000L) + lateUs);
            _sleepMs = 0;
        }

        if (Clock.NowS >= _nextStallS)
        {
            _nextStallS += _options.StallEveryS;
            Clock.Spend(_options.StallMs * 1000L);
        }
    }

    private sealed class DirectLink(SimulatedDevice device) : ITransport
    {
        // Even a wait of no time gives the device a pass.
        private const double ShortestWaitS = 1e-6;

        public string Name => device.Radio.Name ?? "the simulated device";

        public void Send(ReadOnlySpan<byte> packet) => ConnectedRadio().Write(packet);

        public byte[]? Receive(TimeSpan timeout)
        {
            double untilS = device.Clock.NowS + Math.Max(timeout.TotalSeconds, ShortestWaitS);
            byte[]? packet = ConnectedRadio().TakeNotification();
            while (packet is null && device.Clock.NowS < untilS)
            {
                // A packet arrives when it is sent, and not after the sleep that follows.
                device.Pass();
                packet = ConnectedRadio().TakeNotification();
            }

            return packet;
        }

        public void Dispose() => device.Radio.Disconnect();

        private SimulatedRadio ConnectedRadio()
        {
            if (!device.Radio.Connected)
            {
                throw new LinkLostException($"{Name} has gone.");
            }

            return device.Radio;
        }
    }
}
