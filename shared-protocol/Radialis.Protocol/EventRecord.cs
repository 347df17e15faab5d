namespace Radialis.Protocol;

/// <summary>What an <see cref="EventRecord"/> reports. Readers skip codes they do not know.</summary>
public enum EventCode
{
    None = 0,

    /// <summary>The device started. The value is the <see cref="BootReason"/>.</summary>
    Boot = 1,

    /// <summary>
    /// ECG and PPG samples were lost. The value is for how long, in ms; the time is the end of the loss.
    /// </summary>
    SamplesLost = 2,

    /// <summary>The value is the ECG's new <see cref="SignalState"/>.</summary>
    EcgState = 3,

    /// <summary>The value is the PPG's new <see cref="SignalState"/>.</summary>
    PpgState = 4,

    /// <summary>The value is the ECG and PPG chip's new <see cref="SensorHealth"/>.</summary>
    FrontEndHealth = 5,

    /// <summary>The wearer pressed the button.</summary>
    Mark = 6,

    /// <summary>The value is how many records were dropped because the flash would not take them.</summary>
    RecordsDropped = 7,

    /// <summary>The value is the battery's charge in percent.</summary>
    Battery = 8,

    /// <summary>The value is the motion sensor's new <see cref="SensorHealth"/>.</summary>
    MotionHealth = 9,

    /// <summary>The value is the force sensor's new <see cref="SensorHealth"/>.</summary>
    ForceHealth = 10,

    /// <summary>The value is the barometer's new <see cref="SensorHealth"/>.</summary>
    AirHealth = 11,

    /// <summary>The value is the force pulse's new <see cref="SignalState"/>.</summary>
    ForceState = 12,

    /// <summary>The value is the wearer's new <see cref="Protocol.Posture"/>.</summary>
    Posture = 13,

    /// <summary>
    /// The value is 1 for falling asleep and 0 for waking. The time is when that began, minutes before it was logged.
    /// </summary>
    Sleep = 14,

    /// <summary>
    /// The wearer probably stood up. The value is how far the body rose in cm, or 0 with no barometer.
    /// </summary>
    StandUp = 15,

    /// <summary>
    /// The force holding the dome down has changed, which withdraws its calibration. The value is the change in
    /// percent.
    /// </summary>
    HoldDown = 16,

    /// <summary>The value is the <see cref="Protocol.Mounting"/> that the device has found by itself.</summary>
    Mounting = 17,

    /// <summary>
    /// In interval mode. The value is for how many seconds the sensors will rest, or 0 when they start again.
    /// </summary>
    Rest = 18,
}

/// <summary>How the body is held. Sitting and standing are both upright.</summary>
public enum Posture
{
    Unknown = 0,
    Lying = 1,
    Upright = 2,
    Walking = 3,
}

/// <summary>Why the device started.</summary>
public enum BootReason
{
    PowerOn = 0,

    /// <summary>The supervisor found the loop hung.</summary>
    Hang = 1,

    /// <summary>The loop threw an exception.</summary>
    Crash = 2,

    /// <summary>Device time was about to outgrow a record.</summary>
    TimeLimit = 3,
}

/// <summary>Whether a signal can hold beats, and if not, why.</summary>
public enum SignalState
{
    Good = 0,

    /// <summary>At the end of the converter's range, or dark: the sensor is off the skin.</summary>
    Off = 1,

    Flat = 2,
    Noise = 3,
}

/// <summary>What a driver last learned of its chip.</summary>
public enum SensorHealth
{
    Starting = 0,
    Running = 1,

    /// <summary>Transfers fail: a wiring fault or a missing chip.</summary>
    NoAnswer = 2,

    /// <summary>Something else answers at the chip's address.</summary>
    WrongChip = 3,

    /// <summary>A register did not keep what was written to it.</summary>
    SetupRefused = 4,

    /// <summary>The chip lost power and its settings.</summary>
    BrownOut = 5,

    /// <summary>The chip answers but gives no samples, or impossible ones.</summary>
    BadData = 6,
}

/// <summary>Something other than a beat that happened on the device.</summary>
public sealed class EventRecord
{
    public const int Size = 12;

    /// <summary>Time since boot.</summary>
    public long TimeUs;

    public EventCode Code;
    public int Value;

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        int bit = Record.Begin(bytes, offset, RecordKind.Event, Size, TimeUs);
        bit = BitCursor.Write(bytes, bit, 14, (int)Code);
        BitCursor.Write(bytes, bit, 32, Value);
        return Size;
    }

    /// <returns>False when the record at the offset is not a whole event.</returns>
    public bool TryRead(byte[] bytes, int offset)
    {
        if (!Record.TryOpen(bytes, offset, RecordKind.Event, Size, out int bit, out TimeUs))
        {
            return false;
        }

        Code = (EventCode)BitCursor.Read(bytes, ref bit, 14);
        Value = BitCursor.Read(bytes, ref bit, 32);
        return true;
    }
}
