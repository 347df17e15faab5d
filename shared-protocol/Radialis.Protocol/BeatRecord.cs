namespace Radialis.Protocol;

/// <summary>
/// One heartbeat. A measurement of 0 means unknown. Pressures are Q2: quarters of a mmHg.
/// Instances are mutable so that the device can reuse one.
/// </summary>
public sealed class BeatRecord
{
    public const int Size = 22;

    /// <summary>Time since boot of the R peak, or of the pulse's foot when there is none.</summary>
    public long TimeUs;

    /// <summary>From the previous R peak, or from the previous foot when there is no R peak.</summary>
    public int IntervalUs;

    /// <summary>From the R peak to the pulse's foot. It is an arrival time only if <see cref="HasArrivalTime"/>.</summary>
    public int FootUs;

    public int SbpQ2;
    public int DbpQ2;
    public int MapQ2;

    /// <summary>The standard deviation expected of the systolic error.</summary>
    public int SbpSdQ2;

    /// <summary>The standard deviation expected of the diastolic error.</summary>
    public int DbpSdQ2;

    /// <summary>How closely the beat resembles its neighbours, from 0 to 100.</summary>
    public int Quality;

    public BeatFlags Flags;
    public ArmPosition Arm;

    /// <summary>From the foot to the steepest rise.</summary>
    public int RiseUs;

    /// <summary>From the foot to the peak.</summary>
    public int CrestUs;

    /// <summary>The pulse's width at half its height.</summary>
    public int WidthUs;

    /// <summary>12 × log2 of the pulse's height in millionths of the light level.</summary>
    public int AmplitudeLog;

    /// <summary>Whether both the R peak and the pulse were found, and neither may be noise.</summary>
    public bool HasArrivalTime() => FootUs != 0 && (Flags & (BeatFlags.EcgNoise | BeatFlags.PpgNoise)) == 0;

    /// <summary>Rounds the measurements as writing does, so that what is estimated from them can be estimated again from the log.</summary>
    public void Round()
    {
        TimeUs = (TimeUs + Record.TimeStepUs / 2) / Record.TimeStepUs * Record.TimeStepUs;
        IntervalUs = Record.Steps(IntervalUs, 250, 14) * 250;
        FootUs = Record.Steps(FootUs, 100, 13) * 100;
        RiseUs = Record.Steps(RiseUs, 2000, 7) * 2000;
        CrestUs = Record.Steps(CrestUs, 2000, 8) * 2000;
        WidthUs = Record.Steps(WidthUs, 4000, 8) * 4000;
    }

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        int bit = Record.Begin(bytes, offset, RecordKind.Beat, Size, TimeUs);
        bit = Record.WriteSteps(bytes, bit, 14, IntervalUs, 250);
        bit = Record.WriteSteps(bytes, bit, 13, FootUs, 100);
        bit = Record.WriteSteps(bytes, bit, 11, SbpQ2, 1);
        bit = Record.WriteSteps(bytes, bit, 10, DbpQ2, 1);
        bit = Record.WriteSteps(bytes, bit, 10, MapQ2, 1);

        // Uncertainty saturates: too large to hold must not read as unknown.
        bit = Record.WriteSteps(bytes, bit, 7, SbpSdQ2 < 254 ? SbpSdQ2 : 254, 2);
        bit = Record.WriteSteps(bytes, bit, 6, DbpSdQ2 < 126 ? DbpSdQ2 : 126, 2);
        bit = BitCursor.Write(bytes, bit, 7, Quality);
        bit = BitCursor.Write(bytes, bit, 13, (int)Flags);
        bit = BitCursor.Write(bytes, bit, 2, (int)Arm);
        bit = Record.WriteSteps(bytes, bit, 7, RiseUs, 2000);
        bit = Record.WriteSteps(bytes, bit, 8, CrestUs, 2000);
        bit = Record.WriteSteps(bytes, bit, 8, WidthUs, 4000);
        Record.WriteSteps(bytes, bit, 8, AmplitudeLog, 1);
        return Size;
    }

    /// <returns>False when the record at the offset is not a whole beat.</returns>
    public bool TryRead(byte[] bytes, int offset)
    {
        if (!Record.TryOpen(bytes, offset, RecordKind.Beat, Size, out int bit, out TimeUs))
        {
            return false;
        }

        IntervalUs = BitCursor.Read(bytes, ref bit, 14) * 250;
        FootUs = BitCursor.Read(bytes, ref bit, 13) * 100;
        SbpQ2 = BitCursor.Read(bytes, ref bit, 11);
        DbpQ2 = BitCursor.Read(bytes, ref bit, 10);
        MapQ2 = BitCursor.Read(bytes, ref bit, 10);
        SbpSdQ2 = BitCursor.Read(bytes, ref bit, 7) * 2;
        DbpSdQ2 = BitCursor.Read(bytes, ref bit, 6) * 2;
        Quality = BitCursor.Read(bytes, ref bit, 7);
        Flags = (BeatFlags)BitCursor.Read(bytes, ref bit, 13);
        Arm = (ArmPosition)BitCursor.Read(bytes, ref bit, 2);
        RiseUs = BitCursor.Read(bytes, ref bit, 7) * 2000;
        CrestUs = BitCursor.Read(bytes, ref bit, 8) * 2000;
        WidthUs = BitCursor.Read(bytes, ref bit, 8) * 4000;
        AmplitudeLog = BitCursor.Read(bytes, ref bit, 8);
        return true;
    }
}
