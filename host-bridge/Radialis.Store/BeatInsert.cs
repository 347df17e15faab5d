using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>Inserts one device's beats through one prepared statement. For use inside a transaction.</summary>
internal sealed class BeatInsert(PreparedStatement statement) : IDisposable
{
    private const string Sql = """
        INSERT INTO beats (
            device_id, wearer_id, seq, boot, time_us, flags, quality, arm,
            interval_us, foot_us, sbp_q2, dbp_q2, sources, sbp_sd_q2, dbp_sd_q2,
            rise_us, crest_us, width_us, amplitude_log, ppg_delay_us, height_cm,
            force_amplitude_log, force_mean_q6, force_notch_q5, force_level_q6, notch_us)
        VALUES (
            @deviceId, @wearerId, @seq, @boot, @timeUs, @flags, @quality, @arm,
            @intervalUs, @footUs, @sbpQ2, @dbpQ2, @sources, @sbpSdQ2, @dbpSdQ2,
            @riseUs, @crestUs, @widthUs, @amplitudeLog, @ppgDelayUs, @heightCm,
            @forceAmplitudeLog, @forceMeanQ6, @forceNotchQ5, @forceLevelQ6, @notchUs)
        """;

    private readonly PreparedStatement _statement = statement;
    private readonly PreparedStatement.Parameter _seq = statement["@seq"];
    private readonly PreparedStatement.Parameter _boot = statement["@boot"];
    private readonly PreparedStatement.Parameter _timeUs = statement["@timeUs"];
    private readonly PreparedStatement.Parameter _flags = statement["@flags"];
    private readonly PreparedStatement.Parameter _quality = statement["@quality"];
    private readonly PreparedStatement.Parameter _arm = statement["@arm"];
    private readonly PreparedStatement.Parameter _intervalUs = statement["@intervalUs"];
    private readonly PreparedStatement.Parameter _footUs = statement["@footUs"];
    private readonly PreparedStatement.Parameter _sbpQ2 = statement["@sbpQ2"];
    private readonly PreparedStatement.Parameter _dbpQ2 = statement["@dbpQ2"];
    private readonly PreparedStatement.Parameter _sources = statement["@sources"];
    private readonly PreparedStatement.Parameter _sbpSdQ2 = statement["@sbpSdQ2"];
    private readonly PreparedStatement.Parameter _dbpSdQ2 = statement["@dbpSdQ2"];
    private readonly PreparedStatement.Parameter _riseUs = statement["@riseUs"];
    private readonly PreparedStatement.Parameter _crestUs = statement["@crestUs"];
    private readonly PreparedStatement.Parameter _widthUs = statement["@widthUs"];
    private readonly PreparedStatement.Parameter _amplitudeLog = statement["@amplitudeLog"];
    private readonly PreparedStatement.Parameter _ppgDelayUs = statement["@ppgDelayUs"];
    private readonly PreparedStatement.Parameter _heightCm = statement["@heightCm"];
    private readonly PreparedStatement.Parameter _forceAmplitudeLog = statement["@forceAmplitudeLog"];
    private readonly PreparedStatement.Parameter _forceMeanQ6 = statement["@forceMeanQ6"];
    private readonly PreparedStatement.Parameter _forceNotchQ5 = statement["@forceNotchQ5"];
    private readonly PreparedStatement.Parameter _forceLevelQ6 = statement["@forceLevelQ6"];
    private readonly PreparedStatement.Parameter _notchUs = statement["@notchUs"];

    public static BeatInsert Prepare(Database database, StoredDevice device)
    {
        PreparedStatement statement = database.Prepare(Sql);
        statement["@deviceId"].Set(device.Id);
        statement["@wearerId"].Set(device.WearerId);
        return new BeatInsert(statement);
    }

    public void Run(LoggedRecord record, BeatRecord beat, int ppgDelayUs)
    {
        _seq.Set(record.Seq);
        _boot.Set(record.Boot);
        _timeUs.Set(beat.TimeUs);
        _flags.Set((int)beat.Flags);
        _quality.Set(beat.Quality);
        _arm.Set((int)beat.Arm);

        // Where a record has 0 for "not measured", the store has NULL.
        _intervalUs.SetOrNullIfZero(beat.IntervalUs);
        _footUs.SetOrNullIfZero(beat.FootUs);
        _sbpQ2.SetOrNullIfZero(beat.SbpQ2);
        _dbpQ2.SetOrNullIfZero(beat.DbpQ2);
        _sources.SetOrNullIfZero((int)beat.Sources);
        _sbpSdQ2.SetOrNullIfZero(beat.SbpSdQ2);
        _dbpSdQ2.SetOrNullIfZero(beat.DbpSdQ2);
        _riseUs.SetOrNullIfZero(beat.RiseUs);
        _crestUs.SetOrNullIfZero(beat.CrestUs);
        _widthUs.SetOrNullIfZero(beat.WidthUs);
        _amplitudeLog.SetOrNullIfZero(beat.AmplitudeLog);
        _ppgDelayUs.SetOrNullIfZero(ppgDelayUs);
        _heightCm.SetOrNullIfZero(beat.HeightCm);
        _forceAmplitudeLog.SetOrNullIfZero(beat.ForceAmplitudeLog);
        _forceMeanQ6.SetOrNullIfZero(beat.ForceMeanQ6);
        _forceNotchQ5.SetOrNullIfZero(beat.ForceNotchQ5);
        _forceLevelQ6.SetOrNullIfZero(beat.ForceLevelQ6);
        _notchUs.SetOrNullIfZero(beat.NotchUs);

        _statement.Run();
    }

    public void Dispose() => _statement.Dispose();
}
