namespace Radialis.Protocol;

/// <summary>
/// Everything the device needs to turn a beat's <see cref="Features"/> into pressure. The bridge sends one, and the
/// device logs it.
/// </summary>
public sealed class CalibrationRecord
{
    public const int Size = 125;

    // The one form so far, which every model is put into.
    private const int Form = 1;

    // The header, the time, the form and the age come before this.
    private const int TermsAt = 12;

    private const int ShortestArrivalMs = 40;
    private const int LongestArrivalMs = 800;
    private const int LowestDbpMmHg = 15;
    private const int HighestDbpMmHg = 200;
    private const int HighestSbpMmHg = 300;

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

    /// <summary>Whether the reference arrival time was the force pulse's and not the finger's.</summary>
    public bool ArrivalByForce;

    /// <summary>The wrist above the heart at the cuff reading.</summary>
    public int HeightCm;

    /// <summary>What a cm of height adds to arrival time, in 1/4096 ms.</summary>
    public int HeightSlopeQ12;

    /// <summary>What a cm² adds, in 2^−20 ms.</summary>
    public int HeightCurveQ20;

    /// <summary>How far that correction may be wrong, in percent.</summary>
    public int HeightSdPercent;

    /// <summary>
    /// <see cref="BeatRecord.ForceAmplitudeLog"/> at the cuff reading, times 16. With 0 the force sensor is not used.
    /// </summary>
    public int ForceAmplitudeLogQ4;

    /// <summary><see cref="BeatRecord.ForceMeanQ6"/> at the cuff reading.</summary>
    public int ForceMeanQ6;

    public readonly PressureTerms Sbp = new();
    public readonly PressureTerms Dbp = new();

    /// <summary>
    /// Tells one written calibration from another. It leaves out the time and the age, which move on, and is never 0.
    /// </summary>
    public static int ChecksumAt(byte[] bytes, int offset) =>
        Crc32.Compute(bytes, offset + TermsAt, Size - TermsAt) | 1;

    /// <summary>Whether a person could have these values. The device refuses the rest.</summary>
    public bool IsPlausible() =>
        HasPlausibleReference()
        && HasPlausibleLevels()
        && Sbp.BaseSdQ2 > 0
        && Dbp.BaseSdQ2 > 0
        && AgeS >= 0
        && HalfLifeS > 0
        && BelowQ4 > 0
        && AboveQ4 > 0;

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        int bit = Record.Begin(bytes, offset, RecordKind.Calibration, Size, TimeUs);
        bit = BitCursor.Write(bytes, bit, 14, Form);
        bit = BitCursor.Write(bytes, bit, 32, AgeS);
        bit = BitCursor.Write(bytes, bit, 16, HalfLifeS);
        bit = BitCursor.WriteAll(bytes, bit, 16, ReferenceQ4);
        bit = BitCursor.Write(bytes, bit, 16, BelowQ4);
        bit = BitCursor.Write(bytes, bit, 16, AboveQ4);
        bit = BitCursor.Write(bytes, bit, 16, AskSdQ2);
        bit = BitCursor.Write(bytes, bit, 8, ArrivalByForce ? 1 : 0);
        bit = BitCursor.Write(bytes, bit, 8, HeightCm);
        bit = BitCursor.Write(bytes, bit, 16, HeightSlopeQ12);
        bit = BitCursor.Write(bytes, bit, 16, HeightCurveQ20);
        bit = BitCursor.Write(bytes, bit, 8, HeightSdPercent);
        bit = BitCursor.Write(bytes, bit, 16, ForceAmplitudeLogQ4);
        bit = BitCursor.Write(bytes, bit, 16, ForceMeanQ6);
        bit = Sbp.Write(bytes, bit);
        Dbp.Write(bytes, bit);
        return Size;
    }

    /// <returns>False when the record at the offset is not a whole calibration of a known form.</returns>
    public bool TryRead(byte[] bytes, int offset)
    {
        if (!Record.TryOpen(bytes, offset, RecordKind.Calibration, Size, out int bit, out long timeUs))
        {
            return false;
        }

        if (BitCursor.Read(bytes, ref bit, 14) != Form)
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
        ArrivalByForce = (BitCursor.Read(bytes, ref bit, 8) & 1) != 0;
        HeightCm = BitCursor.ReadSigned(bytes, ref bit, 8);
        HeightSlopeQ12 = BitCursor.ReadSigned(bytes, ref bit, 16);
        HeightCurveQ20 = BitCursor.ReadSigned(bytes, ref bit, 16);
        HeightSdPercent = BitCursor.Read(bytes, ref bit, 8);
        ForceAmplitudeLogQ4 = BitCursor.Read(bytes, ref bit, 16);
        ForceMeanQ6 = BitCursor.Read(bytes, ref bit, 16) & 63;
        Sbp.Read(bytes, ref bit);
        Dbp.Read(bytes, ref bit);
        return true;
    }

    // With no arrival time, the force pulse is all there is to estimate from.
    private bool HasPlausibleReference()
    {
        int arrivalQ4 = ReferenceQ4[Features.Arrival];
        if (arrivalQ4 == 0)
        {
            return ForceAmplitudeLogQ4 != 0;
        }

        return arrivalQ4 >= ShortestArrivalMs * 16 && arrivalQ4 <= LongestArrivalMs * 16;
    }

    private bool HasPlausibleLevels() =>
        Dbp.LevelQ2 >= LowestDbpMmHg * 4
        && Dbp.LevelQ2 <= HighestDbpMmHg * 4
        && Sbp.LevelQ2 > Dbp.LevelQ2
        && Sbp.LevelQ2 <= HighestSbpMmHg * 4;
}
