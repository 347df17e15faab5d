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

/// <summary>A date and a time of day as they were written, either of which may be absent. The order of day and month is left open.</summary>
/// <param name="Parts">The date's three numbers as they stood, or none.</param>
/// <param name="Orders">Those that make them a date.</param>
/// <param name="TimeS">Since midnight. An elapsed time may pass 24 h.</param>
/// <param name="OffsetS">From UTC.</param>
internal sealed partial record DateText(int[] Parts, DateOrder[] Orders, double? TimeS, int? OffsetS)
{
    // The first letters of the months in English and German.
    private static readonly string[] Months = ["jan", "feb", "mar m\u00e4r mrz", "apr", "may mai", "jun", "jul", "aug", "sep", "oct okt", "nov", "dec dez"];

    /// <param name="text">A date, a time, or both in either order.</param>
    /// <param name="minutesFirst">Whether 1:30 is a minute and a half, as on a stopwatch.</param>
    public static DateText? Parse(string text, bool minutesFirst = false)
    {
        Match clock = Clock().Match(text);
        double? timeS = clock.Success ? Seconds(clock, minutesFirst) : null;
        int? offsetS = clock.Groups["zone"].Value switch
        {
            "" => null,
            ['+' or '-', ..] zone => (zone[0] == '-' ? -60 : 60) * ((Whole(clock, "zh") * 60) + Whole(clock, "zm")),
            _ => 0,
        };
        string[] words = [.. Word().Matches(clock.Success ? text.Remove(clock.Index, clock.Length).Insert(clock.Index, " ") : text).Select(word => word.Value.ToLowerInvariant())];
        string[] numbers = [.. words.Where(word => char.IsAsciiDigit(word[0]))];
        int month = words.Select(word => Array.FindIndex(Months, names => names.Split(' ').Any(name => word.StartsWith(name, StringComparison.Ordinal))) + 1).DefaultIfEmpty().Max();

        // Weekdays and fillers say nothing, but an unknown word might be a zone.
        if (timeS is double.NaN || Math.Abs(offsetS ?? 0) > 18 * 3600 || numbers.Any(number => number.Length > 4)
            || words.Count(word => !char.IsAsciiDigit(word[0]) && !Filler().IsMatch(word)) != (month > 0 ? 1 : 0))
        {
            return null;
        }

        int[] parts = [.. numbers.Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        DateText? parsed = (parts, month) switch
        {
            ([], 0) when clock.Success => new DateText([], [], timeS, offsetS),
            ([> 999, _], > 0) => new DateText([parts[0], month, parts[1]], [DateOrder.Ymd], timeS, offsetS),
            ([_, _], > 0) => new DateText([parts[0], month, parts[1]], [DateOrder.Dmy], timeS, offsetS),
            ([> 999, _, _], 0) => new DateText(parts, [DateOrder.Ymd], timeS, offsetS),
            ([_, _, _], 0) => new DateText(parts, Enum.GetValues<DateOrder>(), timeS, offsetS),
            _ => null,
        };
        return parsed is not { Parts.Length: 3 } ? parsed
            : parsed.Orders.Where(order => parsed.Date(order) is not null).ToArray() is [_, ..] possible ? parsed with { Orders = possible, IsPlain = parsed.Orders.Length == 1 }
            : null;
    }

    /// <summary>Whether its very form gives the order, as a month's name or a leading year does.</summary>
    public bool IsPlain { get; private init; }

    public LocalDate? Date(DateOrder order)
    {
        (int day, int month, int year) = (IsPlain ? Orders[0] : order) switch
        {
            DateOrder.Dmy => (Parts[0], Parts[1], Parts[2]),
            DateOrder.Mdy => (Parts[1], Parts[0], Parts[2]),
            _ => (Parts[2], Parts[1], Parts[0]),
        };
        year += year < 100 ? 2000 : 0;
        return year >= 1900 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new LocalDate(year, month, day) : null;
    }

    private static int Whole(Match clock, string group) => clock.Groups[group].Success ? int.Parse(clock.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static double Seconds(Match clock, bool minutesFirst)
    {
        (int hours, int minutes, int seconds) = (Whole(clock, "h"), Whole(clock, "m"), Whole(clock, "s"));
        if (!clock.Groups["s"].Success && (minutesFirst || clock.Groups["f"].Success))
        {
            (hours, minutes, seconds) = (hours / 60, hours % 60, minutes);
        }

        string half = clock.Groups["half"].Value.ToLowerInvariant();
        double fraction = double.Parse($"0.{clock.Groups["f"].Value}0", CultureInfo.InvariantCulture);
        return minutes > 59 || seconds > 59 || (half.Length > 0 && hours is 0 or > 12)
            ? double.NaN
            : ((half.Length == 0 ? hours : (hours % 12) + (half == "p" ? 12 : 0)) * 3600.0) + (minutes * 60) + seconds + fraction;
    }

    [GeneratedRegex(@"(?<![0-9])(?<h>[0-9]{1,3}):(?<m>[0-9]{1,2})(:(?<s>[0-9]{1,2}))?([.,:](?<f>[0-9]{1,24}))?(\s*(?<half>[ap])\.?m\b\.?)?(\s*(?<zone>(Z|UTC|GMT)\b(?![+-])|[+-](?<zh>[0-9]{2}):?(?<zm>[0-9]{2})?))?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Clock();

    [GeneratedRegex(@"[0-9]+|[\p{L}\p{N}-[0-9]]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(t|at|of|um|uhr|st|nd|rd|th|(mon|tue|wed|thu|fri|sat|sun)[a-z]*|\u5e74|\u6708|\u65e5)$")]
    private static partial Regex Filler();
}
