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
    public void InsertAnchor(StoredDevice device, int boot, ClockRecord clock) =>
        database.Execute(
            "INSERT OR IGNORE INTO clock_anchors VALUES ($1, $2, $3, $4, $5)",
            device.Id,
            boot,
            clock.TimeUs,
            clock.UtcMs,
            clock.Remembered
        );

    /// <summary>Notes the zone the wearer is in now, if it is not the last one noted.</summary>
    public void SetZone(StoredDevice device, DateTimeOffset utc, DateTimeZone zone)
    {
        if (Zones(device).LastOrDefault().Zone?.Id != zone.Id)
        {
            database.Transact(() =>
                database.Execute(
                    "INSERT OR REPLACE INTO zones VALUES ($1, $2, $3)",
                    device.Id,
                    utc.ToUnixTimeMilliseconds(),
                    zone.Id
                )
            );
        }
    }

    public TimeLine TimeLine(StoredDevice device) =>
        new(
            database.Query(
                "SELECT boot, time_us, utc_ms, remembered FROM clock_anchors WHERE device_id = $1",
                row => new Anchor(row.GetInt32(0), row.GetInt64(1), row.GetInt64(2), row.GetBoolean(3)),
                device.Id
            ),
            Zones(device)
        );

    private static string? SystemZoneId() =>
        TimeZoneInfo.Local.HasIanaId ? TimeZoneInfo.Local.Id
        : TimeZoneInfo.TryConvertWindowsIdToIanaId(TimeZoneInfo.Local.Id, out string? id) ? id
        : null;

    private List<(Instant From, DateTimeZone Zone)> Zones(StoredDevice device) =>
        [
            .. database.Query(
                "SELECT from_utc_ms, zone FROM zones WHERE device_id = $1 ORDER BY from_utc_ms",
                row =>
                    (
                        Instant.FromUnixTimeMilliseconds(row.GetInt64(0)),
                        DateTimeZoneProviders.Tzdb.GetZoneOrNull(row.GetString(1)) ?? DateTimeZone.Utc
                    ),
                device.Id
            ),
        ];
}
