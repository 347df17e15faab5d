using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Device;

/// <summary>Everything the firmware needs from the hardware it runs on.</summary>
internal interface IBoard : IClock
{
    IRegisterBus FrontEndBus { get; }

    IRegisterBus MotionBus { get; }

    IRegisterBus AirBus { get; }

    IRegisterBus GaugeBus { get; }

    ISpiBus FlashBus { get; }

    IRadio Radio { get; }

    BootReason BootReason { get; }

    /// <summary>True when the signals do not come from a person.</summary>
    bool IsSimulated { get; }

    /// <summary>
    /// The wall clock in ms since 1970. It survives a restart but not a loss of power, after which it is implausible.
    /// </summary>
    long UtcMs { get; set; }

    /// <summary>Fills a buffer from a source nobody can predict.</summary>
    void FillRandom(byte[] bytes);

    /// <summary>Whether the button was pressed since the last call.</summary>
    bool TakeButtonPress();

    /// <summary>
    /// Stops the processor and its radio for a while. A button held through the end of it counts as pressed.
    /// </summary>
    void Doze(int milliseconds);

    void SetLed(bool lit);

    /// <summary>Shows a line on the USB serial port.</summary>
    void Print(string line);
}
