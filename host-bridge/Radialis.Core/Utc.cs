using NodaTime;

namespace Radialis.Core;

/// <summary>Between seconds since 1970, which the analyses use, and calendar time.</summary>
internal static class Utc
{
    public static double NowS => Seconds(DateTimeOffset.UtcNow);

    public static double Seconds(Instant instant) => instant.ToUnixTimeMilliseconds() / 1000.0;

    public static double Seconds(DateTimeOffset time) => time.ToUnixTimeMilliseconds() / 1000.0;

    public static long Milliseconds(double utcS) => (long)Math.Round(utcS * 1000);

    public static Instant Instant(double utcS) => NodaTime.Instant.FromUnixTimeMilliseconds(Milliseconds(utcS));

    public static OffsetDateTime Local(this DateTimeZone zone, double utcS) =>
        Instant(utcS).InZone(zone).ToOffsetDateTime();

    /// <summary>A time that the clocks skipped moves on by the hour, and one that came twice is the first.</summary>
    public static double At(this DateTimeZone zone, LocalDate date, int hour) =>
        Seconds(date.At(new LocalTime(hour, 0)).InZoneLeniently(zone).ToInstant());

    /// <summary>From the start of one day to the end of another.</summary>
    public static TimeRange Days(this DateTimeZone zone, LocalDate first, LocalDate last) =>
        new(Seconds(zone.AtStartOfDay(first).ToInstant()), Seconds(zone.AtStartOfDay(last.PlusDays(1)).ToInstant()));
}
