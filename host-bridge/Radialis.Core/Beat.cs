using Radialis.Protocol;

namespace Radialis.Core;

/// <summary>A logged heartbeat in everyday units. Pressures are in mmHg, and null is unknown.</summary>
internal sealed record Beat
{
    public int Seq { get; init; }

    public int Boot { get; init; }

    /// <summary>The R peak, or the pulse's foot when there is none.</summary>
    public double TimeS { get; init; }

    public double? RS => Flags.HasFlag(BeatFlags.NoRPeak) ? null : TimeS;

    public double? FootS { get; init; }

    public double? RrMs { get; init; }

    /// <summary>From foot to foot, for a pulse with no R peak.</summary>
    public double? PulseIntervalMs { get; init; }

    public double? PatMs { get; init; }

    public double? Sbp { get; init; }

    public double? Dbp { get; init; }

    public double? Map { get; init; }

    public double? SbpSd { get; init; }

    public double? DbpSd { get; init; }

    public ArmPosition Arm { get; init; }

    /// <summary>The wrist above the heart.</summary>
    public double? HeightCm { get; init; }

    public PressureSources Sources { get; init; }

    public int Quality { get; init; }

    public BeatFlags Flags { get; init; }

    public double? RiseMs { get; init; }

    public double? CrestMs { get; init; }

    public double? WidthMs { get; init; }

    /// <summary>The pulse's height as a share of the light level.</summary>
    public double? AmplitudePercent { get; init; }

    /// <summary>The force pulse, if there was one.</summary>
    public ForceShape? Force { get; init; }

    /// <summary>The pressure at the force pulse's incisura.</summary>
    public double? Incisura => Dbp + ((Sbp - Dbp) * Force?.NotchShare);

    /// <summary>Whether the foot, rise and crest are the force sensor's and not the PPG's.</summary>
    public bool IsForcePulse => (Flags & BeatFlags.ForcePulse) != 0;

    /// <summary>The arrival time, if it is fit to estimate pressure from.</summary>
    public double? TrustedPatMs => (Flags & (BeatFlags.ArrivalOutlier | BeatFlags.Moving)) != 0 ? null : PatMs;

    public static Beat From(int seq, int boot, BeatRecord record)
    {
        bool hasPeak = !record.Flags.HasFlag(BeatFlags.NoRPeak);
        return new Beat
        {
            Seq = seq,
            Boot = boot,
            TimeS = record.TimeUs / 1e6,
            FootS = hasPeak && record.FootUs == 0 ? null : (record.TimeUs + record.FootUs) / 1e6,
            RrMs = hasPeak ? Known(record.IntervalUs, 1000) : null,
            PulseIntervalMs = hasPeak ? null : Known(record.IntervalUs, 1000),
            PatMs = record.HasArrivalTime() ? record.FootUs / 1000.0 : null,
            Sbp = Known(record.SbpQ2, 4),
            Dbp = Known(record.DbpQ2, 4),
            Map = record.SbpQ2 == 0 ? null : record.MapQ2() / 4.0,
            SbpSd = Known(record.SbpSdQ2, 4),
            DbpSd = Known(record.DbpSdQ2, 4),
            Arm = record.Arm,
            HeightCm = record.Arm == ArmPosition.Unknown ? null : record.HeightCm,
            Sources = record.Sources,
            Force = ForceShape.From(record),
            Quality = record.Quality,
            Flags = record.Flags,
            RiseMs = Known(record.RiseUs, 1000),
            CrestMs = Known(record.CrestUs, 1000),
            WidthMs = Known(record.WidthUs, 1000),
            AmplitudePercent = record.AmplitudeLog == 0 ? null : Math.Pow(2, record.AmplitudeLog / 12.0) / 1e4,
        };
    }

    /// <summary>What pressure is estimated from, at a time of the caller's choosing.</summary>
    public BeatRecord ToRecord(long timeUs) =>
        new()
        {
            TimeUs = timeUs,
            IntervalUs = Microseconds(RrMs ?? PulseIntervalMs),
            FootUs = Microseconds(PatMs),
            RiseUs = Microseconds(RiseMs),
            CrestUs = Microseconds(CrestMs),
            WidthUs = Microseconds(WidthMs),
            Arm = Arm,
            HeightCm = (int)(HeightCm ?? 0),
            ForceAmplitudeLog = Force?.AmplitudeLog ?? 0,
            ForceMeanQ6 = (int)(64 * Force?.MeanShare ?? 0),
            ForceLevelQ6 = (int)(64 * Force?.LevelShare ?? 0),
            Quality = Quality,
            Flags = Flags,
        };

    /// <summary>The same beat with another's pressures and flags.</summary>
    public Beat WithPressureOf(Beat other) =>
        this with
        {
            Sbp = other.Sbp,
            Dbp = other.Dbp,
            Map = other.Map,
            SbpSd = other.SbpSd,
            DbpSd = other.DbpSd,
            Sources = other.Sources,
            Flags = other.Flags,
        };

    /// <summary>The same beat on a recording's clock, whose PPG lags by the monitor's delay.</summary>
    public Beat Shifted(double clockOffsetS, double ppgDelayS) =>
        this with
        {
            TimeS = TimeS + clockOffsetS,
            FootS = FootS + clockOffsetS + (IsForcePulse ? 0 : ppgDelayS),
        };

    private static int Microseconds(double? ms) => (int)Math.Round(1000 * ms ?? 0);

    // A record holds 0 for what was not measured.
    private static double? Known(int counts, double countsPerUnit) => counts == 0 ? null : counts / countsPerUnit;
}
