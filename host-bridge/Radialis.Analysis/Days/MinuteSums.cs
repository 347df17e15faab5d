using System.Runtime.InteropServices;
using Radialis.Analysis.Hindsight;
using Radialis.Protocol;

namespace Radialis.Analysis.Days;

/// <summary>Why a minute has no pressure.</summary>
internal enum GapReason
{
    None,
    NotWorn,
    Moving,
    NoEcg,
    NoPulse,
    Uncalibrated,
    PoorSignal,
}

/// <summary>
/// What one minute's beats add up to. Stores hold these as they lie in memory, so the layout is part of the store's
/// format. A minute has at most 300 beats, which no sum outgrows.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal struct MinuteSums
{
    /// <summary>Fewer pressures than this are too few to stand for a minute.</summary>
    public const int FewestBeats = 10;

    private const BeatFlags NotNormal =
        BeatFlags.Irregular | BeatFlags.Gap | BeatFlags.NoRPeak | BeatFlags.EcgNoise | BeatFlags.Moving;

    public int SbpQ2;
    public int DbpQ2;
    public int SbpSdQ2;
    public int DbpSdQ2;
    public int IntervalMs;

    /// <summary>Of the differences between successive normal intervals, in ms².</summary>
    public float StepSquares;
    public ushort Beats;

    /// <summary>How many beats had a pressure.</summary>
    public ushort BeatsWithPressure;

    /// <summary>How many had an interval.</summary>
    public ushort Intervals;

    /// <summary>How many differences are in <see cref="StepSquares"/>.</summary>
    public ushort Steps;

    // How many beats had each cause for giving no pressure.
    public ushort Moving;
    public ushort NoEcg;
    public ushort NoPulse;
    public ushort Uncalibrated;

    // How many beats had a known arm position; how many were above and below the heart; and the sum of their heights.
    public ushort Heights;
    public ushort Above;
    public ushort Below;
    public short HeightSumCm;

    /// <summary>The last beat's interval in ¼ ms, or 0 unless it was normal.</summary>
    public ushort LastNormalQ2;

    public readonly bool HasPressure => BeatsWithPressure >= FewestBeats;

    public readonly double? Sbp => MeanMmHg(SbpQ2);

    public readonly double? Dbp => MeanMmHg(DbpQ2);

    public readonly double? SbpSd => MeanMmHg(SbpSdQ2);

    public readonly double? DbpSd => MeanMmHg(DbpSdQ2);

    public readonly double? HeartRate => Intervals >= FewestBeats ? 60_000.0 * Intervals / IntervalMs : null;

    public readonly double? MeanHeightCm => Heights > 0 ? (double)HeightSumCm / Heights : null;

    /// <summary>Above or below the heart if it was for most of the beats, and otherwise at it.</summary>
    public readonly ArmPosition Arm
    {
        get
        {
            if (Heights == 0)
            {
                return ArmPosition.Unknown;
            }

            if (2 * Above > Heights)
            {
                return ArmPosition.Above;
            }

            return 2 * Below > Heights ? ArmPosition.Below : ArmPosition.Heart;
        }
    }

    /// <summary>The commonest cause among the beats without a pressure, if it explains a third of them.</summary>
    public readonly GapReason Reason
    {
        get
        {
            if (HasPressure)
            {
                return GapReason.None;
            }

            if (Beats == 0)
            {
                return GapReason.NotWorn;
            }

            int commonest = Math.Max(Math.Max(Moving, Uncalibrated), Math.Max(NoEcg, NoPulse));
            int withoutPressure = Beats - BeatsWithPressure;
            return commonest switch
            {
                0 => GapReason.PoorSignal,
                _ when 3 * commonest < withoutPressure => GapReason.PoorSignal,
                _ when commonest == Moving => GapReason.Moving,
                _ when commonest == NoEcg => GapReason.NoEcg,
                _ when commonest == NoPulse => GapReason.NoPulse,
                _ => GapReason.Uncalibrated,
            };
        }
    }

    public void Add(BeatRecord beat)
    {
        Beats++;
        AddPressure(beat);
        AddGapCauses(beat);
        AddArm(beat);
        AddInterval(beat);
    }

    /// <summary>Puts another pressure, or the lack of one, in place of what the device gave.</summary>
    public void ReplacePressure(in HindsightPressure pressure, int beats)
    {
        BeatsWithPressure = (ushort)(pressure.Sources == PressureSources.None ? 0 : beats);
        Uncalibrated = (ushort)((pressure.Flags & BeatFlags.Uncalibrated) == 0 ? 0 : beats);
        SbpQ2 = beats * pressure.SbpQ2;
        DbpQ2 = beats * pressure.DbpQ2;
        SbpSdQ2 = beats * pressure.SbpSdQ2;
        DbpSdQ2 = beats * pressure.DbpSdQ2;
    }

    private static ushort OneIf(bool counts) => counts ? (ushort)1 : (ushort)0;

    private readonly double? MeanMmHg(int sumQ2) => HasPressure ? sumQ2 / 4.0 / BeatsWithPressure : null;

    private void AddPressure(BeatRecord beat)
    {
        BeatsWithPressure += OneIf(beat.SbpQ2 != 0);
        SbpQ2 += beat.SbpQ2;
        DbpQ2 += beat.DbpQ2;
        SbpSdQ2 += beat.SbpSdQ2;
        DbpSdQ2 += beat.DbpSdQ2;
    }

    private void AddGapCauses(BeatRecord beat)
    {
        bool isMoving = (beat.Flags & BeatFlags.Moving) != 0;
        Moving += OneIf(isMoving);
        Uncalibrated += OneIf((beat.Flags & BeatFlags.Uncalibrated) != 0);
        if (beat.SbpQ2 == 0 && !isMoving)
        {
            NoEcg += OneIf((beat.Flags & (BeatFlags.NoRPeak | BeatFlags.EcgNoise)) != 0);
            NoPulse += OneIf((beat.Flags & (BeatFlags.NoPulse | BeatFlags.PpgNoise)) != 0);
        }
    }

    private void AddArm(BeatRecord beat)
    {
        if (beat.Arm != ArmPosition.Unknown)
        {
            Heights++;
            Above += OneIf(beat.Arm == ArmPosition.Above);
            Below += OneIf(beat.Arm == ArmPosition.Below);
            HeightSumCm += (short)beat.HeightCm;
        }
    }

    private void AddInterval(BeatRecord beat)
    {
        Intervals += OneIf(beat.IntervalUs != 0);
        IntervalMs += (beat.IntervalUs + 500) / 1000;

        bool isNormal = (beat.Flags & NotNormal) == 0;
        ushort normalQ2 = (ushort)(isNormal ? beat.IntervalUs / 250 : 0);
        if (normalQ2 != 0 && LastNormalQ2 != 0)
        {
            int stepQ2 = normalQ2 - LastNormalQ2;
            Steps++;
            StepSquares += stepQ2 * stepQ2 / 16f;
        }

        LastNormalQ2 = normalQ2;
    }
}

/// <summary>A minute's sums, and its start in seconds since 1970.</summary>
internal readonly record struct Minute(double StartS, MinuteSums Sums)
{
    public const double LengthS = 60;
}
