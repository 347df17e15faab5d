using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Radialis.Core;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>
/// A date and a time of day as a file or a person wrote them, either of which may be absent. The order of day and month
/// is left open.
/// </summary>
/// <param name="Parts">The date's three numbers as they stood, or none.</param>
/// <param name="Orders">Those that make them a date.</param>
/// <param name="Clock">Null when there is only a date.</param>
internal sealed partial record DateText(int[] Parts, DateOrder[] Orders, ClockText? Clock)
{
    private const int LongestNumberDigits = 4;

    // The first letters of the months in English and German.
    private static readonly string[][] MonthNames =
    [
        ["jan"],
        ["feb"],
        ["mar", "m\u00e4r", "mrz"],
        ["apr"],
        ["may", "mai"],
        ["jun"],
        ["jul"],
        ["aug"],
        ["sep"],
        ["oct", "okt"],
        ["nov"],
        ["dec", "dez"],
    ];

    /// <summary>Since midnight. An elapsed time may pass 24 h.</summary>
    public double? TimeS => Clock?.TimeS;

    /// <summary>From UTC.</summary>
    public int? OffsetS => Clock?.OffsetS;

    /// <summary>Whether its very form gives the order, as a month's name or a leading year does.</summary>
    public bool IsPlain { get; private init; }

    /// <summary>Whether a word such as "Monday" was passed over.</summary>
    public bool NamesWeekday { get; private init; }

    /// <summary>Whether a number is padded to three or four digits, as the year of 0026-12-26 is.</summary>
    public bool HasPaddedNumber { get; private init; }

    /// <summary>The date, if every order that could be meant gives the same one.</summary>
    public LocalDate? OnlyDate => Orders.Select(Date).Distinct().ToArray() is [var only] ? only : null;

    /// <param name="text">A date, a time, or both in either order.</param>
    /// <param name="minutesFirst">Whether 1:30 is a minute and a half, as on a stopwatch.</param>
    public static DateText? Parse(string text, bool minutesFirst = false)
    {
        ClockText? clock = ClockText.Find(text, minutesFirst, out string rest);
        if (clock is { IsPossible: false })
        {
            return null;
        }

        string[] tokens = [.. WordOrNumber().Matches(rest).Select(token => token.Value.ToLowerInvariant())];
        string[] numbers = [.. tokens.Where(token => char.IsAsciiDigit(token[0]))];
        string[] words = [.. tokens.Where(token => !char.IsAsciiDigit(token[0]))];
        int month = words.Select(MonthNumber).DefaultIfEmpty().Max();

        // Weekdays and fillers say nothing, but an unknown word might be a zone.
        int tellingWords = words.Count(word => !Filler().IsMatch(word) && !Weekday().IsMatch(word));
        if (tellingWords != (month > 0 ? 1 : 0) || numbers.Any(number => number.Length > LongestNumberDigits))
        {
            return null;
        }

        int[] parts = [.. numbers.Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        DateText? parsed = Arrange(parts, month, clock)?.WithPossibleOrders();
        if (parsed is null)
        {
            return null;
        }

        return parsed with
        {
            NamesWeekday = words.Any(Weekday().IsMatch),
            HasPaddedNumber = numbers.Any(number => number is ['0', _, _, ..]),
        };
    }

    public LocalDate? Date(DateOrder order)
    {
        (int day, int month, int year) = (IsPlain ? Orders[0] : order) switch
        {
            DateOrder.Dmy => (Parts[0], Parts[1], Parts[2]),
            DateOrder.Mdy => (Parts[1], Parts[0], Parts[2]),
            _ => (Parts[2], Parts[1], Parts[0]),
        };
        year += year < 100 ? 2000 : 0;
        bool exists = year >= 1900 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new LocalDate(year, month, day) : null;
    }

    /// <returns>From 1 to 12, or 0 when the word names no month.</returns>
    private static int MonthNumber(string word) =>
        1 + Array.FindIndex(MonthNames, names => names.Any(name => word.StartsWith(name, StringComparison.Ordinal)));

    private static DateText? Arrange(int[] numbers, int namedMonth, ClockText? clock) =>
        (numbers, namedMonth) switch
        {
            ([], 0) when clock is not null => new DateText([], [], clock),
            ([> 999 and var year, var day], > 0) => new DateText([year, namedMonth, day], [DateOrder.Ymd], clock),
            ([var day, var year], > 0) => new DateText([day, namedMonth, year], [DateOrder.Dmy], clock),
            ([> 999, _, _], 0) => new DateText(numbers, [DateOrder.Ymd], clock),
            ([_, _, _], 0) => new DateText(numbers, Enum.GetValues<DateOrder>(), clock),
            _ => null,
        };

    /// <returns>Null when it has a date that no order makes real.</returns>
    private DateText? WithPossibleOrders()
    {
        if (Parts.Length == 0)
        {
            return this;
        }

        DateOrder[] possible = [.. Orders.Where(order => Date(order) is not null)];
        return possible.Length == 0 ? null : this with { Orders = possible, IsPlain = Orders.Length == 1 };
    }

    [GeneratedRegex(@"[0-9]+|[\p{L}\p{N}-[0-9]]+")]
    private static partial Regex WordOrNumber();

    [GeneratedRegex(@"^(t|at|of|um|uhr|st|nd|rd|th|\u5e74|\u6708|\u65e5)$")]
    private static partial Regex Filler();

    [GeneratedRegex("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*$")]
    private static partial Regex Weekday();
}
