using System.Text.Json;
using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>Each wearer's cuff readings, with what a device measured during them.</summary>
internal sealed class CuffReadings(Database database)
{
    // Files give times to the minute, so the same values less than this apart are the same reading.
    private const double SameReadingS = 59;

    /// <summary>In time order. Only <see cref="Calibration.ReviewedReadings"/> knows which are held.</summary>
    public List<StoredCuffReading> Of(long wearerId)
    {
        const string Sql = """
            SELECT id, utc_ms, sbp, dbp, device_id, features, refusal, confirmed, boot, time_us, pinned
            FROM cuff_readings
            WHERE wearer_id = @wearerId
            ORDER BY utc_ms
            """;
        return [.. database.Query(Sql, Read, ("@wearerId", wearerId))];
    }

    public DateTimeOffset? LatestNotRefusedUtc(long wearerId)
    {
        const string Sql = """
            SELECT max(utc_ms) AS utc_ms
            FROM cuff_readings
            WHERE wearer_id = @wearerId AND refusal IS NULL
            """;
        long? utcMs = database.QueryFirst(Sql, row => row.LongOrNull("utc_ms"), ("@wearerId", wearerId));
        return utcMs is null ? null : DateTimeOffset.FromUnixTimeMilliseconds(utcMs.Value);
    }

    /// <returns>The reading's number, or null if the wearer already has one at that instant.</returns>
    public long? Add(long wearerId, DateTimeOffset utc, double sbp, double dbp) =>
        database.Transact(() => TryInsert(wearerId, utc.ToUnixTimeMilliseconds(), sbp, dbp));

    /// <returns>The reading's number.</returns>
    public long AddNew(Wearer wearer, DateTimeOffset utc, CuffReading reading) =>
        Add(wearer.Id, utc, reading.Sbp, reading.Dbp)
        ?? throw new ExplainedException(
            $"{wearer.Name} already has a reading at that time. To change it, remove it first."
        );

    /// <summary>Adds all or none of the readings that the wearer lacks.</summary>
    /// <returns>How many were new.</returns>
    public int Import(long wearerId, IEnumerable<DatedCuffReading> readings) =>
        database.Transact(() => InsertUnlessStored(wearerId, readings));

    /// <summary>The numbers of the stored readings that are among some imported ones.</summary>
    public List<long> IdsOf(long wearerId, IEnumerable<DatedCuffReading> readings)
    {
        ILookup<SbpDbp, StoredCuffReading> stored = ByPressures(wearerId);
        return [.. readings.SelectMany(reading => SameAs(reading, stored)).Select(same => same.Id)];
    }

    /// <returns>False when the wearer has no such reading.</returns>
    public bool Remove(long wearerId, long id)
    {
        const string Sql = """
            DELETE FROM cuff_readings
            WHERE wearer_id = @wearerId AND id = @id
            """;
        return database.ExecuteAndCommit(Sql, ("@wearerId", wearerId), ("@id", id)) > 0;
    }

    /// <summary>Notes that the wearer stands by these readings. Numbers that are not theirs are passed over.</summary>
    public void Confirm(long wearerId, IEnumerable<long> ids)
    {
        const string Sql = """
            UPDATE cuff_readings
            SET confirmed = 1
            WHERE wearer_id = @wearerId AND id = @id
            """;
        database.Transact(() =>
        {
            foreach (long id in ids)
            {
                database.Execute(Sql, ("@wearerId", wearerId), ("@id", id));
            }
        });
    }

    /// <summary>Notes what a device measured during a reading, or why that cannot be used.</summary>
    public void Settle(
        StoredCuffReading reading,
        StoredDevice device,
        CalibrationPoint? point,
        string refusal,
        DeviceMoment? place
    )
    {
        const string Sql = """
            UPDATE cuff_readings
            SET device_id = @deviceId, features = @features, refusal = @refusal, boot = @boot, time_us = @timeUs
            WHERE id = @id
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@id", reading.Id),
            ("@deviceId", device.Id),
            ("@features", point is null ? null : JsonSerializer.Serialize(StoredFeatures.Of(point))),
            ("@refusal", point is null ? refusal : null),
            ("@boot", place?.Boot),
            ("@timeUs", place?.TimeUs)
        );
    }

    private static StoredCuffReading Read(Row row)
    {
        string? featuresJson = row.TextOrNull("features");
        return new StoredCuffReading(
            Id: row.Long("id"),
            Utc: DateTimeOffset.FromUnixTimeMilliseconds(row.Long("utc_ms")),
            Sbp: row.Double("sbp"),
            Dbp: row.Double("dbp"),
            DeviceId: row.LongOrNull("device_id"),
            Features: featuresJson is null ? null : JsonSerializer.Deserialize<StoredFeatures>(featuresJson),
            Refusal: row.TextOrNull("refusal")
        )
        {
            IsConfirmed = row.Bool("confirmed"),
            Place = row.IsNull("boot") ? null : new DeviceMoment(row.Int("boot"), row.Long("time_us")),
            IsPinned = row.Bool("pinned"),
        };
    }

    private static IEnumerable<StoredCuffReading> SameAs(
        DatedCuffReading reading,
        ILookup<SbpDbp, StoredCuffReading> stored
    ) =>
        stored[new SbpDbp(reading.Sbp, reading.Dbp)]
            .Where(other => (other.Utc - reading.Time.ToDateTimeOffset()).Duration().TotalSeconds < SameReadingS);

    private ILookup<SbpDbp, StoredCuffReading> ByPressures(long wearerId) =>
        Of(wearerId).ToLookup(stored => new SbpDbp(stored.Sbp, stored.Dbp));

    private int InsertUnlessStored(long wearerId, IEnumerable<DatedCuffReading> readings)
    {
        ILookup<SbpDbp, StoredCuffReading> stored = ByPressures(wearerId);
        int added = 0;
        foreach (DatedCuffReading reading in readings)
        {
            if (SameAs(reading, stored).Any())
            {
                continue;
            }

            // Two readings of one minute are kept a millisecond apart.
            long utcMs = reading.Time.ToUnixTimeMilliseconds();
            while (TryInsert(wearerId, utcMs, reading.Sbp, reading.Dbp) is null)
            {
                utcMs++;
            }

            added++;
        }

        return added;
    }

    /// <returns>The reading's number, or null if the instant is taken.</returns>
    private long? TryInsert(long wearerId, long utcMs, double sbp, double dbp)
    {
        const string Sql = """
            INSERT OR IGNORE INTO cuff_readings (wearer_id, utc_ms, sbp, dbp)
            VALUES (@wearerId, @utcMs, @sbp, @dbp)
            RETURNING id
            """;
        return database
            .Query(
                Sql,
                row => row.LongOrNull("id"),
                ("@wearerId", wearerId),
                ("@utcMs", utcMs),
                ("@sbp", sbp),
                ("@dbp", dbp)
            )
            .SingleOrDefault();
    }
}
