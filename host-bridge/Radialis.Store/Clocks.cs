using NodaTime;
using Radialis.Protocol;
using Radialis.Store.Time;

namespace Radialis.Store;

/// <summary>What the store knows of each device's clock, and of the time zones its wearer has been in.</summary>
internal sealed class Clocks(Database database)
{
    /// <summary>This computer's zone, or its present offset if that has no name in the tz database.</summary>
    public static DateTimeZone SystemZone =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(SystemZoneId() ?? "")
        ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(TimeZoneInfo.Local.GetUtcOffset(DateTimeOffset.UtcNow)));

    /// <param name="device">Whose clock.</param>
    /// <param name="boot">The boot that its time counts from.</param>
    /// <param name="clock">The two times.</param>
    /// <param name="isTrusted">Whether the user vouches for it, against all that was heard before.</param>
    public void AddAnchor(StoredDevice device, int boot, ClockRecord clock, bool isTrusted = false)
    {
        const string Sql = """
            INSERT OR IGNORE INTO clock_anchors (device_id, boot, time_us, utc_ms, remembered, trust)
            VALUES (
                @deviceId, @boot, @timeUs, @utcMs, @remembered,
                iif(@isTrusted, (SELECT 1 + coalesce(max(trust), 0) FROM clock_anchors WHERE device_id = @deviceId), 0))
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@deviceId", device.Id),
            ("@boot", boot),
            ("@timeUs", clock.TimeUs),
            ("@utcMs", clock.UtcMs),
            ("@remembered", clock.Remembered),
            ("@isTrusted", isTrusted)
        );
    }

    /// <summary>The device time of a boot's last anchor, or 0.</summary>
    public long LastAnchorUs(StoredDevice device, int boot)
    {
        const string Sql = """
            SELECT coalesce(max(time_us), 0) AS time_us
            FROM clock_anchors
            WHERE device_id = @deviceId AND boot = @boot
            """;
        return database.QueryFirst(Sql, row => row.Long("time_us"), ("@deviceId", device.Id), ("@boot", boot));
    }

    public bool HasZone(StoredDevice device) => Zones(device).Count > 0;

    /// <summary>Notes the zone the wearer is in now, if it is not the last one noted.</summary>
    public void SetZone(StoredDevice device, DateTimeOffset utc, DateTimeZone zone)
    {
        ZoneChange? last = Zones(device).LastOrDefault();
        if (last?.Zone.Id == zone.Id)
        {
            return;
        }

        // What a fast clock noted for a time still to come would otherwise outrank this.
        const string FutureSql = """
            DELETE FROM zones
            WHERE device_id = @deviceId AND from_utc_ms > @fromUtcMs
            """;
        if (last?.From.ToDateTimeOffset() > utc)
        {
            database.ExecuteAndCommit(
                FutureSql,
                ("@deviceId", device.Id),
                ("@fromUtcMs", utc.ToUnixTimeMilliseconds())
            );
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

    public TimeLine TimeLine(StoredDevice device) =>
        new(Anchors(device), Zones(device), new BootTable(database).LastBeatsUs(device));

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
        new(row.Int("boot"), row.Long("time_us"), row.Long("utc_ms"), row.Bool("remembered"))
        {
            Trust = row.Int("trust"),
        };

    private static ZoneChange ReadZoneChange(Row row) =>
        new(
            Instant.FromUnixTimeMilliseconds(row.Long("from_utc_ms")),
            DateTimeZoneProviders.Tzdb.GetZoneOrNull(row.Text("zone")) ?? DateTimeZone.Utc
        );

    private IEnumerable<Anchor> Anchors(StoredDevice device)
    {
        const string Sql = """
            SELECT boot, time_us, utc_ms, remembered, trust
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
