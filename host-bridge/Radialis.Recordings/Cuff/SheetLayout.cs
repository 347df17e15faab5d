using System.Text.RegularExpressions;
using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Cuff;

/// <summary>Which columns of a cuff sheet hold what; −1 for none. With both pressures in one cell, <paramref name="Dbp"/> is −1.</summary>
internal sealed partial record SheetLayout(string[] Headings, int Date, int Time, int Zone, int Sbp, int Dbp)
{
    /// <summary>Beurer's and HealthForYou's exports put the day first, whatever the dates in them.</summary>
    public bool PutsDayFirst =>
        Headings.Select(ChannelNames.Key).ToArray() is ["date", "time", "sys", ..] or ["datum", "uhrzeit", "sys", ..];

    /// <summary>From a row of headings.</summary>
    public static SheetLayout? FromHeadings(string[] cells, string path)
    {
        string[] keys = [.. cells.Select(cell => ChannelNames.Key(ChannelNames.SplitUnit(cell).Name))];
        int[] All(Regex pattern) => [.. Enumerable.Range(0, keys.Length).Where(i => pattern.IsMatch(keys[i]))];
        int[] systolic = All(Systolic());
        int[] diastolic = All(Diastolic());
        int[] both = All(Both());
        int date = All(DateHeading()).Concat(All(DayHeading())).FirstOrDefault(-1);
        int time = Array.FindIndex(cells, cell =>
            TimeColumn.IsHeading(cell) || TimeHeading().IsMatch(ChannelNames.Key(cell))
        );
        (int sbp, int dbp) = (systolic, diastolic, both) switch
        {
            _ when date < 0 && time < 0 => (-1, -1),
            ([int high], [int low], _) => (high, low),
            ([], [], [int pair]) => (pair, -1),
            ([_, _, ..], _, _) or (_, _, [_, _, ..]) => throw new ExplainedException(
                $"{path} has several readings in a row. Give each its own row, with its time."
            ),
            _ => (-1, -1),
        };
        return sbp < 0
            ? null
            : new SheetLayout(cells, date == time ? -1 : date, time, All(ZoneHeading()).FirstOrDefault(-1), sbp, dbp);
    }

    /// <summary>From a row that begins with a date and a time, and then has one reading such as 122/78.</summary>
    public static SheetLayout? FromReading(string[] cells) =>
        cells.Count(cell => Pair().IsMatch(cell)) == 1
        && Array.FindIndex(cells, cell => Pair().IsMatch(cell)) is (1 or 2) and var pair
        && DateText.Parse(string.Join(' ', cells[..pair])) is not null
            ? new SheetLayout([], 0, pair == 2 ? 1 : -1, -1, pair, -1)
            : null;

    /// <summary>Whether a row heads some other table, as of weights.</summary>
    public static bool HeadsATable(string[] cells) =>
        cells.Count(cell => cell.Length > 0) > 1 && cells.Any(cell => DateHeading().IsMatch(ChannelNames.Key(cell)));

    [GeneratedRegex(
        @"^(?<sbp>[0-9]{1,3}([.,][0-9]+)?)\s*/\s*(?<dbp>[0-9]{1,3}([.,][0-9]+)?)\s*(mm\s?hg)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex Pair();

    [GeneratedRegex(
        @"^(bp|bloodpressure)?(sbp|sys|syst|systol(e|ic|isch)|upper|\u6700\u9ad8\u8840\u5727)(bp|(blood)?pressure)?$"
    )]
    private static partial Regex Systolic();

    [GeneratedRegex(
        @"^(bp|bloodpressure)?(dbp|dia|diast|diastol(e|ic|isch)|lower|\u6700\u4f4e\u8840\u5727)(bp|(blood)?pressure)?$"
    )]
    private static partial Regex Diastolic();

    [GeneratedRegex("^(bp|(blood)?pressure|(bp)?reading|cuff|blutdruck|sbpdbp|sys(tolic)?dia(stolic)?)$")]
    private static partial Regex Both();

    [GeneratedRegex(@"^((measurement)?date|date(and)?time|datum|when|\u6e2c\u5b9a\u65e5)$")]
    private static partial Regex DateHeading();

    [GeneratedRegex("^(day|tag)$")]
    private static partial Regex DayHeading();

    [GeneratedRegex("^((uhr)?zeit|measurementtime)$")]
    private static partial Regex TimeHeading();

    [GeneratedRegex(@"^((time)?zone|\u30bf\u30a4\u30e0\u30be\u30fc\u30f3)$")]
    private static partial Regex ZoneHeading();
}
