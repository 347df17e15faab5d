using System.Text.Json;
using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>What was measured during a reading, as <see cref="CalibrationPoint"/> has it. The names are stored.</summary>
internal sealed record StoredFeatures(
    double[] Values,
    double HeightCm,
    bool ByForce,
    double ForceLog,
    double ForceMeanShare
);

/// <summary>A stored cuff reading. With neither features nor a refusal, it still waits for its beats to be pulled.</summary>
internal sealed record StoredCuffReading(
    long Id,
    DateTimeOffset Utc,
    double Sbp,
    double Dbp,
    long? DeviceId,
    StoredFeatures? Features,
    string? Refusal
)
{
    public bool IsWaiting => Features is null && Refusal is null;

    public string State =>
        IsWaiting ? "waiting for a sync"
        : Refusal is { } why ? $"not used: {why}"
        : "used";

    /// <summary>Timed in seconds since 1970.</summary>
    public CuffReading Reading => new(Core.Utc.Seconds(Utc), Sbp, Dbp);

    public CalibrationPoint? Point =>
        Features is { } seen
            ? new CalibrationPoint(Reading, seen.Values)
            {
                HeightCm = seen.HeightCm,
                ByForce = seen.ByForce,
                ForceLog = seen.ForceLog,
                ForceMeanShare = seen.ForceMeanShare,
            }
            : null;
}

internal sealed class CuffReadings(Database database)
{
    /// <summary>In time order.</summary>
    public List<StoredCuffReading> Of(long wearerId) =>
        [
            .. database.Query(
                "SELECT id, utc_ms, sbp, dbp, device_id, features, refusal FROM cuff_readings WHERE wearer_id = $1 ORDER BY utc_ms",
                row => new StoredCuffReading(
                    row.GetInt64(0),
                    DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(1)),
                    row.GetDouble(2),
                    row.GetDouble(3),
                    row.IsDBNull(4) ? null : row.GetInt64(4),
                    row.IsDBNull(5) ? null : JsonSerializer.Deserialize<StoredFeatures>(row.GetString(5)),
                    row.IsDBNull(6) ? null : row.GetString(6)
                ),
                wearerId
            ),
        ];

    /// <returns>The reading's number, or null if the wearer already has one at that instant.</returns>
    public long? Add(long wearerId, DateTimeOffset utc, double sbp, double dbp)
    {
        long? id = null;
        database.Transact(() =>
            id = database
                .Query(
                    "INSERT OR IGNORE INTO cuff_readings (wearer_id, utc_ms, sbp, dbp) VALUES ($1, $2, $3, $4) RETURNING id",
                    row => (long?)row.GetInt64(0),
                    wearerId,
                    utc.ToUnixTimeMilliseconds(),
                    sbp,
                    dbp
                )
                .ToList()
                .SingleOrDefault()
        );
        return id;
    }

    /// <returns>The reading's number.</returns>
    public long AddNew(Wearer wearer, DateTimeOffset utc, CuffReading reading) =>
        Add(wearer.Id, utc, reading.Sbp, reading.Dbp)
        ?? throw new ExplainedException(
            $"{wearer.Name} already has a reading at that time. To change it, remove it first."
        );

    /// <summary>Adds all or none of the readings that the wearer lacks. Files give minutes, so the same values within a minute are the same reading.</summary>
    /// <returns>How many were new.</returns>
    public int Import(long wearerId, IEnumerable<DatedCuffReading> readings)
    {
        int added = 0;
        database.Transact(() =>
        {
            ILookup<(double, double), DateTimeOffset> stored = Of(wearerId)
                .ToLookup(reading => (reading.Sbp, reading.Dbp), reading => reading.Utc);
            foreach (
                DatedCuffReading reading in readings.Where(reading =>
                    !stored[(reading.Sbp, reading.Dbp)]
                        .Any(utc => (utc - reading.Time.ToDateTimeOffset()).Duration().TotalSeconds < 59)
                )
            )
            {
                // Two readings of one minute are kept a millisecond apart.
                long utcMs = reading.Time.ToUnixTimeMilliseconds();
                while (
                    database.Execute(
                        "INSERT OR IGNORE INTO cuff_readings (wearer_id, utc_ms, sbp, dbp) VALUES ($1, $2, $3, $4)",
                        wearerId,
                        utcMs,
                        reading.Sbp,
                        reading.Dbp
                    ) == 0
                )
                {
                    utcMs++;
                }

                added++;
            }
        });
        return added;
    }

    /// <returns>False when the wearer has no such reading.</returns>
    public bool Remove(long wearerId, long id)
    {
        int removed = 0;
        database.Transact(() =>
            removed = database.Execute("DELETE FROM cuff_readings WHERE wearer_id = $1 AND id = $2", wearerId, id)
        );
        return removed > 0;
    }

    /// <summary>Notes what a device measured during a reading, or why that cannot be used.</summary>
    public void Settle(StoredCuffReading reading, StoredDevice device, CalibrationPoint? point, string refusal) =>
        database.Transact(() =>
            database.Execute(
                "UPDATE cuff_readings SET device_id = $2, features = $3, refusal = $4 WHERE id = $1",
                reading.Id,
                device.Id,
                point is null
                    ? null
                    : JsonSerializer.Serialize(
                        new StoredFeatures(
                            point.Values,
                            point.HeightCm,
                            point.ByForce,
                            point.ForceLog,
                            point.ForceMeanShare
                        )
                    ),
                point is null ? refusal : null
            )
        );
}
