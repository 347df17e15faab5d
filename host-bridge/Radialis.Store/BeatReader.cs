using Radialis.Analysis.Rhythm;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>Turns rows of one device's beats into beats.</summary>
internal sealed class BeatReader(StoredDevice device)
{
    /// <summary>What a query must select.</summary>
    public const string Columns = """
        wearer_id, seq, boot, time_us, flags, quality, arm,
        interval_us, foot_us, sbp_q2, dbp_q2, sources, sbp_sd_q2, dbp_sd_q2,
        rise_us, crest_us, width_us, amplitude_log, ppg_delay_us, height_cm,
        force_amplitude_log, force_mean_q6, force_notch_q5, force_level_q6, notch_us
        """;

    /// <summary>
    /// What a query must select for <see cref="ReadRhythm"/>. Fetching a column costs more than finding the row, so
    /// three come as one: the quality in 8 bits, the flags in 24, and the interval above them.
    /// </summary>
    public const string RhythmColumns = "time_us, (ifnull(interval_us, 0) << 32) | (flags << 8) | quality AS packed";

    // Filled again for each row, since a query may have millions.
    private readonly BeatRecord _record = new();

    /// <summary>Its time is the device's.</summary>
    public static RhythmBeat ReadRhythm(Row row)
    {
        long packed = row.LongOrZero("packed");
        return new RhythmBeat(
            TimeS: row.LongOrZero("time_us") / 1e6,
            IntervalMs: (packed >> 32) / 1e3,
            Quality: (int)(packed & 0xFF),
            Flags: (BeatFlags)((packed >> 8) & 0xFF_FFFF)
        );
    }

    public StoredBeat Read(Row row)
    {
        BeatRecord record = ReadRecord(row);
        double ppgDelayS = row.IntOrZero("ppg_delay_us") / 1e6;
        Beat beat = Beat.From(row.Int("seq"), row.Int("boot"), record).Shifted(device.ClockOffsetS, ppgDelayS);
        return new StoredBeat(beat, row.Long("wearer_id"), record.TimeUs);
    }

    /// <returns>The same object each time.</returns>
    public BeatRecord ReadRecord(Row row)
    {
        _record.TimeUs = row.Long("time_us");
        _record.Flags = (BeatFlags)row.Int("flags");
        _record.Quality = row.Int("quality");
        _record.Arm = (ArmPosition)row.Int("arm");
        _record.IntervalUs = row.IntOrZero("interval_us");
        _record.FootUs = row.IntOrZero("foot_us");
        _record.SbpQ2 = row.IntOrZero("sbp_q2");
        _record.DbpQ2 = row.IntOrZero("dbp_q2");
        _record.Sources = (PressureSources)row.IntOrZero("sources");
        _record.SbpSdQ2 = row.IntOrZero("sbp_sd_q2");
        _record.DbpSdQ2 = row.IntOrZero("dbp_sd_q2");
        _record.RiseUs = row.IntOrZero("rise_us");
        _record.CrestUs = row.IntOrZero("crest_us");
        _record.WidthUs = row.IntOrZero("width_us");
        _record.AmplitudeLog = row.IntOrZero("amplitude_log");
        _record.HeightCm = row.IntOrZero("height_cm");
        _record.ForceAmplitudeLog = row.IntOrZero("force_amplitude_log");
        _record.ForceMeanQ6 = row.IntOrZero("force_mean_q6");
        _record.ForceNotchQ5 = row.IntOrZero("force_notch_q5");
        _record.ForceLevelQ6 = row.IntOrZero("force_level_q6");
        _record.NotchUs = row.IntOrZero("notch_us");
        return _record;
    }
}
