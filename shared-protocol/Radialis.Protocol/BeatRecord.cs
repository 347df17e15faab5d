namespace Radialis.Protocol;

/// <summary>
/// One heartbeat. A measurement of 0 means unknown. Pressures are Q2: quarters of a mmHg.
/// Instances are mutable so that the device can reuse one.
/// </summary>
public sealed class BeatRecord
{
    public const int Size = 24;
    public const int HeightStepCm = 3;

    // The mean's share is stored less this, in five bits.
    private const int LeastMeanQ6 = 12;

    /// <summary>Time since boot of the R peak, or of the pulse's foot when there is none.</summary>
    public long TimeUs;

    /// <summary>From the previous R peak, or from the previous foot when there is no R peak.</summary>
    public int IntervalUs;

    /// <summary>From the R peak to the pulse's foot. It is an arrival time only if <see cref="HasArrivalTime"/>.</summary>
    public int FootUs;

    public int SbpQ2;
    public int DbpQ2;

    /// <summary>The standard deviation expected of the systolic error.</summary>
    public int SbpSdQ2;

    /// <summary>The standard deviation expected of the diastolic error.</summary>
    public int DbpSdQ2;

    /// <summary>How closely the beat resembles its neighbours, from 0 to 100.</summary>
    public int Quality;

    public BeatFlags Flags;
    public PressureSources Sources;
    public ArmPosition Arm;

    /// <summary>The wrist above the heart. It means nothing while <see cref="Arm"/> is unknown.</summary>
    public int HeightCm;

    /// <summary>From the foot to the steepest rise.</summary>
    public int RiseUs;

    /// <summary>From the foot to the peak.</summary>
    public int CrestUs;

    /// <summary>The PPG pulse's width at half its height.</summary>
    public int WidthUs;

    /// <summary>12 × log2 of the PPG pulse's height in millionths of the light level.</summary>
    public int AmplitudeLog;

    /// <summary>32 × log2 of the force pulse's height, in steps of 4 counts (about 10 µT).</summary>
    public int ForceAmplitudeLog;

    /// <summary>The force pulse's mean above its onset, in 64ths of its height.</summary>
    public int ForceMeanQ6;

    /// <summary>Its incisura above its onset, in 32nds of its height.</summary>
    public int ForceNotchQ5;

    /// <summary>From the foot to the incisura. Only with <see cref="BeatFlags.ForcePulse"/>.</summary>
    public int NotchUs;

    /// <summary>The pulse's mean above that of the last few seconds, in 64ths of its height. Only with <see cref="BeatFlags.ForcePulse"/>.</summary>
    public int ForceLevelQ6;

    /// <summary>Whether both the R peak and the pulse were found, and neither may be noise.</summary>
    public bool HasArrivalTime() =>
        FootUs != 0
        && (
            Flags
            & (BeatFlags.EcgNoise | ((Flags & BeatFlags.ForcePulse) != 0 ? BeatFlags.ForceNoise : BeatFlags.PpgNoise))
        ) == 0;

    /// <summary>Whether there is a force pulse that is not noise.</summary>
    public bool HasForce() => ForceAmplitudeLog != 0 && (Flags & BeatFlags.ForceNoise) == 0;

    /// <summary>The mean of the force pulse where that was used, and otherwise a third of the way from DBP to SBP.</summary>
    public int MapQ2() =>
        (Sources & PressureSources.Force) != 0 && ForceMeanQ6 != 0
            ? DbpQ2 + (((SbpQ2 - DbpQ2) * ForceMeanQ6 + 32) >> 6)
            : (SbpQ2 + 2 * DbpQ2 + 1) / 3;

