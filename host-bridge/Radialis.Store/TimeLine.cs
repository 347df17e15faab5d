using NodaTime;

namespace Radialis.Store;

/// <summary>A moment at which both a device's time and UTC were known.</summary>
internal readonly record struct Anchor(int Boot, long TimeUs, long UtcMs, bool Remembered)
{
    /// <summary>UTC at device time 0, were there no drift.</summary>
    public long OffsetUs => (UtcMs * 1000) - TimeUs;
}

internal enum TimeQuality
{
    /// <summary>No laptop saw this boot, and the device's clock was not set.</summary>
    Unknown,

    /// <summary>From the device's own clock, or from laptops that disagree.</summary>
    Approximate,

    /// <summary>From a laptop's clock, during this boot.</summary>
    Synced,
}

/// <summary>Turns one device's boot numbers and times into the wearer's local time.</summary>
internal sealed class TimeLine(IEnumerable<Anchor> anchors, IReadOnlyList<(Instant From, DateTimeZone Zone)> zones)
{
    // A crystal is within 100 ppm. Beyond ten times that, and a slow answer, a laptop's clock was wrong.
    private const double MostDrift = 1e-3;
    private const long MostLatencyUs = 2_000_000;

    // The board's own clock counts only for a boot that no laptop saw.
    private readonly Dictionary<int, Anchor[]> _anchors = anchors
        .GroupBy(anchor => anchor.Boot)
        .ToDictionary(
            boot => boot.Key,
            boot =>
                boot.Where(anchor => !anchor.Remembered || boot.All(other => other.Remembered))
                    .OrderBy(anchor => anchor.TimeUs)
                    .ToArray()
        );

    public static bool Agree(Anchor a, Anchor b) =>
        Math.Abs(a.OffsetUs - b.OffsetUs) <= MostLatencyUs + (MostDrift * Math.Abs(a.TimeUs - b.TimeUs));

    public Anchor? Latest(int boot) => _anchors.TryGetValue(boot, out Anchor[]? known) ? known[^1] : null;

    /// <summary>The device time in a boot at which it was a UTC, in seconds since 1970. The boot must be one that can be dated.</summary>
    public long DeviceTimeUs(int boot, double utcS)
    {
        long utcUs = (long)(utcS * 1e6);
        long timeUs = utcUs - _anchors[boot][0].OffsetUs;
        for (int round = 0; round < 2; round++)
        {
            timeUs += utcUs - Locate(_anchors[boot], timeUs).UtcUs;
        }

        return timeUs;
    }

    /// <returns>Seconds since 1970, or null when the boot cannot be dated.</returns>
    public double? UtcS(int boot, long timeUs) =>
        _anchors.TryGetValue(boot, out Anchor[]? known) ? Locate(known, timeUs).UtcUs / 1e6 : null;

    /// <returns>No time when the quality is unknown.</returns>
    public (OffsetDateTime? Time, TimeQuality Quality) At(int boot, long timeUs)
    {
        if (!_anchors.TryGetValue(boot, out Anchor[]? known))
        {
            return (null, TimeQuality.Unknown);
        }

        (long utcUs, TimeQuality quality) = Locate(known, timeUs);
        Instant instant = Instant.FromUnixTimeTicks(utcUs * 10);
        return (instant.WithOffset(ZoneAt(instant).GetUtcOffset(instant)), quality);
    }

    /// <summary>A journey shows only at the next sync, so a zone holds until a sync finds another.</summary>
    public DateTimeZone ZoneAt(Instant instant)
    {
        int index = zones.Count - 1;
        while (index > 0 && zones[index].From > instant)
        {
            index--;
        }

        return index < 0 ? DateTimeZone.Utc : zones[index].Zone;
    }

    private static (long UtcUs, TimeQuality Quality) Locate(Anchor[] known, long timeUs)
    {
        int next = ~known.AsSpan().BinarySearch(new JustAfter(timeUs));
        Anchor before = known[Math.Max(next - 1, 0)];
        Anchor after = known[Math.Min(next, known.Length - 1)];

        // Between two anchors the drift is spread evenly. When they disagree, the later laptop is believed.
        bool agree = Agree(before, after);
        double share =
            agree && after.TimeUs > before.TimeUs
                ? (double)(after.TimeUs - timeUs) / (after.TimeUs - before.TimeUs)
                : 0;
        return (
            timeUs + after.OffsetUs + (long)(share * (before.OffsetUs - after.OffsetUs)),
            agree && !after.Remembered ? TimeQuality.Synced : TimeQuality.Approximate
        );
    }

    private readonly record struct JustAfter(long TimeUs) : IComparable<Anchor>
    {
        public int CompareTo(Anchor other) => TimeUs >= other.TimeUs ? 1 : -1;
    }
}
