using System.Text.Json;
using NodaTime;
using NodaTime.Text;
using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Store;

/// <summary>A night that is not worked out from the device's events.</summary>
/// <param name="Span">From falling asleep to waking.</param>
/// <param name="Source">What said so.</param>
/// <param name="Sleep">
/// What a deletion left of its sleep. Null for a wearer's correction, which gives only a span.
/// </param>
internal sealed record StoredNight(TimeRange Span, SleepSource Source, IReadOnlyList<TimeRange>? Sleep);

/// <summary>A wearer's corrected nights, and those that a deletion cut into, by the date on which each ends.</summary>
internal sealed class NightTable(Database database, long wearerId)
{
    public Dictionary<LocalDate, StoredNight> All()
    {
        const string Sql = """
            SELECT morning, from_utc_ms, until_utc_ms, source, sleep
            FROM nights
            WHERE wearer_id = @wearerId
            """;
        return database.Query(Sql, Read, ("@wearerId", wearerId)).ToDictionary();
    }

    /// <summary>Null removes the correction, so that the device's own account of the night counts again.</summary>
    public void Correct(LocalDate morning, TimeRange? span)
    {
        if (span is null)
        {
            Remove(morning);
        }
        else
        {
            Save(morning, new StoredNight(span.Value, SleepSource.Corrected, Sleep: null));
        }
    }

    public void Save(LocalDate morning, StoredNight night)
    {
        const string Sql = """
            INSERT OR REPLACE INTO nights (wearer_id, morning, from_utc_ms, until_utc_ms, source, sleep)
            VALUES (@wearerId, @morning, @fromUtcMs, @untilUtcMs, @source, @sleep)
            """;
        IEnumerable<double[]>? ends = night.Sleep?.Select(span => new[] { span.FromS, span.UntilS });
        database.ExecuteAndCommit(
            Sql,
            ("@wearerId", wearerId),
            ("@morning", LocalDatePattern.Iso.Format(morning)),
            ("@fromUtcMs", Utc.Milliseconds(night.Span.FromS)),
            ("@untilUtcMs", Utc.Milliseconds(night.Span.UntilS)),
            ("@source", night.Source.ToString()),
            ("@sleep", ends is null ? null : JsonSerializer.Serialize(ends))
        );
    }

    public void Remove(LocalDate morning)
    {
        const string Sql = """
            DELETE FROM nights
            WHERE wearer_id = @wearerId AND morning = @morning
            """;
        database.ExecuteAndCommit(Sql, ("@wearerId", wearerId), ("@morning", LocalDatePattern.Iso.Format(morning)));
    }

    private static (LocalDate Morning, StoredNight Night) Read(Row row)
    {
        double[][]? ends = row.TextOrNull("sleep") is { } json ? JsonSerializer.Deserialize<double[][]>(json) : null;
        var night = new StoredNight(
            new TimeRange(row.Long("from_utc_ms") / 1000.0, row.Long("until_utc_ms") / 1000.0),
            Enum.Parse<SleepSource>(row.Text("source")),
            ends?.Select(span => new TimeRange(span[0], span[1])).ToList()
        );
        return (LocalDatePattern.Iso.Parse(row.Text("morning")).Value, night);
    }
}
