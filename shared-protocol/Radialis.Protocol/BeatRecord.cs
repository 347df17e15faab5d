namespace Radialis.Protocol;

/// <summary>
/// One heartbeat. A measurement of 0 means unknown. Pressures are Q2: quarters of a mmHg.
/// Instances are mutable so that the device can reuse one.
/// </summary>
public sealed class BeatRecord
{
    public const int Size = 24;
    public const int HeightStepCm = 3;

    // The stored fields' widths, in their order. The span and the level are the two that a force pulse uses otherwise.
    private const int IntervalBits = 14;
    private const int FootBits = 13;
    private const int SbpBits = 11;
    private const int DbpBits = 10;
    private const int SbpSdBits = 7;
    private const int DbpSdBits = 6;
    private const int QualityBits = 7;
    private const int FlagsBits = 15;
    private const int SourcesBits = 2;
    private const int ArmBits = 2;
    private const int HeightBits = 6;
    private const int RiseBits = 7;
    private const int CrestBits = 8;
    private const int SpanBits = 8;
    private const int LevelBits = 8;
    private const int ForceAmplitudeBits = 8;
    private const int ForceMeanBits = 5;
    private const int ForceNotchBits = 5;

    // Neighbouring fields that are put together before they are written.
    private const int TimesBits = IntervalBits + FootBits;
    private const int PressuresBits = SbpBits + DbpBits;
    private const int TrustBits = SbpSdBits + DbpSdBits + QualityBits;
    private const int ContextBits = FlagsBits + SourcesBits + ArmBits + HeightBits;
    private const int ShapeBits = RiseBits + CrestBits + SpanBits + LevelBits;
    private const int ForceBits = ForceAmplitudeBits + ForceMeanBits + ForceNotchBits;

    private const int IntervalStepUs = 250;
    private const int FootStepUs = 100;
    private const int RiseStepUs = 2000;
    private const int CrestStepUs = 2000;
    private const int SpanStepUs = 4000;

    private const int QualityMask = (1 << QualityBits) - 1;
    private const int FlagsMask = (1 << FlagsBits) - 1;
    private const int SourcesMask = (1 << SourcesBits) - 1;
    private const int ArmMask = (1 << ArmBits) - 1;
    private const int HeightMask = (1 << HeightBits) - 1;
    private const int LevelMask = (1 << LevelBits) - 1;
    private const int ForceNotchMask = (1 << ForceNotchBits) - 1;

    // A standard deviation is stored in halves of a mmHg.
    private const int MostSbpSdQ1 = (1 << SbpSdBits) - 1;
    private const int MostDbpSdQ1 = (1 << DbpSdBits) - 1;
    private const int MostHeightSteps = (1 << (HeightBits - 1)) - 1;
    private const int MostMeanSteps = (1 << ForceMeanBits) - 1;

    // The force pulse's mean is stored less this.
    private const int LeastMeanQ6 = 12;

    /// <summary>Time since boot of the R peak, or of the pulse's foot when there is none.</summary>
    public long TimeUs;

    /// <summary>From the previous R peak, or from the previous foot when there is no R peak.</summary>
    public int IntervalUs;

    /// <summary>
    /// From the R peak to the pulse's foot. It is an arrival time only if <see cref="HasArrivalTime"/>.
    /// </summary>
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

    /// <summary>
    /// The pulse's mean above that of the last few seconds, in 64ths of its height. Only with
    /// <see cref="BeatFlags.ForcePulse"/>.
    /// </summary>
    public int ForceLevelQ6;

    /// <summary>Whether both the R peak and the pulse were found, and neither may be noise.</summary>
    public bool HasArrivalTime()
    {
        BeatFlags flags = Flags;
        BeatFlags pulseNoise = (flags & BeatFlags.ForcePulse) != 0 ? BeatFlags.ForceNoise : BeatFlags.PpgNoise;
        return FootUs != 0 && (flags & (BeatFlags.EcgNoise | pulseNoise)) == 0;
    }

    /// <summary>Whether there is a force pulse that is not noise.</summary>
    public bool HasForce() => ForceAmplitudeLog != 0 && (Flags & BeatFlags.ForceNoise) == 0;

    /// <summary>
    /// The mean of the force pulse where that was used, and otherwise a third of the way from DBP to SBP.
    /// </summary>
    public int MapQ2() =>
        (Sources & PressureSources.Force) != 0 && ForceMeanQ6 != 0
            ? DbpQ2 + (((SbpQ2 - DbpQ2) * ForceMeanQ6 + 32) >> 6)
            : (SbpQ2 + 2 * DbpQ2 + 1) / 3;

    /// <summary>
    /// Rounds the measurements as writing does, so that what is estimated from them can be estimated again from the
    /// log.
    /// </summary>
    public void Round()
    {
        TimeUs = (TimeUs + Record.TimeStepUs / 2) / Record.TimeStepUs * Record.TimeStepUs;
        IntervalUs = Record.Steps(IntervalUs, IntervalStepUs, IntervalBits) * IntervalStepUs;
        FootUs = Record.Steps(FootUs, FootStepUs, FootBits) * FootStepUs;
        RiseUs = Record.Steps(RiseUs, RiseStepUs, RiseBits) * RiseStepUs;
        CrestUs = Record.Steps(CrestUs, CrestStepUs, CrestBits) * CrestStepUs;
        WidthUs = Record.Steps(WidthUs, SpanStepUs, SpanBits) * SpanStepUs;
        HeightCm = HeightSteps() * HeightStepCm;
        ForceMeanQ6 = ForceMeanQ6 == 0 ? 0 : MeanSteps() + LeastMeanQ6;
    }

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        // The fields are gathered into three words, each group from its last field to its first. That saves 2,000 units
        // a second over writing them one by one, as PlainEncoding.Beat does in the tests.
        int bit = Record.Begin(bytes, offset, RecordKind.Beat, Size, TimeUs);

