using NodaTime;

namespace Radialis.Core;

/// <summary>Settles which day or moment a person means by what they typed. Day and month are never guessed.</summary>
internal static class TypedTime
{
    private const double DayS = 24 * 3600;

    // The calendar's last days have no room for a zone's offset.
    private const int LastYear = 9989;

    private static readonly Instant EarliestPast = Instant.FromUtc(2020, 1, 1, 0, 0);

    /// <summary>
    /// Takes a date with a time, such as <c>2030-01-31 14:05</c>, with or without an offset. A time alone is the latest
    /// that has passed.
    /// </summary>
    /// <returns>Null when the text is no such time, or could mean more than one.</returns>
    public static Instant? Parse(string text, Instant now, DateTimeZone zone)
    {
        if (DateText.Parse(text) is not { Clock: { IsStopwatch: false, TimeS: <= DayS } clock } written)
        {
            return null;
        }

        long sinceMidnightNs = (long)Math.Round(clock.TimeS * 1e9);
        if (written.Parts.Length == 0)
        {
            // "Monday 8:00" may not be the latest 8:00, and "08:00-09:00" has no offset.
            bool standsAlone = !written.NamesWeekday && clock.OffsetS is null;
            return standsAlone && sinceMidnightNs < NodaConstants.NanosecondsPerDay
                ? Latest(LocalTime.FromNanosecondsSinceMidnight(sinceMidnightNs), now, zone)
                : null;
        }

        if (SureDate(written) is not { Year: <= LastYear } date)
        {
            return null;
        }

        LocalDateTime local = date.AtMidnight().PlusNanoseconds(sinceMidnightNs);
        return clock.OffsetS is { } offsetS
            ? local.WithOffset(Offset.FromSeconds(offsetS)).ToInstant()
            : InZone(local, zone);
    }

    /// <summary>Refuses what is no time, or one that has not come.</summary>
    public static DateTimeOffset Past(string text, DateTimeZone zone)
    {
        Instant now = SystemClock.Instance.GetCurrentInstant();
        Instant time = Parse(text, now, zone)
            ?? throw new UsageException($"A time is 14:05 or 2030-01-31T14:05, not '{text}'.");
        if (time > now || time < EarliestPast)
        {
            throw new ExplainedException(
                $"{text} is in the future or before 2020. Check it, and this computer's clock."
            );
        }

        return time.ToDateTimeOffset();
    }

    /// <summary>Takes <c>today</c>, <c>yesterday</c>, or a date with no time.</summary>
    /// <returns>Null unless the text is one date from 1970 to 2199.</returns>
    public static LocalDate? Date(string text, DateTimeZone zone)
    {
        DateText? written = DateText.Parse(text);
        LocalDate? date = written is { Clock: null } ? SureDate(written) : null;
        LocalDate today = SystemClock.Instance.GetCurrentInstant().InZone(zone).Date;
        return text.Trim().ToLowerInvariant() switch
        {
            "today" => today,
            "yesterday" => today.PlusDays(-1),
            _ => date is { Year: >= 1970 and < 2200 } ? date : null,
        };
    }

    // A browser's date field sends a half-typed year as 0002 or 0020, which must not pass for 2002 or 2020.
    private static LocalDate? SureDate(DateText written) => written.HasPaddedNumber ? null : written.OnlyDate;

    private static Instant Latest(LocalTime time, Instant now, DateTimeZone zone)
    {
        LocalDateTime localNow = now.InZone(zone).LocalDateTime;
        LocalDate date = time > localNow.TimeOfDay ? localNow.Date.PlusDays(-1) : localNow.Date;
        return InZone(date.At(time), zone);
    }

    private static Instant InZone(LocalDateTime local, DateTimeZone zone)
    {
        if (zone.MapLocal(local) is { Count: 1 } only)
        {
            return only.Single().ToInstant();
        }

        throw new ExplainedException(
            $"The clocks changed around {local:yyyy-MM-dd HH:mm}, so that time came twice or not at all. "
                + $"Add its offset, as in {local:yyyy-MM-dd'T'HH:mm}+01:00."
        );
    }
}
