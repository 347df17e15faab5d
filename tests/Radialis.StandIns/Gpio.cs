using Radialis.StandIns;

namespace System.Device.Gpio;

public delegate void PinValueChangedEventHandler(object sender, PinValueChangedEventArgs e);

public enum PinMode
{
    InputPullUp = 2,
    Output = 3,
}

public enum PinEventTypes
{
    Rising = 1,
    Falling = 2,
}

public readonly struct PinValue
{
    private PinValue(bool high) => IsHigh = high;

    internal bool IsHigh { get; }

    public static implicit operator PinValue(bool value) => new(value);

    public static explicit operator bool(PinValue value) => value.IsHigh;
}

public sealed class PinValueChangedEventArgs(PinEventTypes changeType, int pinNumber) : EventArgs
{
    public PinEventTypes ChangeType => changeType;

    public int PinNumber => pinNumber;
}

public sealed class GpioPin
{
    public event PinValueChangedEventHandler ValueChanged;

    public TimeSpan DebounceTimeout { get; set; }

    internal int Number { get; set; }

    internal PinMode Mode { get; set; }

    internal bool IsHigh { get; private set; }

    internal bool IsHeldLow { get; set; }

    public PinValue Read() => !IsHeldLow;

    public void Write(PinValue value)
    {
        if (Mode != PinMode.Output)
        {
            throw new InvalidOperationException();
        }

        IsHigh = value.IsHigh;
    }

    internal void Drive(PinEventTypes edge) => ValueChanged?.Invoke(this, new PinValueChangedEventArgs(edge, Number));
}

public sealed class GpioController
{
    private readonly IHardware _hardware = Wiring.Hardware;

    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        GpioPin pin = new() { Number = pinNumber, Mode = mode };
        _hardware.OnPinOpened(pin);
        return pin;
    }
}
