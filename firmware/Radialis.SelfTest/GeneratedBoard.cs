using Radialis.Device;
using Radialis.Drivers;
using Radialis.Protocol;
using static Radialis.Drivers.Registers.Max17048Registers;

namespace Radialis.SelfTest;

/// <summary>
/// A board made of arithmetic. It touches no pin, and its time is its own, so a run is the same at any speed.
/// </summary>
internal sealed class GeneratedBoard : IBoard
{
    // The strip that this press keeps has the run's one stall in it.
    private const int PressAtUs = 35_000_000;

    private bool _hasPressed;

    public GeneratedBoard(Hashes hashes, IRadio radio)
    {
        // 4 V and 80 %. The registers are big-endian, so their low byte comes second.
        GeneratedChip gauge = new(this);
        gauge.Registers[CellVoltageRegister] = 0xC8;
        gauge.Registers[ChargeRegister] = 80;
        gauge.Registers[VersionRegister + 1] = KnownVersion + 2;
        GaugeBus = gauge;
        FrontEndBus = new GeneratedFrontEnd(this);
        MotionBus = new GeneratedMotion(this);
        AirBus = new GeneratedAir(this);
        FlashBus = new GeneratedFlash(hashes);
        Radio = radio;
    }

    /// <summary>An int lasts for half an hour, and the run for little over a minute.</summary>
    public int TimeUs;

    public IRegisterBus FrontEndBus { get; }

    public IRegisterBus MotionBus { get; }

    public IRegisterBus AirBus { get; }

    public IRegisterBus GaugeBus { get; }

    public ISpiBus FlashBus { get; }

    public IRadio Radio { get; }

    public BootReason BootReason => BootReason.PowerOn;

    public bool IsSimulated => true;

    /// <summary>It starts at the first moment of 2030.</summary>
    public long UtcMs { get; set; } = 1_893_456_000_000;

    public long NowUs() => TimeUs;

    public void FillRandom(byte[] bytes)
    {
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(201 + 47 * i);
        }
    }

    public bool TakeButtonPress()
    {
        bool isPressed = !_hasPressed && TimeUs >= PressAtUs;
        _hasPressed |= isPressed;
        return isPressed;
    }

    public void Doze(int milliseconds) => TimeUs += 1000 * milliseconds;

    public void SetLed(bool lit) { }

    public void Print(string line) { }
}
