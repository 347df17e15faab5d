using System;
using System.Collections.Generic;
using System.Device.Gpio;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Hardware.Esp32;
using Radialis.Esp32;
using Radialis.Simulator;
using Radialis.Simulator.Chips;
using Radialis.StandIns;
using DateTime = System.DateTime;

namespace Radialis.Hosted;

/// <summary>
/// A board that boots the firmware's real <c>Main</c>. The stand-ins are static, so there is one at a time.
/// </summary>
internal sealed class HostedBoard : IHardware, IDisposable
{
    private readonly Dictionary<string, byte[]> _files = [];
    private readonly Dictionary<DeviceFunction, int> _functions = [];
    private readonly Dictionary<int, GpioPin> _pins = [];
    private readonly Max17048Model _gauge;
    private readonly WristChips _wrist;
    private long _bootUs;
    private DateTime _wallClockAtZero = DateTime.UnixEpoch;

    public HostedBoard(IBody body)
    {
        Wiring.Hardware = this;
        Threads = new ManagedThreads(Clock);
        FrontEnd = new Max86150Model(Clock, body) { ClockError = 0.005 };
        _wrist = new WristChips(Clock, body as IWrist, new HardwareOptions());
        Flash = new W25Q128Model(Clock);
        _gauge = new Max17048Model(Clock) { ChargePercent = 64 };
        Link = new HostedLink();
        Boot();
    }

    public static HostedBoard Current => (HostedBoard)Wiring.Hardware;

    public VirtualClock Clock { get; } = new();

    public ManagedThreads Threads { get; }

    public Max86150Model FrontEnd { get; }

    public W25Q128Model Flash { get; }

    public HostedLink Link { get; }

    public List<string> Printed { get; } = [];

    public long DozedUs { get; private set; }

    public int Boots { get; private set; }

    /// <summary>Runs on the firmware's thread before each SPI transfer, to hang or crash it.</summary>
    public Action? BeforeSpi { get; set; }

    public DateTime WallClock => _wallClockAtZero.AddMicroseconds(Clock.NowUs);

    public int Passkey =>
        int.Parse(Printed.FindLast(line => line.Contains("passkey", StringComparison.Ordinal))[^6..], null);

    /// <summary>Wraps each turn that the firmware runs for.</summary>
    public Action<Action> Interpret { get; set; } = run => run();

    public WristChips Wrist => _wrist;

    private static Pins Wired { get; } = new(nanoFramework.Runtime.Native.SystemInfo.TargetName);

    public bool LedIsLit => _pins[Wired.Led].IsHigh;

    public long TimerUs => Clock.NowUs - _bootUs;

    public void RunFor(double seconds)
    {
        double untilS = Clock.NowS + seconds;
        while (Clock.NowS < untilS)
        {
            Interpret(Threads.Step);
        }
    }

    public void PressButton()
    {
        _pins[Wired.Button].Drive(PinEventTypes.Falling);
        _pins[Wired.Button].Drive(PinEventTypes.Rising);
    }

    /// <summary>As after a firmware update with a full erase: only the log's flash chip keeps anything.</summary>
    public void CutPower()
    {
        Flash.LosePower(new SeededRandom(Boots));
        FrontEnd.LosePower();
        _wrist.LosePower();
        _files.Clear();
        _wallClockAtZero = DateTime.UnixEpoch.AddMicroseconds(-Clock.NowUs);
        Boot();
    }

    public void Reboot()
    {
        Boot();
        Threads.Halt();
    }

    public void SleepLightly(long durationUs)
    {
        if (Link.Connected)
        {
            Link.Disconnect();
        }

        DozedUs += durationUs;
        Clock.Spend(durationUs);
    }

    public void HoldButton(bool held) => _pins[Wired.Button].IsHeldLow = held;

    public byte[] ReadFile(string path) => _files.GetValueOrDefault(path);

    public void WriteFile(string path, byte[] bytes)
    {
        // Only the internal drive exists.
        if (!path.StartsWith("I:\\", StringComparison.Ordinal))
        {
            throw new System.IO.IOException(path);
        }

        _files[path] = bytes;
    }

    public void SetPinFunction(int pin, DeviceFunction role) => _functions[role] = pin;

    public void OnPinOpened(GpioPin pin) => _pins[pin.Number] = pin;

    public void SetWallClock(DateTime utc) => _wallClockAtZero = utc.AddMicroseconds(-Clock.NowUs);

    public byte Notify(Guid characteristic, byte[] value) => Link.Notify(characteristic, value);

    // The S3 has no default pins, so a bus works only once they are assigned as they are wired.
    public bool TransferI2c(int bus, int address, byte[] write, byte[] read)
    {
        bool wired = bus == 1 && IsOn(DeviceFunction.I2C1_DATA, 8) && IsOn(DeviceFunction.I2C1_CLOCK, 9);
        I2cChip chip = address switch
        {
            0x5E => FrontEnd,
            0x68 => _wrist.Motion,
            0x47 => _wrist.Air,
            0x36 => _gauge,
            _ => null,
        };
        if (!wired || chip is null)
        {
            return false;
        }

        int register = write[0];
        return read is null ? chip.TryWrite(register, write[1]) : chip.TryRead(register, read, read.Length);
    }

    public void TransferSpi(int bus, int selectPin, byte[] write, byte[] read)
    {
        BeforeSpi?.Invoke();
        bool pinsAssigned =
            IsOn(DeviceFunction.SPI1_MOSI, 11)
            && IsOn(DeviceFunction.SPI1_CLOCK, 12)
            && IsOn(DeviceFunction.SPI1_MISO, 13);
        if (bus == 1 && selectPin == 10 && pinsAssigned)
        {
            Flash.Exchange(write, read, write.Length);
        }
    }

    public void Dispose() => Threads.Dispose();

    private bool IsOn(DeviceFunction role, int pin) => _functions.GetValueOrDefault(role, -1) == pin;

    private void Boot()
    {
        Boots++;
        _bootUs = Clock.NowUs;
        _functions.Clear();
        Threads.AbandonAll();
        BluetoothLEServer.Instance = new BluetoothLEServer();
        Link.Reset();
        Threads.Start(Program.Main);
    }
}
