using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>A logged event, in device time.</summary>
internal sealed record StoredEvent(long TimeUs, int Value);

/// <summary>The logged events, by kind and time. Each is also among the other records, as it came.</summary>
internal sealed class EventTable(Database database)
{
    /// <summary>The number of an event that no device logged, and that stands at the edge of a deleted range.</summary>
    public const int EdgeSeq = -1;

    // Each of these holds until the next of its kind. With 0 there is nothing to tell.
    private static readonly EventCode[] States =
    [
        EventCode.EcgState,
        EventCode.PpgState,
        EventCode.FrontEndHealth,
        EventCode.MotionHealth,
        EventCode.ForceHealth,
        EventCode.AirHealth,
        EventCode.ForceState,
        EventCode.Posture,
        EventCode.Sleep,
        EventCode.Mounting,
        EventCode.Rest,
    ];

    /// <summary>For use inside a transaction.</summary>
    public void Insert(BootKey boot, int seq, EventRecord record) =>
        Insert(boot, seq, record.Code, new StoredEvent(record.TimeUs, record.Value));

    /// <summary>
    /// Drops the edge events that a newly pulled one outdates. Sleep is logged minutes late, so it may turn out to have
    /// changed before a deletion's end. For use inside a transaction.
    /// </summary>
    public void DropEdgesFrom(BootKey boot, EventRecord record)
    {
        const string Sql = $"""
            DELETE FROM events
            WHERE {BootKey.Condition} AND code = @code AND time_us >= @timeUs AND seq = @edgeSeq
            """;
        database.Execute(
            Sql,
            boot.Parameters(("@code", (int)record.Code), ("@timeUs", record.TimeUs), ("@edgeSeq", EdgeSeq))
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
            ORDER BY time_us DESC, seq DESC
            LIMIT 1
            """;
        return database.Query(Sql, Read, boot.Parameters(("@code", (int)code), ("@timeUs", timeUs))).FirstOrDefault();
    }

    /// <summary>When one kind of event was logged for the boot's other wearers, from a time on, in order.</summary>
    public List<long> OthersTimesUs(BootKey boot, EventCode code, long fromUs)
    {
        const string Sql = """
            SELECT time_us
            FROM events
            WHERE wearer_id IN (SELECT id FROM wearers WHERE id <> @wearerId)
                AND device_id = @deviceId AND boot = @boot AND code = @code AND time_us >= @fromUs
            ORDER BY time_us
            """;
        (string, object?)[] parameters = boot.Parameters(("@code", (int)code), ("@fromUs", fromUs));
        return [.. database.Query(Sql, row => row.Long("time_us"), parameters)];
    }

    /// <summary>
    /// Deletes the events in a range, and the records that they came from. Every state before and after the range
    /// stays as it was. For use inside a transaction.
    /// </summary>
    /// <param name="boot">Whose.</param>
    /// <param name="range">What goes.</param>
    /// <param name="lastBeatUs">Of the boot so far. What comes after it is for a later sync to tell.</param>
    public void Delete(BootKey boot, DeviceTimeRange range, long lastBeatUs)
    {
        List<(EventCode Code, StoredEvent Event)> edges = [];
        foreach (EventCode code in States)
        {
            if (In(boot, code, range).LastOrDefault() is { } last)
            {
                // The state is unknown within the range, so one that led into it ends at its start.
                long resumesUs = Math.Min(range.UntilUs, Math.Max(lastBeatUs, last.TimeUs) + 1);
                edges.Add((code, new StoredEvent(range.FromUs, Value: 0)));
                edges.Add((code, last with { TimeUs = resumesUs }));
            }
        }

        // A cuff reading from before the dome moved must still not be used after it.
        if (In(boot, EventCode.HoldDown, range).Any())
        {
            edges.Add((EventCode.HoldDown, new StoredEvent(range.FromUs, Value: 0)));
        }

        const string IsInRange = $"{BootKey.Condition} AND time_us >= @fromUs AND time_us < @untilUs";
        const string Sql = $"""
            DELETE FROM other_records
            WHERE device_id = @deviceId AND seq IN (SELECT seq FROM events WHERE {IsInRange});

            DELETE FROM events
            WHERE {IsInRange}
            """;
        database.Execute(Sql, boot.Parameters(("@fromUs", range.FromUs), ("@untilUs", range.UntilUs)));
        foreach ((EventCode code, StoredEvent edge) in edges)
        {
            Insert(boot, EdgeSeq, code, edge);
        }
    }

    private static StoredEvent Read(Row row) => new(row.Long("time_us"), row.Int("value"));

    private void Insert(BootKey boot, int seq, EventCode code, StoredEvent stored)
    {
        const string Sql = """
            INSERT OR IGNORE INTO events (wearer_id, device_id, code, boot, time_us, seq, value)
            VALUES (@wearerId, @deviceId, @code, @boot, @timeUs, @seq, @value)
            """;
        database.Execute(
            Sql,
            boot.Parameters(("@code", (int)code), ("@timeUs", stored.TimeUs), ("@seq", seq), ("@value", stored.Value))
        );
    }
}
