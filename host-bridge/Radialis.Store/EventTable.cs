using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>A logged event, in device time.</summary>
internal sealed record StoredEvent(long TimeUs, int Value);

/// <summary>The logged events, by kind and time. Each is also among the other records, as it came.</summary>
internal sealed class EventTable(Database database)
{
    /// <summary>For use inside a transaction.</summary>
    public void Insert(BootKey boot, int seq, EventRecord record)
    {
        const string Sql = """
            INSERT INTO events (wearer_id, device_id, code, boot, time_us, seq, value)
            VALUES (@wearerId, @deviceId, @code, @boot, @timeUs, @seq, @value)
            """;
        database.Execute(
            Sql,
            boot.Parameters(
                ("@code", (int)record.Code),
                ("@timeUs", record.TimeUs),
                ("@seq", seq),
                ("@value", record.Value)
            )
        );
    }

    /// <summary>In time order.</summary>
    public IEnumerable<StoredEvent> In(BootKey boot, EventCode code, DeviceTimeRange range)
    {
        const string Sql = $"""
            SELECT time_us, value
            FROM events
            WHERE {BootKey.Condition} AND code = @code AND time_us >= @fromUs AND time_us < @untilUs
            ORDER BY time_us, seq
            """;
        return database.Query(
            Sql,
            Read,
            boot.Parameters(("@code", (int)code), ("@fromUs", range.FromUs), ("@untilUs", range.UntilUs))
        );
    }

    /// <summary>The times of one kind of event, by boot.</summary>
    public ILookup<int, long> TimesUs(long wearerId, long deviceId, EventCode code)
    {
        const string Sql = """
            SELECT boot, time_us
            FROM events
            WHERE wearer_id = @wearerId AND device_id = @deviceId AND code = @code
            """;
        (string, object?)[] parameters = [("@wearerId", wearerId), ("@deviceId", deviceId), ("@code", (int)code)];
        return database
            .Query(Sql, row => (Boot: row.Int("boot"), TimeUs: row.Long("time_us")), parameters)
            .ToLookup(logged => logged.Boot, logged => logged.TimeUs);
    }

    /// <summary>The last one at or before a time.</summary>
    public StoredEvent? Latest(BootKey boot, EventCode code, long timeUs)
    {
        const string Sql = $"""
            SELECT time_us, value
            FROM events
            WHERE {BootKey.Condition} AND code = @code AND time_us <= @timeUs
            ORDER BY time_us DESC
            LIMIT 1
            """;
        return database.Query(Sql, Read, boot.Parameters(("@code", (int)code), ("@timeUs", timeUs))).FirstOrDefault();
    }

    /// <summary>
    /// Deletes the events in a range, and the records that they came from. For use inside a transaction.
    /// </summary>
    public void Delete(BootKey boot, DeviceTimeRange range)
    {
        const string IsInRange = $"{BootKey.Condition} AND time_us >= @fromUs AND time_us < @untilUs";
        const string Sql = $"""
            DELETE FROM other_records
            WHERE device_id = @deviceId AND seq IN (SELECT seq FROM events WHERE {IsInRange});

            DELETE FROM events
            WHERE {IsInRange}
            """;
        database.Execute(Sql, boot.Parameters(("@fromUs", range.FromUs), ("@untilUs", range.UntilUs)));
    }

    private static StoredEvent Read(Row row) => new(row.Long("time_us"), row.Int("value"));
}
