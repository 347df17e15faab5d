using NodaTime;
using NodaTime.Text;

namespace Radialis.Core;

/// <summary>Reads the time of a past cuff reading as a person types it.</summary>
internal static class TypedTime
{
    private static readonly string[] Clocks = ["H':'mm", "H':'mm':'ss.FFFFFFFFF"];

    /// <summary>Takes <c>14:05</c> (the latest that has passed), <c>2030-01-31 14:05</c>, or either date form with an offset.</summary>
    /// <returns>Null when it is none of those. Day and month are never guessed, so only the ISO order is taken.</returns>
    public static Instant? Parse(string text, Instant now, DateTimeZone zone)
    {
        text = text.Trim().Replace(' ', 'T');

        // The calendar's very ends have no room for a zone's offset.
        foreach (string clock in text is ['0', '0', '0', ..] or ['9', '9', '9', ..] or ['-', ..] ? [] : Clocks)
        {
            if (OffsetDateTimePattern.CreateWithInvariantCulture($"uuuu'-'MM'-'dd'T'{clock}o<G>").Parse(text).TryGetValue(default, out OffsetDateTime exact))
            {
                return exact.ToInstant();
            }

            if (LocalDateTimePattern.CreateWithInvariantCulture($"uuuu'-'MM'-'dd'T'{clock}").Parse(text).TryGetValue(default, out LocalDateTime local))
            {
                return InZone(local, zone);
            }

            if (LocalTimePattern.CreateWithInvariantCulture(clock).Parse(text).TryGetValue(default, out LocalTime time))
            {
                LocalDateTime localNow = now.InZone(zone).LocalDateTime;
                return InZone(localNow.Date.PlusDays(time > localNow.TimeOfDay ? -1 : 0).At(time), zone);
            }
        }

        return null;
    }

    /// <summary>Refuses what is no time, or one that has not come.</summary>
    public static DateTimeOffset Past(string text, DateTimeZone zone)
    {
        Instant now = SystemClock.Instance.GetCurrentInstant();
        Instant time = Parse(text, now, zone) ?? throw new UsageException($"A time is 14:05 or 2030-01-31T14:05, not '{text}'.");
        return time > now || time < Instant.FromUtc(2020, 1, 1, 0, 0)
            ? throw new ExplainedException($"{text} is in the future or before 2020. Check it, and this computer's clock.")
            : time.ToDateTimeOffset();
    }

    private static Instant InZone(LocalDateTime local, DateTimeZone zone) => zone.MapLocal(local) is { Count: 1 } only
        ? only.Single().ToInstant()
        : throw new ExplainedException($"The clocks changed around {local:yyyy-MM-dd HH:mm}, so that time came twice or not at all. Add its offset, as in {local:yyyy-MM-dd'T'HH:mm}+01:00.");
}
