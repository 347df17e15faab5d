using Radialis.Analysis.Rhythm;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>The stored logs. Beats get columns; all else, kinds we do not know included, is kept as it came.</summary>
internal sealed class RecordStore(Database database)
{
    // A force pulse that no R peak claimed may be logged some seconds out of order.
    private const long MostDisorderUs = 10_000_000;

    // Picks a wearer's beats in a range of one boot, given RangeParameters.
    private const string InRange = $"""
        {BootKey.Condition} AND seq >= @fromSeq AND seq < @untilSeq AND time_us >= @fromUs AND time_us < @untilUs
        """;

    private readonly EventTable _events = new(database);

    /// <inheritdoc cref="BatchWriter.Write"/>
    public int Add(StoredDevice device, LogBatch batch, Func<double, double>? ppgDelayS = null) =>
        database.Transact(() => new BatchWriter(database).Write(device, batch, ppgDelayS));

    public long CountBeats(StoredDevice device)
    {
        const string Sql = """
            SELECT count(*) AS beats
            FROM beats
            WHERE device_id = @deviceId
            """;
        return database.QueryFirst(Sql, row => row.Long("beats"), ("@deviceId", device.Id));
    }

    /// <summary>In the order they were logged.</summary>
    public IEnumerable<StoredBeat> Beats(StoredDevice device, int fromSeq = 0)
    {
        const string Sql = $"""
            SELECT {BeatReader.Columns}
            FROM beats
            WHERE device_id = @deviceId AND seq >= @fromSeq
            ORDER BY seq
            """;
        return database.Query(Sql, new BeatReader(device).Read, ("@deviceId", device.Id), ("@fromSeq", fromSeq));
    }

    /// <summary>
    /// A wearer's beats in a range of one boot, in the order they were logged. One object is filled again for each.
    /// </summary>
    public IEnumerable<BeatRecord> Records(StoredDevice device, BootKey boot, DeviceTimeRange range)
    {
        const string Sql = $"""
            SELECT {BeatReader.Columns}
            FROM beats
            WHERE {InRange}
            ORDER BY seq
            """;
        return database.Query(Sql, new BeatReader(device).ReadRecord, RangeParameters(device, boot, range));
    }

    /// <summary>The same beats with only what the rhythm needs, which is several times quicker to read.</summary>
    public IEnumerable<RhythmBeat> RhythmBeats(StoredDevice device, BootKey boot, DeviceTimeRange range)
    {
        const string Sql = $"""
            SELECT {BeatReader.RhythmColumns}
            FROM beats
            WHERE {InRange}
            ORDER BY seq
            """;
        return database.Query(Sql, BeatReader.ReadRhythm, RangeParameters(device, boot, range));
    }

    /// <summary>Of the beats before a number.</summary>
    public StoredBeat? Newest(StoredDevice device, int untilSeq = int.MaxValue)
    {
        const string Sql = $"""
            SELECT {BeatReader.Columns}
            FROM beats
            WHERE device_id = @deviceId AND seq < @untilSeq
            ORDER BY seq DESC
            LIMIT 1
            """;
        var reader = new BeatReader(device);
        (string, object?)[] parameters = [("@deviceId", device.Id), ("@untilSeq", untilSeq)];
        return database.Query<StoredBeat?>(Sql, row => reader.Read(row), parameters).FirstOrDefault();
    }

    /// <returns>Null if the device has no beat, or its newest cannot be dated.</returns>
    public DateTimeOffset? NewestUtc(StoredDevice device)
    {
        if (Newest(device) is not { } newest)
        {
            return null;
        }

        TimeLine timeLine = new Clocks(database).TimeLine(device);
        return timeLine.At(newest.Beat.Boot, newest.TimeUs).Time?.ToDateTimeOffset();
    }

    /// <summary>The number from which beats are at or after a device time.</summary>
    public int FirstSeqAt(StoredDevice device, int boot, long timeUs)
    {
        // Numbers rise with boot and time, so a bisection needs no index on time. Each step looks at the first beat
        // from the middle number on, since not every number is a beat's.
        const string Sql = """
            WITH RECURSIVE bounds(low, high) AS (
                SELECT 0, coalesce((SELECT max(seq) + 1 FROM beats WHERE device_id = @deviceId), 0)
                UNION ALL
                SELECT
                    iif((boot, time_us) < (@boot, @timeUs), (low + high) / 2 + 1, low),
                    iif((boot, time_us) < (@boot, @timeUs), high, (low + high) / 2)
                FROM bounds
                CROSS JOIN beats
                WHERE low < high
                    AND device_id = @deviceId
                    AND seq = (SELECT min(seq) FROM beats WHERE device_id = @deviceId AND seq >= (low + high) / 2))
            SELECT max(low) AS first_seq
            FROM bounds
            """;
        return database.QueryFirst(
            Sql,
            row => row.Int("first_seq"),
            ("@deviceId", device.Id),
            ("@boot", boot),
            ("@timeUs", timeUs)
        );
    }

    public bool WasAsleep(StoredDevice device, StoredBeat stored)
    {
        var boot = new BootKey(stored.WearerId, device.Id, stored.Beat.Boot);
        return _events.Latest(boot, EventCode.Sleep, stored.TimeUs)?.Value == 1;
    }

    /// <summary>In the order they were logged.</summary>
    public IEnumerable<LoggedRecord> OtherRecords(StoredDevice device)
    {
        const string Sql = """
            SELECT seq, boot, bytes
            FROM other_records
            WHERE device_id = @deviceId
            ORDER BY seq
            """;
        return database.Query(
            Sql,
            row => new LoggedRecord(row.Int("seq"), row.Int("boot"), row.Bytes("bytes")),
            ("@deviceId", device.Id)
        );
    }

    /// <summary>The calibrations that the device logged from a number on, in order.</summary>
    public List<LoggedCalibration> Calibrations(StoredDevice device, int fromSeq)
    {
        const string Sql = """
            SELECT seq, boot, bytes
            FROM other_records
            WHERE device_id = @deviceId AND seq >= @fromSeq AND kind = @kind
            ORDER BY seq
            """;
        static LoggedCalibration Read(Row row)
        {
            // One of a later form is left empty, and still marks that the calibration changed.
            var calibration = new CalibrationRecord();
            calibration.TryRead(row.Bytes("bytes"), 0);
            return new LoggedCalibration(row.Int("seq"), row.Int("boot"), calibration);
        }

        const int Kind = (int)RecordKind.Calibration;
        return [.. database.Query(Sql, Read, ("@deviceId", device.Id), ("@fromSeq", fromSeq), ("@kind", Kind))];
    }

    private (string, object?)[] RangeParameters(StoredDevice device, BootKey boot, DeviceTimeRange range) =>
        boot.Parameters(
            ("@fromSeq", FirstSeqAt(device, boot.Boot, range.FromUs - MostDisorderUs)),
            ("@untilSeq", FirstSeqAt(device, boot.Boot, range.UntilUs + MostDisorderUs)),
            ("@fromUs", range.FromUs),
            ("@untilUs", range.UntilUs)
        );
}
