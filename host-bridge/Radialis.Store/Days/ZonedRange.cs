using System.Globalization;
using NodaTime;
using NodaTime.Text;
using Radialis.Analysis.Days;
using Radialis.Core;

namespace Radialis.Store.Days;

/// <summary>A range of a wearer's time, with the zone that it is shown in.</summary>
internal sealed record ZonedRange(TimeRange Range, DateTimeZone Zone)
{
    /// <summary>The last 24 hours stored, to the nearest whole reading.</summary>
    public static ZonedRange Latest(History history)
    {
        TimeRange? stored = history.Extent;
        double endS = Math.Round((stored?.UntilS ?? Utc.NowS) / 60) * 60;
        double untilS = Math.Ceiling((endS - 60) / Ambulatory.IntervalS) * Ambulatory.IntervalS;
        return new ZonedRange(new TimeRange(Math.Clamp(Math.Floor((stored?.FromS + 30 ?? 0) / Ambulatory.IntervalS) * Ambulatory.IntervalS, untilS - 86_400, untilS - Ambulatory.IntervalS), untilS), history.Zone(untilS));
    }

    /// <summary>Takes a date or a time for each end. A date at the far end is included whole, and a missing end is where the data end.</summary>
    public static ZonedRange Parse(string? from, string? to, History history)
    {
        double nowS = Utc.NowS;
        DateTimeZone zone = history.Zone(LocalDatePattern.Iso.Parse((to ?? from ?? "").Trim().Split('T', ' ')[0]).TryGetValue(default, out LocalDate near) ? DateTimeZone.Utc.At(near, 12) : nowS);
        double End(string text, bool far) => Date(text, zone) is { } date ? (far ? zone.Days(date, date).UntilS : zone.Days(date, date).FromS)
            : TypedTime.Parse(text, Utc.Instant(nowS), zone) is { } time && time.InUtc().Year is >= 1970 and < 2200 ? Utc.Seconds(time)
            : throw new UsageException($"A day is 2030-01-31, today or yesterday, and a time 2030-01-31T14:05, not '{text}'.");

        (double? fromS, double? untilS) = (from is null ? null : End(from, far: false), to is null ? null : End(to, far: true));
        TimeRange data = (fromS is null || untilS is null ? history.Extent : null) ?? new TimeRange(nowS, nowS);
        var range = new TimeRange(fromS ?? Math.Min(data.FromS, untilS - 60 ?? data.FromS), untilS ?? Math.Max(data.UntilS, fromS + 60 ?? data.UntilS + 1));
        return range.Seconds > 0 ? new ZonedRange(range, zone) : throw new UsageException($"The range ends ({to}) before it begins ({from}).");
    }

    /// <returns>Null unless the text is a date from 1970 to 2199.</returns>
    public static LocalDate? Date(string text, DateTimeZone zone) => text.Trim().ToLowerInvariant() switch
    {
        "today" => SystemClock.Instance.GetCurrentInstant().InZone(zone).Date,
        "yesterday" => SystemClock.Instance.GetCurrentInstant().InZone(zone).Date.PlusDays(-1),
        var other => LocalDatePattern.Iso.Parse(other).TryGetValue(default, out LocalDate date) && date.Year is >= 1970 and < 2200 ? date : null,
    };

    /// <summary><see cref="Latest"/> may round away the last minute or so, which is when a stand-up just made would be.</summary>
    public TimeRange RangeWithTail => Range with { UntilS = Range.UntilS + 120 };

    /// <summary>Its means, in intervals counted from the midnight before it.</summary>
    public List<IntervalMean> IntervalMeans(History history, double intervalS) => history.IntervalMeans(Range, intervalS, Zone.At(Zone.Local(Range.FromS).Date, 0));

    public string Format(double utcS, string pattern = "ddd d MMM uuuu, HH:mm") => Zone.Local(utcS).ToString(pattern, CultureInfo.InvariantCulture);

    public override string ToString() => $"from {Format(Range.FromS)} to {Format(Range.UntilS)}";
}
