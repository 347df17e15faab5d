using System;
using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Spi;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;
using Radialis.Device;
using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Esp32;

/// <summary>Either board, wired as hardware/README.md shows.</summary>
internal sealed class Esp32Board : IBoard
{
    private const int Bus = 1;
    private const int FrontEndAddress = 0x5E;
    private const int MotionAddress = 0x68;
    private const int AirAddress = 0x47;
    private const int GaugeAddress = 0x36;

    // Slow enough for loose wires.
    private const int FlashClockHz = 8_000_000;

    private const int DebounceMs = 30;

    private readonly GpioPin _led;

    // Kept, because a pin that is collected is closed.
    private readonly GpioPin _button;
    private readonly long _startUs;
    private long _timerUs;
    private bool _pressed;

    public Esp32Board(BootReason bootReason)
    {
        BootReason = bootReason;
        _startUs = NowUs();
        Pins pins = new(SystemInfo.TargetName);

        Configuration.SetPinFunction(pins.I2cData, DeviceFunction.I2C1_DATA);
        Configuration.SetPinFunction(pins.I2cClock, DeviceFunction.I2C1_CLOCK);
        FrontEndBus = OpenI2c(FrontEndAddress);
        MotionBus = OpenI2c(MotionAddress);
        AirBus = OpenI2c(AirAddress);
        GaugeBus = OpenI2c(GaugeAddress);

        Configuration.SetPinFunction(pins.SpiMosi, DeviceFunction.SPI1_MOSI);
        Configuration.SetPinFunction(pins.SpiMiso, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(pins.SpiClock, DeviceFunction.SPI1_CLOCK);
        SpiConnectionSettings flash = new(Bus, pins.FlashSelect)
        {
            ClockFrequency = FlashClockHz,
            Mode = SpiMode.Mode0,
        };
        FlashBus = new SpiBus(SpiDevice.Create(flash));

        GpioController gpio = new();
        _led = gpio.OpenPin(pins.Led, PinMode.Output);
        _button = gpio.OpenPin(pins.Button, PinMode.InputPullUp);
        _button.DebounceTimeout = new TimeSpan(DebounceMs * TimeSpan.TicksPerMillisecond);
        _button.ValueChanged += OnButton;
    }

    public IRegisterBus FrontEndBus { get; }

    public IRegisterBus MotionBus { get; }

    public IRegisterBus AirBus { get; }

    public IRegisterBus GaugeBus { get; }

    public ISpiBus FlashBus { get; }

    public IRadio Radio { get; } = new BleRadio();

    public BootReason BootReason { get; }

    public bool IsSimulated => false;

    public long UtcMs
    {
        get => (DateTime.UtcNow.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;
        // The clock takes whole seconds.
        set => Rtc.SetSystemTime(DateTime.UnixEpoch.AddTicks((value + 500) / 1000 * TimeSpan.TicksPerSecond));
    }

    public long NowUs()
    {
        // Going through a signed field clears the interpreter's unsigned tag.
        _timerUs = (long)HighResTimer.GetCurrent();
        return _timerUs - _startUs;
    }

    /// <summary>On the ESP32, Random reads the hardware generator.</summary>
    public void FillRandom(byte[] bytes) => new Random().NextBytes(bytes);

    public bool TakeButtonPress()
    {
        if (!_pressed)
        {
            return false;
        }

        _pressed = false;
        return true;
    }

    public void Doze(int milliseconds)
    {
        Sleep.EnableWakeupByTimer(TimeSpan.FromMilliseconds(milliseconds));
        Sleep.StartLightSleep();

        // The button pulls its pin low.
        _pressed |= !(bool)_button.Read();
    }

    public void SetLed(bool lit) => _led.Write(lit);

    public void Print(string line) => Console.WriteLine(line);

    private static IRegisterBus OpenI2c(int address) =>
        new I2cRegisterBus(I2cDevice.Create(new I2cConnectionSettings(Bus, address, I2cBusSpeed.FastMode)));

    private void OnButton(object sender, PinValueChangedEventArgs change) =>
        _pressed |= change.ChangeType == PinEventTypes.Falling;
}
