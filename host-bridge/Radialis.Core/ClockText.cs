using System.Globalization;
using System.Text.RegularExpressions;

namespace Radialis.Core;

/// <summary>A time as it was written: <c>14:05</c>, <c>2:05:30 pm</c> or <c>14:05:30.25+01:00</c>.</summary>
/// <param name="TimeS">Since midnight. An elapsed time may pass 24 h. NaN when no clock shows it, as with 8:75.</param>
/// <param name="OffsetS">From UTC, if that was written.</param>
/// <param name="IsStopwatch">Whether it was read as minutes and seconds, as 1:30.5 is.</param>
internal sealed partial record ClockText(double TimeS, int? OffsetS, bool IsStopwatch)
{
    private const int LongestOffsetS = 18 * 3600;

    public bool IsPossible => !double.IsNaN(TimeS) && Math.Abs(OffsetS ?? 0) <= LongestOffsetS;

    /// <param name="text">It may hold a date too.</param>
    /// <param name="minutesFirst">Whether 1:30 is a minute and a half.</param>
    /// <param name="rest">The text without the time.</param>
    public static ClockText? Find(string text, bool minutesFirst, out string rest)
    {
        Match clock = Pattern().Match(text);
        if (!clock.Success)
        {
            rest = text;
            return null;
        }

        rest = $"{text.AsSpan(0, clock.Index)} {text.AsSpan(clock.Index + clock.Length)}";
        bool isStopwatch = !clock.Groups["second"].Success && (minutesFirst || clock.Groups["fraction"].Success);
        return new ClockText(ReadTimeS(clock, isStopwatch), ReadOffsetS(clock), isStopwatch);
    }

    private static double ReadTimeS(Match clock, bool isStopwatch)
    {
        int hours = Number(clock, "hour");
        int minutes = Number(clock, "minute");
        int seconds = Number(clock, "second");
        if (isStopwatch)
        {
            (hours, minutes, seconds) = (hours / 60, hours % 60, minutes);
        }

        string half = clock.Groups["half"].Value.ToLowerInvariant();
        if (minutes > 59 || seconds > 59 || (half.Length > 0 && hours is 0 or > 12))
        {
            return double.NaN;
        }

        if (half.Length > 0)
        {
            hours = (hours % 12) + (half == "p" ? 12 : 0);
        }

        double fraction = double.Parse($"0.{clock.Groups["fraction"].Value}0", CultureInfo.InvariantCulture);
        return (hours * 3600.0) + (minutes * 60) + seconds + fraction;
    }

    private static int? ReadOffsetS(Match clock)
    {
        if (!clock.Groups["zone"].Success)
        {
            return null;
        }

        int sizeS =
            (3600 * Number(clock, "zoneHour")) + (60 * Number(clock, "zoneMinute")) + Number(clock, "zoneSecond");
        return clock.Groups["zone"].ValueSpan[0] == '-' ? -sizeS : sizeS;
    }

    private static int Number(Match clock, string group) =>
        clock.Groups[group].Success ? int.Parse(clock.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
            (?<![0-9]) (?<hour>[0-9]{1,3}) : (?<minute>[0-9]{1,2}) (: (?<second>[0-9]{1,2}))?
            ([.,:] (?<fraction>[0-9]{1,24}))?
            (\s* (?<half>[ap]) \.? m\b \.?)?
            (\s* (?<zone>
                (Z|UTC|GMT)\b (?![+-])
                | [+-] (?<zoneHour>[0-9]{2}) :? ((?<zoneMinute>[0-9]{2}) (: (?<zoneSecond>[0-9]{2}))?)?
            ))?
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();
}
