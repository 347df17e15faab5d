using Microsoft.Data.Sqlite;
using Radialis.Core;
using Radialis.Protocol;
using SQLitePCL;

namespace Radialis.Store;

internal readonly record struct StoredBeat(Beat Beat, long WearerId, long TimeUs);

/// <summary>The stored logs. Beats get columns; all else, kinds we do not know included, is kept as it came.</summary>
internal sealed class RecordStore(Database database)
{
    private const string BeatColumns =
        "seq, wearer_id, boot, time_us, flags, quality, arm, interval_us, foot_us, sbp_q2, dbp_q2, sources, "
        + "sbp_sd_q2, dbp_sd_q2, rise_us, crest_us, width_us, amplitude_log, ppg_delay_us, height_cm, force_amplitude_log, force_mean_q6, force_notch_q5, force_level_q6, notch_us";

    /// <summary>Stores a batch and moves the device's next number past it, all at once. What is already stored is left alone.</summary>
    /// <param name="device">Whose log it is.</param>
    /// <param name="batch">It must start at or before the device's next number.</param>
    /// <param name="ppgDelayS">For a replay: the monitor's delay that was taken out at a device time.</param>
    /// <returns>How many beats were new.</returns>
    public int Add(StoredDevice device, LogBatch batch, Func<double, double>? ppgDelayS = null)
    {
        int beats = 0;
        database.Transact(() =>
        {
            int nextSeq = (int)database.Number("SELECT next_seq FROM devices WHERE id = $1", device.Id);
            using var insert = new BeatInsert(database, device);
            var hours = new HourSums(database, device);
            var beat = new BeatRecord();
            foreach (LoggedRecord record in batch.Records.Where(record => record.Seq >= nextSeq))
            {
                bool isBeat = beat.TryRead(record.Bytes, 0);
                if (isBeat)
                {
                    insert.Run(record, beat, (int)Math.Round(1e6 * (ppgDelayS?.Invoke(beat.TimeUs / 1e6) ?? 0)));
                    hours.Add(record.Boot, beat);
                    beats++;
                }

                // A later firmware's longer beat has fields that a later bridge will want.
                if (!isBeat || record.Bytes.Length > BeatRecord.Size)
                {
                    AddOther(device, record);
                }
            }

            hours.Save();
            foreach (SeqRange run in batch.Missing.Where(run => run.Until > nextSeq))
            {
                database.Execute(
                    "INSERT INTO missing VALUES ($1, $2, $3)",
                    device.Id,
                    Math.Max(run.From, nextSeq),
                    run.Until
                );
            }

            database.Execute(
                "UPDATE devices SET next_seq = max(next_seq, $2) WHERE id = $1",
                device.Id,
                batch.Range.Until
            );
        });
        return beats;
    }

    public long CountBeats(StoredDevice device) =>
        database.Number("SELECT count(*) FROM beats WHERE device_id = $1", device.Id);

    /// <summary>In the order they were logged.</summary>
    public IEnumerable<StoredBeat> Beats(StoredDevice device, int fromSeq = 0)
    {
        var record = new BeatRecord();
        return database.Query(
            $"SELECT {BeatColumns} FROM beats WHERE device_id = $1 AND seq >= $2 ORDER BY seq",
            row => ReadBeat(row, record, device),
            device.Id,
            fromSeq
        );
    }

    public StoredBeat? Newest(StoredDevice device) =>
        database
            .Query(
                $"SELECT {BeatColumns} FROM beats WHERE device_id = $1 ORDER BY seq DESC LIMIT 1",
                row => (StoredBeat?)ReadBeat(row, new BeatRecord(), device),
                device.Id
            )
            .FirstOrDefault();

    /// <summary>The number from which beats are at or after a device time. Numbers rise with boot and time, so bisection needs no index.</summary>
    public int FirstSeqAt(StoredDevice device, int boot, long timeUs)
    {
        return (int)
            database.Number(
                """
                WITH RECURSIVE bounds(low, high) AS (
                    SELECT 0, coalesce((SELECT max(seq) + 1 FROM beats WHERE device_id = $1), 0)
                    UNION ALL
                    SELECT iif((boot, time_us) < ($2, $3), (low + high) / 2 + 1, low), iif((boot, time_us) < ($2, $3), high, (low + high) / 2)
                    FROM bounds CROSS JOIN beats
                    WHERE low < high AND device_id = $1 AND seq = (SELECT min(seq) FROM beats WHERE device_id = $1 AND seq >= (low + high) / 2))
                SELECT max(low) FROM bounds
                """,
                device.Id,
                boot,
                timeUs
            );
    }

    public bool WasAsleep(StoredDevice device, StoredBeat stored) =>
        database
            .Query(
                "SELECT value FROM events WHERE wearer_id = $1 AND device_id = $2 AND code = $3 AND boot = $4 AND time_us <= $5 ORDER BY time_us DESC LIMIT 1",
                row => row.GetInt32(0),
                stored.WearerId,
                device.Id,
                (int)EventCode.Sleep,
                stored.Beat.Boot,
                stored.TimeUs
            )
            .FirstOrDefault() == 1;

