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
        (string, object?)[] parameters =
        [
            ("@wearerId", wearerId),
            ("@fromUtcMs", range.FromS * 1000),
            ("@untilUtcMs", range.UntilS * 1000),
        ];
        static Note Read(Row row) => new(row.Long("id"), row.Long("utc_ms") / 1000.0, row.Text("text"));

        return [.. database.Query(Sql, Read, parameters)];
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

    public StandTests StandTests => new(database, wearerId);

    /// <summary>Enters a guided test that has no readings yet.</summary>
    /// <param name="standing">From the cue to stand up.</param>
    /// <param name="device">The one that was worn for it.</param>
    public void AddStandTest(TimeRange standing, StoredDevice? device = null)
    {
        const string Sql = """
            INSERT OR IGNORE INTO stand_tests (wearer_id, utc_ms, standing_s, device_id)
            VALUES (@wearerId, @utcMs, @standingS, @deviceId)
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@wearerId", wearerId),
            ("@utcMs", Utc.Milliseconds(standing.FromS)),
            ("@standingS", standing.Seconds),
            ("@deviceId", device?.Id)
        );
    }
}
