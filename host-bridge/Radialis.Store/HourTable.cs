using Radialis.Analysis.Hindsight;

namespace Radialis.Store;

/// <summary>One hour of device time in one boot.</summary>
internal sealed record HourKey(BootKey Boot, long Hour);

/// <summary>
/// Each minute of device time, sixty to a row, so that months can be read without their beats.
/// </summary>
internal sealed class HourTable(Database database)
{
    /// <summary>The hours in which a wearer has beats, in order, for each boot of each device.</summary>
    public ILookup<BootKey, long> HoursByBoot(long wearerId)
    {
        const string Sql = """
            SELECT device_id, boot, hour
            FROM hours
            WHERE wearer_id = @wearerId
            ORDER BY device_id, boot, hour
            """;
        HourKey ReadKey(Row row) =>
            new(new BootKey(wearerId, row.Long("device_id"), row.Int("boot")), row.Long("hour"));

        return database.Query(Sql, ReadKey, ("@wearerId", wearerId)).ToLookup(key => key.Boot, key => key.Hour);
    }

    /// <summary>In order, with both ends included.</summary>
    public IEnumerable<StoredHour> Between(BootKey boot, long firstHour, long lastHour)
    {
        const string Sql = $"""
            SELECT hour, minutes, pulses
            FROM hours JOIN hour_pulses ON hour_id = id
            WHERE {BootKey.Condition} AND hour BETWEEN @firstHour AND @lastHour
            ORDER BY hour
            """;
        return database.Query(
            Sql,
            row => new StoredHour(row.Long("hour"), row.Bytes("minutes"), row.BytesOrNull("pulses")),
            boot.Parameters(("@firstHour", firstHour), ("@lastHour", lastHour))
        );
    }

    /// <summary>The same with no sums, which is a third of the bytes.</summary>
    public IEnumerable<StoredHour> PulsesBetween(BootKey boot, long firstHour, long lastHour)
    {
        const string Sql = $"""
            SELECT hour, pulses
            FROM hours JOIN hour_pulses ON hour_id = id
            WHERE {BootKey.Condition} AND hour BETWEEN @firstHour AND @lastHour
            ORDER BY hour
            """;
        return database.Query(
            Sql,
            row => new StoredHour(row.Long("hour"), Bytes: [], row.BytesOrNull("pulses")),
            boot.Parameters(("@firstHour", firstHour), ("@lastHour", lastHour))
        );
    }

    public StoredHour? Find(BootKey boot, long hour) => Between(boot, hour, hour).FirstOrDefault();

    /// <summary>Adds an hour, or replaces its minutes. For use inside a transaction.</summary>
    public void Save(BootKey boot, StoredHour hour)
    {
        const string Sql = """
            INSERT INTO hours (wearer_id, device_id, boot, hour, minutes)
            VALUES (@wearerId, @deviceId, @boot, @hour, @minutes)
            ON CONFLICT DO UPDATE SET minutes = excluded.minutes
            """;
        database.Execute(Sql, boot.Parameters(("@hour", hour.Hour), ("@minutes", hour.Bytes)));
        FillPulses(boot, hour);
    }

    /// <summary>Gives an hour its pulses, unless it has them. For use inside a transaction.</summary>
    public void FillPulses(BootKey boot, StoredHour hour)
    {
        const string Sql = $"""
            UPDATE hour_pulses
            SET pulses = @pulses, finger_lag_ms = @fingerLagMs
            WHERE hour_id = (SELECT id FROM hours WHERE {BootKey.Condition} AND hour = @hour) AND pulses IS NULL
            """;
        double? fingerLagMs = FingerLag.Ms(hour.Pulses);
        database.Execute(
            Sql,
            boot.Parameters(("@hour", hour.Hour), ("@pulses", hour.PulseBytes), ("@fingerLagMs", fingerLagMs))
        );
    }

    public List<HourKey> WithoutPulses()
    {
        const string Sql = """
            SELECT wearer_id, device_id, boot, hour
            FROM hour_pulses INDEXED BY hours_without_pulses CROSS JOIN hours ON id = hour_id
            WHERE pulses IS NULL
            """;
        static BootKey ReadBoot(Row row) => new(row.Long("wearer_id"), row.Long("device_id"), row.Int("boot"));

        return [.. database.Query(Sql, row => new HourKey(ReadBoot(row), row.Long("hour")))];
    }

    /// <returns>The mean over the hours that show a <see cref="FingerLag"/>, or null if none does.</returns>
    public double? FingerLagMs(long wearerId, long deviceId)
    {
        const string Sql = """
            SELECT avg(finger_lag_ms) AS lag_ms
            FROM hour_pulses INDEXED BY hours_with_finger_lag CROSS JOIN hours ON id = hour_id
            WHERE wearer_id = @wearerId AND device_id = @deviceId AND finger_lag_ms IS NOT NULL
            """;
        return database.QueryFirst(
            Sql,
            row => row.DoubleOrNull("lag_ms"),
            ("@wearerId", wearerId),
            ("@deviceId", deviceId)
        );
    }

    /// <summary>
    /// Empties an hour's minutes in a range, and deletes the hour if none is left. For use inside a transaction.
    /// </summary>
    public void ClearMinutes(BootKey boot, long hour, DeviceTimeRange range)
    {
        int MinuteAt(long timeUs)
        {
            long minute = (timeUs / StoredHour.MinuteUs) - (StoredHour.MinutesPerHour * hour);
            return (int)Math.Clamp(minute, 0, StoredHour.MinutesPerHour);
        }

        StoredHour stored = Between(boot, hour, hour).First();
        Range cleared = MinuteAt(range.FromUs)..MinuteAt(range.UntilUs);
        stored.Minutes[cleared].Clear();
        if (!stored.Pulses.IsEmpty)
        {
            stored.Pulses[cleared].Clear();
        }

        SaveOrDelete(boot, stored);
    }

    /// <summary>An hour with no beats is not kept. For use inside a transaction.</summary>
    public void SaveOrDelete(BootKey boot, StoredHour hour)
    {
        if (hour.Bytes.AsSpan().ContainsAnyExcept((byte)0))
        {
            Save(boot, hour);
        }
        else
        {
            Delete(boot, hour.Hour);
        }
    }

    private void Delete(BootKey boot, long hour)
    {
        const string Sql = $"""
            DELETE FROM hours
            WHERE {BootKey.Condition} AND hour = @hour
            """;
        database.Execute(Sql, boot.Parameters(("@hour", hour)));
    }
}