        int times = Record.Steps(FootUs, FootStepUs, FootBits);
        times = (times << IntervalBits) + Record.Steps(IntervalUs, IntervalStepUs, IntervalBits);
        int pressures = Record.Steps(DbpQ2, 1, DbpBits);
        pressures = (pressures << SbpBits) + Record.Steps(SbpQ2, 1, SbpBits);
        bit = BitCursor.Write(bytes, bit, TimesBits + PressuresBits, times + ((long)pressures << TimesBits));

        // Uncertainty saturates: too large to hold must not read as unknown.
        int trust = Quality & QualityMask;
        trust = (trust << DbpSdBits) + (DbpSdQ2 < 2 * MostDbpSdQ1 ? (DbpSdQ2 + 1) >> 1 : MostDbpSdQ1);
        trust = (trust << SbpSdBits) + (SbpSdQ2 < 2 * MostSbpSdQ1 ? (SbpSdQ2 + 1) >> 1 : MostSbpSdQ1);
        int context = HeightSteps() & HeightMask;
        context = (context << ArmBits) + ((int)Arm & ArmMask);
        context = (context << SourcesBits) + ((int)Sources & SourcesMask);
        context = (context << FlagsBits) + ((int)Flags & FlagsMask);
        bit = BitCursor.Write(bytes, bit, TrustBits + ContextBits, trust + ((long)context << TrustBits));

        // A force pulse has no width or light level, and its own two measurements take their places.
        bool byForce = (Flags & BeatFlags.ForcePulse) != 0;
        int shape = byForce ? ForceLevelQ6 & LevelMask : Record.Steps(AmplitudeLog, 1, LevelBits);
        shape = (shape << SpanBits) + Record.Steps(byForce ? NotchUs : WidthUs, SpanStepUs, SpanBits);
        shape = (shape << CrestBits) + Record.Steps(CrestUs, CrestStepUs, CrestBits);
        shape = (shape << RiseBits) + Record.Steps(RiseUs, RiseStepUs, RiseBits);
        int force = ForceNotchQ5 & ForceNotchMask;
        force = (force << ForceMeanBits) + MeanSteps();
        force = (force << ForceAmplitudeBits) + Record.Steps(ForceAmplitudeLog, 1, ForceAmplitudeBits);
        BitCursor.Write(bytes, bit, ShapeBits + ForceBits, shape + ((long)force << ShapeBits));
        return Size;
    }

    /// <returns>False when the record at the offset is not a whole beat.</returns>
    public bool TryRead(byte[] bytes, int offset)
    {
        if (!Record.TryOpen(bytes, offset, RecordKind.Beat, Size, out int bit, out TimeUs))
        {
            return false;
        }

        IntervalUs = BitCursor.Read(bytes, ref bit, IntervalBits) * IntervalStepUs;
        FootUs = BitCursor.Read(bytes, ref bit, FootBits) * FootStepUs;
        SbpQ2 = BitCursor.Read(bytes, ref bit, SbpBits);
        DbpQ2 = BitCursor.Read(bytes, ref bit, DbpBits);
        SbpSdQ2 = BitCursor.Read(bytes, ref bit, SbpSdBits) * 2;
        DbpSdQ2 = BitCursor.Read(bytes, ref bit, DbpSdBits) * 2;
        Quality = BitCursor.Read(bytes, ref bit, QualityBits);
        Flags = (BeatFlags)BitCursor.Read(bytes, ref bit, FlagsBits);
        Sources = (PressureSources)BitCursor.Read(bytes, ref bit, SourcesBits);
        Arm = (ArmPosition)BitCursor.Read(bytes, ref bit, ArmBits);
        HeightCm = BitCursor.ReadSigned(bytes, ref bit, HeightBits) * HeightStepCm;
        RiseUs = BitCursor.Read(bytes, ref bit, RiseBits) * RiseStepUs;
        CrestUs = BitCursor.Read(bytes, ref bit, CrestBits) * CrestStepUs;

        bool byForce = (Flags & BeatFlags.ForcePulse) != 0;
        int spanUs = BitCursor.Read(bytes, ref bit, SpanBits) * SpanStepUs;
        int level = BitCursor.ReadSigned(bytes, ref bit, LevelBits);
        WidthUs = byForce ? 0 : spanUs;
        NotchUs = byForce ? spanUs : 0;
        AmplitudeLog = byForce ? 0 : level & LevelMask;
        ForceLevelQ6 = byForce ? level : 0;

        ForceAmplitudeLog = BitCursor.Read(bytes, ref bit, ForceAmplitudeBits);
        int meanSteps = BitCursor.Read(bytes, ref bit, ForceMeanBits);
        ForceMeanQ6 = meanSteps == 0 ? 0 : meanSteps + LeastMeanQ6;
        ForceNotchQ5 = BitCursor.Read(bytes, ref bit, ForceNotchBits);
        return true;
    }

    /// <summary>The nearest step that can be stored.</summary>
    private int HeightSteps()
    {
        int heightCm = HeightCm;
        int steps = (heightCm < 0 ? heightCm - 1 : heightCm + 1) / HeightStepCm;
        if (steps < -MostHeightSteps)
        {
            return -MostHeightSteps;
        }

        return steps > MostHeightSteps ? MostHeightSteps : steps;
    }

    /// <summary>0 is kept for an unknown mean.</summary>
    private int MeanSteps() =>
        ForceMeanQ6 switch
        {
            0 => 0,
            <= LeastMeanQ6 => 1,
            > LeastMeanQ6 + MostMeanSteps => MostMeanSteps,
            _ => ForceMeanQ6 - LeastMeanQ6,
        };
}
