using NodaTime;
using NodaTime.Text;
using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Reporting.Text;

/// <summary>A night's times, as a person reads and types them.</summary>
internal static class NightText
{
    public static string Describe(Night night, ZonedRange shown)
    {
        string asleep = shown.Format(night.Span.FromS, "HH:mm");
        string awake = shown.Format(night.Span.UntilS, "HH:mm");
        string source = night.Source switch
        {
            SleepSource.Device => "as the device saw it",
            SleepSource.Corrected => "as the wearer gave it",
            _ => "by the clock, since the device saw no sleep",
        };
        return $"{asleep} to {awake}, {source}";
    }

    /// <summary>Stores times such as 23:10-6:45, or with null gives the night back to the device.</summary>
    /// <returns>What was done.</returns>
    public static string Correct(History history, string morning, string? times)
    {
        LocalDate date = TypedTime.Date(morning, history.Zone(Utc.NowS))
            ?? throw new UsageException($"A morning is 2030-01-31, today or yesterday, not '{morning}'.");
        TimeRange? sleep = times is null ? null : ParseSleep(times, date, history);
        history.Diary.Nights.Correct(date, sleep);

        string outcome = sleep is { } span
            ? $"now has {span.Seconds / 3600:F1} hours of sleep"
            : "is the device's to tell again";
        return $"The night that ended on {date:yyyy-MM-dd} {outcome}.";
    }

    private static TimeRange ParseSleep(string times, LocalDate morning, History history)
    {
        LocalTimePattern clock = LocalTimePattern.CreateWithInvariantCulture("H':'mm");
        ParseResult<LocalTime>[] ends = [.. times.Split('-', '–').Select(part => clock.Parse(part.Trim()))];
        if (ends is not [{ Success: true } asleep, { Success: true } awake])
        {
            throw new UsageException($"A night is two times, as in 23:10-6:45, not '{times}'.");
        }

        DateTimeZone zoneThatDay = history.Zone(DateTimeZone.Utc.At(morning, 12));
        return Night.Between(asleep.Value, awake.Value, morning, zoneThatDay);
    }
}
