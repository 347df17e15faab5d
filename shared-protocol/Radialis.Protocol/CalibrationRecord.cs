namespace Radialis.Protocol;

/// <summary>Everything the device needs to turn a beat's <see cref="Features"/> into pressure. The bridge sends one, and the device logs it.</summary>
public sealed class CalibrationRecord
{
    public const int Size = 114;

    // The one form so far, which every model is put into.
    private const int Form = 1;

    /// <summary>Time since boot from which it applies. Earlier beats never use it.</summary>
    public long TimeUs;

    /// <summary>How old the latest cuff reading is at that time.</summary>
    public int AgeS;

    /// <summary>The age at which half of the transient is left.</summary>
    public int HalfLifeS;

    /// <summary>The features at the cuff reading. One that is 0 is not used.</summary>
    public readonly int[] ReferenceQ4 = new int[Features.Count];

    /// <summary>How far arrival time may fall below its reference before no pressure is given, in 1/16 ms.</summary>
    public int BelowQ4;

    /// <summary>How far it may rise above.</summary>
    public int AboveQ4;

    /// <summary>From this systolic standard deviation on, in quarters of a mmHg, beats ask for a new reading.</summary>
    public int AskSdQ2;

    public readonly PressureTerms Sbp = new();
    public readonly PressureTerms Dbp = new();

    /// <summary>Whether a person could have these values. The device refuses the rest.</summary>
    public bool IsPlausible() =>
        ReferenceQ4[Features.Arrival] >= 50 * 16 && ReferenceQ4[Features.Arrival] <= 800 * 16
        && Dbp.LevelQ2 >= 15 * 4 && Dbp.LevelQ2 <= 200 * 4 && Sbp.LevelQ2 > Dbp.LevelQ2 && Sbp.LevelQ2 <= 300 * 4
        && Sbp.BaseSdQ2 > 0 && Dbp.BaseSdQ2 > 0 && AgeS >= 0 && HalfLifeS > 0 && BelowQ4 > 0 && AboveQ4 > 0;

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        int bit = Record.Begin(bytes, offset, RecordKind.Calibration, Size, TimeUs);
        bit = BitCursor.Write(bytes, bit, 12, Form);
        bit = BitCursor.Write(bytes, bit, 32, AgeS);
        bit = BitCursor.Write(bytes, bit, 16, HalfLifeS);
        bit = BitCursor.WriteAll(bytes, bit, 16, ReferenceQ4);
        bit = BitCursor.Write(bytes, bit, 16, BelowQ4);
        bit = BitCursor.Write(bytes, bit, 16, AboveQ4);
        bit = BitCursor.Write(bytes, bit, 16, AskSdQ2);
        Dbp.Write(bytes, Sbp.Write(bytes, bit));
        return Size;
    }

    /// <returns>False when the record at the offset is not a whole calibration of a known form.</returns>
    public bool TryRead(byte[] bytes, int offset)
    {
        if (!Record.TryOpen(bytes, offset, RecordKind.Calibration, Size, out int bit, out long timeUs) || BitCursor.Read(bytes, ref bit, 12) != Form)
        {
            return false;
        }

        TimeUs = timeUs;
        AgeS = BitCursor.Read(bytes, ref bit, 32);
        HalfLifeS = BitCursor.Read(bytes, ref bit, 16);
        BitCursor.ReadAllSigned(bytes, ref bit, 16, ReferenceQ4);
        BelowQ4 = BitCursor.Read(bytes, ref bit, 16);
        AboveQ4 = BitCursor.Read(bytes, ref bit, 16);
        AskSdQ2 = BitCursor.Read(bytes, ref bit, 16);
        Sbp.Read(bytes, ref bit);
        Dbp.Read(bytes, ref bit);
        return true;
    }
}
