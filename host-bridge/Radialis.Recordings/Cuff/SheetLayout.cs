using System.Text.RegularExpressions;
using Radialis.Core;

namespace Radialis.Recordings.Cuff;

/// <summary>Which columns of a cuff sheet hold what, counted from 0. One that the sheet lacks is −1.</summary>
internal sealed partial record SheetLayout(
    string[] Headings,
    int DateColumn,
    int TimeColumn,
    int ZoneColumn,
    int SbpColumn,
    int DbpColumn
)
{
    private const int NoColumn = -1;

    /// <summary>Whether readings are written as 122/78.</summary>
    public bool PressuresShareACell => SbpColumn == DbpColumn;

    /// <summary>Beurer's and HealthForYou's exports put the day first, whatever the dates in them.</summary>
    public bool PutsDayFirst =>
        Headings.Select(ChannelNames.Key).ToArray() is ["date", "time", "sys", ..] or ["datum", "uhrzeit", "sys", ..];

    /// <returns>Null unless the row has headings for a date or a time, and for the pressures.</returns>
    public static SheetLayout? FromHeadings(string[] cells, string path)
    {
        string[] keys = [.. cells.Select(ChannelNames.KeyWithoutUnit)];
        int[] dates = [.. Matching(keys, DateHeading()), .. Matching(keys, DayHeading())];
        int date = dates.FirstOrDefault(NoColumn);
        int time = Array.FindIndex(cells, IsTimeHeading);
        if (date == NoColumn && time == NoColumn)
        {
            return null;
        }

        if (FindPressureColumns(keys, path) is not { } pressures)
        {
            return null;
        }

        return new SheetLayout(
            cells,
            DateColumn: date == time ? NoColumn : date,
            TimeColumn: time,
            ZoneColumn: Matching(keys, ZoneHeading()).FirstOrDefault(NoColumn),
            SbpColumn: pressures.Sbp,
            DbpColumn: pressures.Dbp
        );
    }

    /// <returns>Null unless the row has a date and time in one or two cells, and then a reading like 122/78.</returns>
    public static SheetLayout? FromReading(string[] cells)
    {
        int[] readings = Matching(cells, SbpOverDbp());
        if (readings is not [1 or 2])
        {
            return null;
        }

        int column = readings[0];
        if (DateText.Parse(string.Join(' ', cells[..column])) is null)
        {
            return null;
        }

        return new SheetLayout(
            Headings: [],
            DateColumn: 0,
            TimeColumn: column == 2 ? 1 : NoColumn,
            ZoneColumn: NoColumn,
            SbpColumn: column,
            DbpColumn: column
        );
    }

    /// <summary>Whether a row heads some other table, as of weights.</summary>
    public static bool HeadsATable(string[] cells) =>
        cells.Count(cell => cell.Length > 0) > 1 && cells.Any(cell => DateHeading().IsMatch(ChannelNames.Key(cell)));

    [GeneratedRegex(
        """
            # As in 122/78 or 131,5 / 85 mm Hg.
            ^ (?<sbp> [0-9]{1,3} ( [.,] [0-9]+ )? )
            \s* / \s*
            (?<dbp> [0-9]{1,3} ( [.,] [0-9]+ )? )
            \s* (?<unit> mm \s? hg )? $
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex SbpOverDbp();

    private static (int Sbp, int Dbp)? FindPressureColumns(string[] keys, string path)
    {
        int[] systolic = Matching(keys, SystolicHeading());
        int[] diastolic = Matching(keys, DiastolicHeading());
        int[] shared = Matching(keys, BothPressuresHeading());
        if (systolic.Length == 1 && diastolic.Length == 1)
        {
            return (systolic[0], diastolic[0]);
        }

        if (systolic.Length == 0 && diastolic.Length == 0 && shared.Length == 1)
        {
            return (shared[0], shared[0]);
        }

        if (systolic.Length > 1 || shared.Length > 1)
        {
            throw new ExplainedException(
                $"{path} has several readings in a row. Give each its own row, with its time."
            );
        }

        return null;
    }

    private static int[] Matching(string[] cells, Regex pattern) =>
        [.. Enumerable.Range(0, cells.Length).Where(column => pattern.IsMatch(cells[column]))];

    private static bool IsTimeHeading(string cell) =>
        Text.TimeColumn.IsHeading(cell) || OtherTimeHeading().IsMatch(ChannelNames.Key(cell));

    // The patterns below match keys, which are in lower case and have no spaces or punctuation.
    [GeneratedRegex(
        """
            ^ (?<prefix> bp | bloodpressure )?
            (?<name>
                sbp | sys | syst | systol(e|ic|isch) | upper
                | \u6700\u9ad8\u8840\u5727      # Japanese: highest blood pressure
            )
            (?<suffix> bp | (blood)?pressure )? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex SystolicHeading();

    [GeneratedRegex(
        """
            ^ (?<prefix> bp | bloodpressure )?
            (?<name>
                dbp | dia | diast | diastol(e|ic|isch) | lower
                | \u6700\u4f4e\u8840\u5727      # Japanese: lowest blood pressure
            )
            (?<suffix> bp | (blood)?pressure )? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex DiastolicHeading();

    [GeneratedRegex(
        """
            ^ (?<name>
                bp | (blood)?pressure | (bp)?reading | cuff | blutdruck
                | sbpdbp | sys(tolic)?dia(stolic)?      # As in SYS/DIA
            ) $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex BothPressuresHeading();

    [GeneratedRegex(
        """
            ^ (?<name>
                (measurement)?date | date(and)?time | datum | when
                | \u6e2c\u5b9a\u65e5        # Japanese: date of measurement
            ) $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex DateHeading();

    [GeneratedRegex("^(day|tag)$")]
    private static partial Regex DayHeading();

    [GeneratedRegex("^((uhr)?zeit|measurementtime)$")]
    private static partial Regex OtherTimeHeading();

    [GeneratedRegex(
        """
            ^ (?<name>
                (time)?zone
                | \u30bf\u30a4\u30e0\u30be\u30fc\u30f3      # Japanese: time zone
            ) $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex ZoneHeading();
}
