using NodaTime;
using NodaTime.Text;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>Timed in seconds since 1970.</summary>
internal sealed record Note(long Id, double TimeS, string Text);

/// <summary>What a wearer says of their own days: notes, corrected nights and guided stand-ups.</summary>
internal sealed class Diary(Database database, long wearerId)
{
    public const int LongestNote = 500;

    public List<Note> Notes(TimeRange range) =>
        [
            .. database.Query(
                "SELECT id, utc_ms, text FROM notes WHERE wearer_id = $1 AND utc_ms >= $2 AND utc_ms < $3 ORDER BY utc_ms, id",
                row => new Note(row.GetInt64(0), row.GetInt64(1) / 1000.0, row.GetString(2)),
                wearerId,
                range.FromS * 1000,
                range.UntilS * 1000
            ),
        ];

    public void AddNote(double utcS, string text) =>
        Change(
            "INSERT INTO notes VALUES (NULL, $1, $2, $3)",
            Utc.Milliseconds(utcS),
            text.Trim() is { Length: > 0 and <= LongestNote } trimmed
                ? trimmed
                : throw new ExplainedException(
                    $"A note takes from 1 to {LongestNote} characters, and this has {text.Trim().Length}. Nothing was stored."
                )
        );

    /// <returns>False when the wearer has no such note.</returns>
    public bool RemoveNote(long id) => Change("DELETE FROM notes WHERE wearer_id = $1 AND id = $2", id) > 0;

    /// <summary>By the date on which each ends.</summary>
    public Dictionary<LocalDate, TimeRange> Nights() =>
        database
            .Query(
                "SELECT morning, from_utc_ms, until_utc_ms FROM nights WHERE wearer_id = $1",
                row =>
                    (
                        LocalDatePattern.Iso.Parse(row.GetString(0)).Value,
                        new TimeRange(row.GetInt64(1) / 1000.0, row.GetInt64(2) / 1000.0)
                    ),
                wearerId
            )
            .ToDictionary();

    /// <summary>With null, the night is the device's to tell again.</summary>
    public void SetNight(LocalDate morning, TimeRange? sleep) =>
        _ = sleep is { } span
            ? Change(
                "INSERT OR REPLACE INTO nights VALUES ($1, $2, $3, $4)",
                LocalDatePattern.Iso.Format(morning),
                Utc.Milliseconds(span.FromS),
                Utc.Milliseconds(span.UntilS)
            )
            : Change("DELETE FROM nights WHERE wearer_id = $1 AND morning = $2", LocalDatePattern.Iso.Format(morning));

    /// <summary>The time spent standing in each guided test that began in a range.</summary>
    public List<TimeRange> StandTests(TimeRange range) =>
        [
            .. database.Query(
                "SELECT utc_ms, standing_s FROM stand_tests WHERE wearer_id = $1 AND utc_ms >= $2 AND utc_ms < $3 ORDER BY utc_ms",
                row => new TimeRange(row.GetInt64(0) / 1000.0, (row.GetInt64(0) / 1000.0) + row.GetDouble(1)),
                wearerId,
                range.FromS * 1000,
                range.UntilS * 1000
            ),
        ];

    public void AddStandTest(TimeRange standing) =>
        Change(
            "INSERT OR REPLACE INTO stand_tests VALUES ($1, $2, $3)",
            Utc.Milliseconds(standing.FromS),
            standing.Seconds
        );

    private int Change(string sql, params object[] values)
    {
        int rows = 0;
        database.Transact(() => rows = database.Execute(sql, [wearerId, .. values]));
        return rows;
    }
}
