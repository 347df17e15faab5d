using System.Globalization;
using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Core;

namespace Radialis.Store.Days;

/// <summary>A range of a wearer's time, with the zone that it is shown in.</summary>
internal sealed record ZonedRange(TimeRange Range, DateTimeZone Zone)
{
    private const double MinuteS = 60;
    private const double DayS = 24 * 3600;

    /// <summary>
    /// Where to look for notes and stand-ups. The last 24 hours stored end on a whole interval, perhaps before the
    /// newest of those, so there it has no end.
    /// </summary>
    public TimeRange EventRange => IsLatest ? Range with { UntilS = TimeRange.Always.UntilS } : Range;

    private bool IsLatest { get; init; }

    /// <summary>The last 24 hours stored, in whole intervals of an ambulatory record.</summary>
    public static ZonedRange Latest(History history)
    {
        const double IntervalS = Ambulatory.IntervalS;
        TimeRange? stored = history.Extent;

        // An interval that holds only the last minute, or half of the first, is not worth its place.
        double lastMinuteEndS = Math.Round((stored?.UntilS ?? Utc.NowS) / MinuteS) * MinuteS;
        double untilS = Math.Ceiling((lastMinuteEndS - MinuteS) / IntervalS) * IntervalS;
        double firstMinuteMiddleS = stored?.FromS + (MinuteS / 2) ?? 0;
        double firstIntervalS = Math.Floor(firstMinuteMiddleS / IntervalS) * IntervalS;

        double fromS = Math.Clamp(firstIntervalS, untilS - DayS, untilS - IntervalS);
        return new ZonedRange(new TimeRange(fromS, untilS), history.Zone(untilS)) { IsLatest = true };
    }

    /// <summary>
    /// Takes a date or a time for each end. A date at the far end is included whole, and a missing end is where the
    /// data end.
    /// </summary>
    public static ZonedRange Parse(string? from, string? to, History history)
    {
        double nowS = Utc.NowS;
        LocalDate? named = DateText.Parse(to ?? from ?? "")?.OnlyDate;
        DateTimeZone zone = history.Zone(named is { } date ? DateTimeZone.Utc.At(date, 12) : nowS);

        double? fromS = from is null ? null : ParseDayOrMoment(from, nowS, zone).FromS;
        double? untilS = to is null ? null : ParseDayOrMoment(to, nowS, zone).UntilS;
        if (fromS is null || untilS is null)
        {
            TimeRange stored = history.Extent ?? new TimeRange(nowS, nowS);
            double openUntilS = Math.Max(stored.UntilS, fromS + MinuteS ?? stored.UntilS + 1);
            fromS ??= Math.Min(stored.FromS, untilS - MinuteS ?? stored.FromS);
            untilS ??= openUntilS;
        }

        if (untilS <= fromS)
        {
            throw new UsageException($"The range ends ({to}) before it begins ({from}).");
        }

        return new ZonedRange(new TimeRange(fromS.Value, untilS.Value), zone);
    }

    /// <summary>Its means, in intervals counted from the midnight before it.</summary>
    public List<IntervalMean> IntervalMeans(History history, double intervalS)
    {
        double midnightS = Zone.At(Zone.Local(Range.FromS).Date, 0);
        return history.IntervalMeans(Range, intervalS, midnightS);
    }

    public string Format(double utcS, string pattern = "ddd d MMM uuuu, HH:mm") =>
        Zone.Local(utcS).ToString(pattern, CultureInfo.InvariantCulture);

    public override string ToString() => $"from {Format(Range.FromS)} to {Format(Range.UntilS)}";

    /// <returns>A whole day, or a range of no length.</returns>
    private static TimeRange ParseDayOrMoment(string text, double nowS, DateTimeZone zone)
    {
        if (TypedTime.Date(text, zone) is { } date)
        {
            return zone.Days(date, date);
        }

        if (TypedTime.Parse(text, Utc.Instant(nowS), zone) is { } time && time.InUtc().Year is >= 1970 and < 2200)
        {
            return new TimeRange(Utc.Seconds(time), Utc.Seconds(time));
        }

        throw new UsageException(
            $"A day is 2030-01-31, today or yesterday, and a time 2030-01-31T14:05, not '{text}'."
        );
    }
}