    /// <summary>Rounds the measurements as writing does, so that what is estimated from them can be estimated again from the log.</summary>
    public void Round()
    {
        TimeUs = (TimeUs + Record.TimeStepUs / 2) / Record.TimeStepUs * Record.TimeStepUs;
        IntervalUs = Record.Steps(IntervalUs, 250, 14) * 250;
        FootUs = Record.Steps(FootUs, 100, 13) * 100;
        RiseUs = Record.Steps(RiseUs, 2000, 7) * 2000;
        CrestUs = Record.Steps(CrestUs, 2000, 8) * 2000;
        WidthUs = Record.Steps(WidthUs, 4000, 8) * 4000;
        HeightCm = HeightSteps() * HeightStepCm;
        ForceMeanQ6 = ForceMeanQ6 == 0 ? 0 : MeanSteps() + LeastMeanQ6;
    }

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        // Fields are gathered, last first, into three words, which is far quicker than writing each.
        // Uncertainty saturates: too large to hold must not read as unknown.
        int bit = Record.Begin(bytes, offset, RecordKind.Beat, Size, TimeUs);
        long word =
            ((long)Record.Steps(DbpQ2, 1, 10) << 38)
            + ((long)Record.Steps(SbpQ2, 1, 11) << 27)
            + (Record.Steps(FootUs, 100, 13) << 14)
            + Record.Steps(IntervalUs, 250, 14);
        bit = BitCursor.Write(bytes, bit, 48, word);

        int pose = ((HeightSteps() & 63) << 4) + (((int)Arm & 3) << 2) + ((int)Sources & 3);
        int trust =
            ((Quality & 127) << 13)
            + ((DbpSdQ2 < 126 ? (DbpSdQ2 + 1) >> 1 : 63) << 7)
            + (SbpSdQ2 < 254 ? (SbpSdQ2 + 1) >> 1 : 127);
        bit = BitCursor.Write(bytes, bit, 45, ((((long)pose << 15) + ((int)Flags & 0x7FFF)) << 20) + trust);

        // A force pulse has no width or light level, and its own two measurements take their places.
        int shape =
            (Flags & BeatFlags.ForcePulse) == 0
                ? (Record.Steps(AmplitudeLog, 1, 8) << 8) + Record.Steps(WidthUs, 4000, 8)
                : ((ForceLevelQ6 & 255) << 8) + Record.Steps(NotchUs, 4000, 8);
        int force = ((ForceNotchQ5 & 31) << 13) + (MeanSteps() << 8) + Record.Steps(ForceAmplitudeLog, 1, 8);
        BitCursor.Write(
            bytes,
            bit,
            49,
            ((long)force << 31) + (shape << 15) + (Record.Steps(CrestUs, 2000, 8) << 7) + Record.Steps(RiseUs, 2000, 7)
        );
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
        SbpSdQ2 = BitCursor.Read(bytes, ref bit, 7) * 2;
        DbpSdQ2 = BitCursor.Read(bytes, ref bit, 6) * 2;
        Quality = BitCursor.Read(bytes, ref bit, 7);
        Flags = (BeatFlags)BitCursor.Read(bytes, ref bit, 15);
        Sources = (PressureSources)BitCursor.Read(bytes, ref bit, 2);
        Arm = (ArmPosition)BitCursor.Read(bytes, ref bit, 2);
        HeightCm = BitCursor.ReadSigned(bytes, ref bit, 6) * HeightStepCm;
        RiseUs = BitCursor.Read(bytes, ref bit, 7) * 2000;
        CrestUs = BitCursor.Read(bytes, ref bit, 8) * 2000;

        bool byForce = (Flags & BeatFlags.ForcePulse) != 0;
        int spanUs = BitCursor.Read(bytes, ref bit, 8) * 4000;
        int level = BitCursor.ReadSigned(bytes, ref bit, 8);
        WidthUs = byForce ? 0 : spanUs;
        NotchUs = byForce ? spanUs : 0;
        AmplitudeLog = byForce ? 0 : level & 255;
        ForceLevelQ6 = byForce ? level : 0;

        ForceAmplitudeLog = BitCursor.Read(bytes, ref bit, 8);
        int meanSteps = BitCursor.Read(bytes, ref bit, 5);
        ForceMeanQ6 = meanSteps == 0 ? 0 : meanSteps + LeastMeanQ6;
        ForceNotchQ5 = BitCursor.Read(bytes, ref bit, 5);
        return true;
    }

    private int HeightSteps()
    {
        int steps = (HeightCm + (HeightCm < 0 ? -1 : 1)) / HeightStepCm;
        return steps < -31 ? -31
            : steps > 31 ? 31
            : steps;
    }

    private int MeanSteps() =>
        ForceMeanQ6 == 0 ? 0
        : ForceMeanQ6 <= LeastMeanQ6 ? 1
        : ForceMeanQ6 > LeastMeanQ6 + 31 ? 31
        : ForceMeanQ6 - LeastMeanQ6;
}
