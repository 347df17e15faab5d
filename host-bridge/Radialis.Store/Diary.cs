using NodaTime;
using NodaTime.Text;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>What a wearer says of their own days: notes, corrected nights and guided stand-ups.</summary>
internal sealed class Diary(Database database, long wearerId)
{
    public const int LongestNote = 500;

    public List<Note> Notes(TimeRange range)
    {
        const string Sql = """
            SELECT id, utc_ms, text
            FROM notes
            WHERE wearer_id = @wearerId AND utc_ms >= @fromUtcMs AND utc_ms < @untilUtcMs
            ORDER BY utc_ms, id
            """;
        return QueryRange(Sql, range, row => new Note(row.Long("id"), Seconds(row, "utc_ms"), row.Text("text")));
    }

    public void AddNote(double utcS, string text)
    {
        string trimmed = text.Trim();
        if (trimmed.Length is 0 or > LongestNote)
        {
            throw new ExplainedException(
                $"A note takes from 1 to {LongestNote} characters, and this has {trimmed.Length}. Nothing was stored."
            );
        }

        const string Sql = """
            INSERT INTO notes (wearer_id, utc_ms, text)
            VALUES (@wearerId, @utcMs, @text)
            """;
        database.ExecuteAndCommit(Sql, ("@wearerId", wearerId), ("@utcMs", Utc.Milliseconds(utcS)), ("@text", trimmed));
    }

    /// <returns>False when the wearer has no such note.</returns>
    public bool RemoveNote(long id)
    {
        const string Sql = """
            DELETE FROM notes
            WHERE wearer_id = @wearerId AND id = @id
            """;
        return database.ExecuteAndCommit(Sql, ("@wearerId", wearerId), ("@id", id)) > 0;
    }

    /// <summary>By the date on which each ends.</summary>
    public Dictionary<LocalDate, TimeRange> Nights()
    {
        const string Sql = """
            SELECT morning, from_utc_ms, until_utc_ms
            FROM nights
            WHERE wearer_id = @wearerId
            """;
        return database.Query(Sql, ReadNight, ("@wearerId", wearerId)).ToDictionary();
    }

    /// <summary>Null removes the correction, so that the device's own account of the night counts again.</summary>
    public void SetNight(LocalDate morning, TimeRange? sleep)
    {
        if (sleep is null)
        {
            RemoveNight(morning);
            return;
        }

        const string Sql = """
            INSERT OR REPLACE INTO nights (wearer_id, morning, from_utc_ms, until_utc_ms)
            VALUES (@wearerId, @morning, @fromUtcMs, @untilUtcMs)
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@wearerId", wearerId),
            ("@morning", LocalDatePattern.Iso.Format(morning)),
            ("@fromUtcMs", Utc.Milliseconds(sleep.Value.FromS)),
            ("@untilUtcMs", Utc.Milliseconds(sleep.Value.UntilS))
        );
    }

    /// <summary>The time spent standing in each guided test that began in a range.</summary>
    public List<TimeRange> StandTests(TimeRange range)
    {
        const string Sql = """
            SELECT utc_ms, standing_s
            FROM stand_tests
            WHERE wearer_id = @wearerId AND utc_ms >= @fromUtcMs AND utc_ms < @untilUtcMs
            ORDER BY utc_ms
            """;
        return QueryRange(Sql, range, ReadStandTest);
    }

    public void AddStandTest(TimeRange standing)
    {
        const string Sql = """
            INSERT OR REPLACE INTO stand_tests (wearer_id, utc_ms, standing_s)
            VALUES (@wearerId, @utcMs, @standingS)
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@wearerId", wearerId),
            ("@utcMs", Utc.Milliseconds(standing.FromS)),
            ("@standingS", standing.Seconds)
        );
    }

    private static double Seconds(Row row, string millisecondsColumn) => row.Long(millisecondsColumn) / 1000.0;

    private static (LocalDate Morning, TimeRange Sleep) ReadNight(Row row)
    {
        LocalDate morning = LocalDatePattern.Iso.Parse(row.Text("morning")).Value;
        return (morning, new TimeRange(Seconds(row, "from_utc_ms"), Seconds(row, "until_utc_ms")));
    }

    private static TimeRange ReadStandTest(Row row)
    {
        double fromS = Seconds(row, "utc_ms");
        return new TimeRange(fromS, fromS + row.Double("standing_s"));
    }

    private void RemoveNight(LocalDate morning)
    {
        const string Sql = """
            DELETE FROM nights
            WHERE wearer_id = @wearerId AND morning = @morning
            """;
        database.ExecuteAndCommit(Sql, ("@wearerId", wearerId), ("@morning", LocalDatePattern.Iso.Format(morning)));
    }

    private List<T> QueryRange<T>(string sql, TimeRange range, Func<Row, T> read) =>
        [
            .. database.Query(
                sql,
                read,
                ("@wearerId", wearerId),
                ("@fromUtcMs", range.FromS * 1000),
                ("@untilUtcMs", range.UntilS * 1000)
            ),
        ];
}
