using NodaTime;
using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>What the store knows of each device's clock, and of the time zones its wearer has been in.</summary>
internal sealed class Clocks(Database database)
{
    /// <summary>This computer's zone, or its present offset if that has no name in the tz database.</summary>
    public static DateTimeZone SystemZone =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(SystemZoneId() ?? "")
        ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(TimeZoneInfo.Local.GetUtcOffset(DateTimeOffset.UtcNow)));

    public void AddAnchor(StoredDevice device, int boot, ClockRecord clock) =>
        database.Transact(() => InsertAnchor(device, boot, clock));

    /// <summary>For use inside a transaction.</summary>
    public void InsertAnchor(StoredDevice device, int boot, ClockRecord clock)
    {
        const string Sql = """
            INSERT OR IGNORE INTO clock_anchors (device_id, boot, time_us, utc_ms, remembered)
            VALUES (@deviceId, @boot, @timeUs, @utcMs, @remembered)
            """;
        database.Execute(
            Sql,
            ("@deviceId", device.Id),
            ("@boot", boot),
            ("@timeUs", clock.TimeUs),
            ("@utcMs", clock.UtcMs),
            ("@remembered", clock.Remembered)
        );
    }

    /// <summary>Notes the zone the wearer is in now, if it is not the last one noted.</summary>
    public void SetZone(StoredDevice device, DateTimeOffset utc, DateTimeZone zone)
    {
        if (Zones(device).LastOrDefault()?.Zone.Id == zone.Id)
        {
            return;
        }

        const string Sql = """
            INSERT OR REPLACE INTO zones (device_id, from_utc_ms, zone)
            VALUES (@deviceId, @fromUtcMs, @zone)
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@deviceId", device.Id),
            ("@fromUtcMs", utc.ToUnixTimeMilliseconds()),
            ("@zone", zone.Id)
        );
    }

    public TimeLine TimeLine(StoredDevice device) => new(Anchors(device), Zones(device));

    private static string? SystemZoneId()
    {
        TimeZoneInfo local = TimeZoneInfo.Local;
        if (local.HasIanaId)
        {
            return local.Id;
        }

        return TimeZoneInfo.TryConvertWindowsIdToIanaId(local.Id, out string? ianaId) ? ianaId : null;
    }

    private static Anchor ReadAnchor(Row row) =>
        new(row.Int("boot"), row.Long("time_us"), row.Long("utc_ms"), row.Bool("remembered"));

    private static ZoneChange ReadZoneChange(Row row) =>
        new(
            Instant.FromUnixTimeMilliseconds(row.Long("from_utc_ms")),
            DateTimeZoneProviders.Tzdb.GetZoneOrNull(row.Text("zone")) ?? DateTimeZone.Utc
        );

    private IEnumerable<Anchor> Anchors(StoredDevice device)
    {
        const string Sql = """
            SELECT boot, time_us, utc_ms, remembered
            FROM clock_anchors
            WHERE device_id = @deviceId
            """;
        return database.Query(Sql, ReadAnchor, ("@deviceId", device.Id));
    }

    private List<ZoneChange> Zones(StoredDevice device)
    {
        const string Sql = """
            SELECT from_utc_ms, zone
            FROM zones
            WHERE device_id = @deviceId
            ORDER BY from_utc_ms
            """;
        return [.. database.Query(Sql, ReadZoneChange, ("@deviceId", device.Id))];
    }
}
