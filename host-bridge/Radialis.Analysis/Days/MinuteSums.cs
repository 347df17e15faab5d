using System.Runtime.InteropServices;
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
/// What one minute's beats add up to. Stores hold these as they lie in memory, so the layout is part of the store's format.
/// A minute has at most 300 beats, which no sum outgrows.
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
    public ushort Valued;
    public ushort Intervals;
    public ushort Steps;
    public ushort Moving;
    public ushort NoEcg;
    public ushort NoPulse;
    public ushort Uncalibrated;
    public ushort Heights;
    public ushort Above;
    public ushort Below;
    public short HeightCm;

    /// <summary>The last beat's interval in ¼ ms, or 0 unless it was normal.</summary>
    public ushort LastNormalQ2;

    public readonly bool HasPressure => Valued >= FewestBeats;

    public readonly double? Sbp => HasPressure ? SbpQ2 / 4.0 / Valued : null;

    public readonly double? Dbp => HasPressure ? DbpQ2 / 4.0 / Valued : null;

    public readonly double? SbpSd => HasPressure ? SbpSdQ2 / 4.0 / Valued : null;

    public readonly double? DbpSd => HasPressure ? DbpSdQ2 / 4.0 / Valued : null;

    public readonly double? HeartRate => Intervals >= FewestBeats ? 60_000.0 * Intervals / IntervalMs : null;

    public readonly double? MeanHeightCm => Heights > 0 ? (double)HeightCm / Heights : null;

    public readonly ArmPosition Arm =>
        Heights == 0 ? ArmPosition.Unknown
        : 2 * Above > Heights ? ArmPosition.Above
        : 2 * Below > Heights ? ArmPosition.Below
        : ArmPosition.Heart;

    /// <summary>The commonest cause among the beats without a pressure.</summary>
    public readonly GapReason Reason =>
        HasPressure ? GapReason.None
        : Beats == 0 ? GapReason.NotWorn
        : Math.Max(Math.Max(Moving, Uncalibrated), Math.Max(NoEcg, NoPulse)) switch
        {
            var most when 3 * most < Beats - Valued || most == 0 => GapReason.PoorSignal,
            var most when most == Moving => GapReason.Moving,
            var most when most == NoEcg => GapReason.NoEcg,
            var most when most == NoPulse => GapReason.NoPulse,
            _ => GapReason.Uncalibrated,
        };

    public void Add(BeatRecord beat)
    {
        static ushort One(bool counts) => counts ? (ushort)1 : (ushort)0;
        (bool valued, bool moving, bool placed) = (
            beat.SbpQ2 != 0,
            (beat.Flags & BeatFlags.Moving) != 0,
            beat.Arm != ArmPosition.Unknown
        );
        (SbpQ2, DbpQ2, SbpSdQ2, DbpSdQ2) = (
            SbpQ2 + beat.SbpQ2,
            DbpQ2 + beat.DbpQ2,
            SbpSdQ2 + beat.SbpSdQ2,
            DbpSdQ2 + beat.DbpSdQ2
        );
        Beats++;
        Valued += One(valued);
        Moving += One(moving);
        NoEcg += One(!valued && !moving && (beat.Flags & (BeatFlags.NoRPeak | BeatFlags.EcgNoise)) != 0);
        NoPulse += One(!valued && !moving && (beat.Flags & (BeatFlags.NoPulse | BeatFlags.PpgNoise)) != 0);
        Uncalibrated += One((beat.Flags & BeatFlags.Uncalibrated) != 0);
        Heights += One(placed);
        Above += One(beat.Arm == ArmPosition.Above);
        Below += One(beat.Arm == ArmPosition.Below);
        HeightCm += (short)(placed ? beat.HeightCm : 0);
        Intervals += One(beat.IntervalUs != 0);
        IntervalMs += (beat.IntervalUs + 500) / 1000;

        ushort normalQ2 = (ushort)((beat.Flags & NotNormal) == 0 ? beat.IntervalUs / 250 : 0);
        if (normalQ2 != 0 && LastNormalQ2 != 0)
        {
            Steps++;
            StepSquares += (normalQ2 - LastNormalQ2) * (normalQ2 - LastNormalQ2) / 16f;
        }

        LastNormalQ2 = normalQ2;
    }
}

/// <summary>A minute's sums, and its start in seconds since 1970.</summary>
internal readonly record struct Minute(double StartS, MinuteSums Sums);
