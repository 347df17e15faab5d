using Radialis.Core;

namespace Radialis.Bridge.Bluetooth;

/// <summary>The device has probably forgotten its bond, as it does at every restart.</summary>
internal sealed class StaleBondException(Exception? cause = null)
    : ExplainedException("The device no longer accepts its bond. Run 'radialis pair' again.", cause);

/// <summary>The same failure reads the same on every system.</summary>
internal static class BluetoothFailures
{
    public static ExplainedException NoAdapter(Exception? cause = null) =>
        new(
            "This computer has no Bluetooth adapter, or its driver is missing. "
                + "Plug in one that does Bluetooth Low Energy.",
            cause
        );

    /// <summary>Worth retrying: laptops turn Bluetooth off while they sleep.</summary>
    public static LinkLostException Off(Exception? cause = null) =>
        new("Bluetooth is off. Turn it on in the system's settings, and try again.", cause);

    public static LinkLostException OutOfRange(string name, Exception? cause = null) =>
        new(
            $"{name} is out of range, switched off, or connected to something else. "
                + "Bring it near, and check that its LED blinks.",
            cause
        );

    /// <summary>Not worth retrying: each wrong guess makes the device wait longer.</summary>
    public static ExplainedException WrongPasskey(string name, Exception? cause = null) =>
        new(
            $"{name} refused the passkey. Read it again from the device's USB serial port, and run 'radialis pair'.",
            cause
        );

    public static ExplainedException CuffRefused(string name, Exception? cause = null)
    {
        string detail = cause is null ? "" : $" ({cause.Message.TrimEnd('.')})";
        return new ExplainedException(
            $"{name} would not hand over its reading{detail}. "
                + "Pair it in the system's Bluetooth settings, with the cuff in pairing mode, and measure again.",
            cause
        );
    }

    public static ExplainedException NoPasskeyAsked(string name) =>
        new(
            $"Something calling itself {name} paired without asking for the passkey, so it was not trusted. "
                + "Check the address with 'radialis scan'."
        );

    public static LinkLostException PairingUnanswered(string name, Exception? cause = null) =>
        new(
            $"{name} did not finish pairing. "
                + "After three wrong passkeys it waits 30 s, then twice as long each time. Wait, and try again.",
            cause
        );
}