    public IEnumerable<LoggedRecord> OtherRecords(StoredDevice device) =>
        database.Query(
            "SELECT seq, boot, bytes FROM other_records WHERE device_id = $1 ORDER BY seq",
            row => new LoggedRecord(row.GetInt32(0), row.GetInt32(1), row.GetFieldValue<byte[]>(2)),
            device.Id
        );

    private static StoredBeat ReadBeat(SqliteDataReader row, BeatRecord record, StoredDevice device)
    {
        int Optional(int column) => row.IsDBNull(column) ? 0 : row.GetInt32(column);

        record.TimeUs = row.GetInt64(3);
        record.Flags = (BeatFlags)row.GetInt32(4);
        record.Quality = row.GetInt32(5);
        record.Arm = (ArmPosition)row.GetInt32(6);
        record.IntervalUs = Optional(7);
        record.FootUs = Optional(8);
        record.SbpQ2 = Optional(9);
        record.DbpQ2 = Optional(10);
        record.Sources = (PressureSources)Optional(11);
        record.SbpSdQ2 = Optional(12);
        record.DbpSdQ2 = Optional(13);
        record.RiseUs = Optional(14);
        record.CrestUs = Optional(15);
        record.WidthUs = Optional(16);
        record.AmplitudeLog = Optional(17);
        (record.HeightCm, record.ForceAmplitudeLog, record.ForceMeanQ6) = (Optional(19), Optional(20), Optional(21));
        (record.ForceNotchQ5, record.ForceLevelQ6, record.NotchUs) = (Optional(22), Optional(23), Optional(24));
        Beat beat = Beat.From(row.GetInt32(0), row.GetInt32(2), record)
            .Shifted(device.ClockOffsetS, Optional(18) / 1e6);
        return new StoredBeat(beat, row.GetInt64(1), record.TimeUs);
    }

    private void AddOther(StoredDevice device, LoggedRecord record)
    {
        database.Execute(
            "INSERT INTO other_records VALUES ($1, $2, $3, $4, $5, $6)",
            device.Id,
            record.Seq,
            device.WearerId,
            record.Boot,
            record.Bytes[0],
            record.Bytes
        );
        var found = new EventRecord();
        if (found.TryRead(record.Bytes, 0))
        {
            database.Execute(
                "INSERT INTO events VALUES ($1, $2, $3, $4, $5, $6, $7)",
                device.WearerId,
                device.Id,
                (int)found.Code,
                record.Boot,
                found.TimeUs,
                record.Seq,
                found.Value
            );
        }

        var clock = new ClockRecord();
        if (clock.TryRead(record.Bytes, 0) && clock.IsPlausible())
        {
            new Clocks(database).InsertAnchor(device, record.Boot, clock);
        }
    }

    /// <summary>Binds by position through SQLite's own interface, which is several times faster than by name.</summary>
    private sealed class BeatInsert : IDisposable
    {
        private readonly sqlite3? _handle;
        private readonly sqlite3_stmt _statement;

        public BeatInsert(Database database, StoredDevice device)
        {
            _handle = database.Connection.Handle;
            string sql =
                $"INSERT INTO beats (device_id, {BeatColumns}) VALUES ({device.Id}, ?, {device.WearerId}{string.Concat(Enumerable.Repeat(", ?", 23))})";
            SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(_handle, sql, out _statement), _handle);
        }

        public void Run(LoggedRecord record, BeatRecord beat, int ppgDelayUs)
        {
            ReadOnlySpan<long> required =
            [
                record.Seq,
                record.Boot,
                beat.TimeUs,
                (int)beat.Flags,
                beat.Quality,
                (int)beat.Arm,
            ];
            ReadOnlySpan<int> optional =
            [
                beat.IntervalUs,
                beat.FootUs,
                beat.SbpQ2,
                beat.DbpQ2,
                (int)beat.Sources,
                beat.SbpSdQ2,
                beat.DbpSdQ2,
                beat.RiseUs,
                beat.CrestUs,
                beat.WidthUs,
                beat.AmplitudeLog,
                ppgDelayUs,
                beat.HeightCm,
                beat.ForceAmplitudeLog,
                beat.ForceMeanQ6,
                beat.ForceNotchQ5,
                beat.ForceLevelQ6,
                beat.NotchUs,
            ];
            int position = 0;
            foreach (long value in required)
            {
                raw.sqlite3_bind_int64(_statement, ++position, value);
            }

            foreach (int value in optional)
            {
                _ =
                    value == 0
                        ? raw.sqlite3_bind_null(_statement, ++position)
                        : raw.sqlite3_bind_int(_statement, ++position, value);
            }

            SqliteException.ThrowExceptionForRC(raw.sqlite3_step(_statement), _handle);
            raw.sqlite3_reset(_statement);
        }

        public void Dispose() => _statement.Dispose();
    }
}
