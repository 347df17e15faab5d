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

    public NightTable Nights => new(database, wearerId);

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

    private static TimeRange ReadStandTest(Row row)
    {
        double fromS = Seconds(row, "utc_ms");
        return new TimeRange(fromS, fromS + row.Double("standing_s"));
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
