namespace Radialis.Protocol;

/// <summary>
/// The coefficients that turn arrival time into pressure. The bridge sends one, and the device logs it.
/// Q2 is quarters of a mmHg; slopes are Q12, 1/4096 mmHg per ms.
/// </summary>
public sealed class CalibrationRecord
{
    public const int Size = 23;

    /// <summary>The only model so far: pressure is linear in arrival time.</summary>
    private const int LinearModel = 1;

    /// <summary>Time since boot from which the coefficients apply. Earlier beats never use them.</summary>
    public long TimeUs;

    /// <summary>The arrival time at which pressure equals the cuff's.</summary>
    public int ArrivalUs;

    public int SbpQ2;
    public int DbpQ2;
    public int SbpSlopeQ12;
    public int DbpSlopeQ12;

    /// <summary>The standard deviation of the systolic error at the cuff's own arrival time.</summary>
    public int SbpSdQ2;

    /// <summary>The standard deviation of the diastolic error at the cuff's own arrival time.</summary>
    public int DbpSdQ2;

    /// <summary>The standard deviation of both slopes, in percent of each.</summary>
    public int SlopeSdPercent;

    /// <summary>Whether a person could have these values. The device refuses the rest.</summary>
    public bool IsPlausible() =>
        ArrivalUs >= 50_000 && ArrivalUs <= 800_000
        && DbpQ2 >= 20 * 4 && DbpQ2 <= 200 * 4 && SbpQ2 >= DbpQ2 + 5 * 4 && SbpQ2 <= 300 * 4
        && SbpSlopeQ12 <= 0 && DbpSlopeQ12 <= 0 && SbpSdQ2 > 0 && DbpSdQ2 > 0;

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        int bit = Record.Begin(bytes, offset, RecordKind.Calibration, Size, TimeUs);
        bit = BitCursor.Write(bytes, bit, 12, LinearModel);
        bit = Record.WriteSteps(bytes, bit, 16, ArrivalUs, 25);
        bit = Record.WriteSteps(bytes, bit, 16, SbpQ2, 1);
        bit = Record.WriteSteps(bytes, bit, 16, DbpQ2, 1);
        bit = BitCursor.Write(bytes, bit, 16, SbpSlopeQ12);
        bit = BitCursor.Write(bytes, bit, 16, DbpSlopeQ12);
        bit = Record.WriteSteps(bytes, bit, 16, SbpSdQ2, 1);
        bit = Record.WriteSteps(bytes, bit, 16, DbpSdQ2, 1);
        Record.WriteSteps(bytes, bit, 8, SlopeSdPercent, 1);
        return Size;
    }

    /// <returns>False when the record at the offset is not a whole calibration of a known model.</returns>
    public bool TryRead(byte[] bytes, int offset)
    {
        if (!Record.TryOpen(bytes, offset, RecordKind.Calibration, Size, out int bit, out long timeUs)
            || BitCursor.Read(bytes, ref bit, 12) != LinearModel)
        {
            return false;
        }

        TimeUs = timeUs;
        ArrivalUs = BitCursor.Read(bytes, ref bit, 16) * 25;
        SbpQ2 = BitCursor.Read(bytes, ref bit, 16);
        DbpQ2 = BitCursor.Read(bytes, ref bit, 16);
        SbpSlopeQ12 = BitCursor.ReadSigned(bytes, ref bit, 16);
        DbpSlopeQ12 = BitCursor.ReadSigned(bytes, ref bit, 16);
        SbpSdQ2 = BitCursor.Read(bytes, ref bit, 16);
        DbpSdQ2 = BitCursor.Read(bytes, ref bit, 16);
        SlopeSdPercent = BitCursor.Read(bytes, ref bit, 8);
        return true;
    }
}
