using NodaTime;

namespace Radialis.Store;

/// <summary>Turns one device's boot numbers and times into the wearer's local time.</summary>
internal sealed class TimeLine(IEnumerable<Anchor> anchors, IReadOnlyList<ZoneChange> zones)
{
    // A crystal is within 100 ppm. Beyond ten times that, and a slow answer, a laptop's clock was wrong.
    private const double MostDrift = 1e-3;
    private const long MostLatencyUs = 2_000_000;

    private readonly Dictionary<int, Anchor[]> _anchorsByBoot = anchors
        .GroupBy(anchor => anchor.Boot)
        .ToDictionary(boot => boot.Key, TrustedInTimeOrder);

    /// <summary>Whether drift and a slow answer can explain the difference between two anchors.</summary>
    public static bool Agree(Anchor a, Anchor b) =>
        Math.Abs(a.OffsetUs - b.OffsetUs) <= MostLatencyUs + (MostDrift * Math.Abs(a.TimeUs - b.TimeUs));

    public Anchor? Latest(int boot) =>
        _anchorsByBoot.TryGetValue(boot, out Anchor[]? bootAnchors) ? bootAnchors[^1] : null;

    /// <summary>
    /// The device time in a boot at which it was a UTC, in seconds since 1970. The boot must be one that can be dated.
    /// </summary>
    public long DeviceTimeUs(int boot, double utcS)
    {
        long utcUs = (long)(utcS * 1e6);
        Anchor[] bootAnchors = _anchorsByBoot[boot];

        // The first guess ignores drift, and each round takes out what is left of the error.
        long timeUs = utcUs - bootAnchors[0].OffsetUs;
        for (int round = 0; round < 2; round++)
        {
            timeUs += utcUs - Locate(bootAnchors, timeUs).UtcUs;
        }

        return timeUs;
    }

    /// <returns>Seconds since 1970, or null when the boot cannot be dated.</returns>
    public double? UtcS(int boot, long timeUs) =>
        _anchorsByBoot.TryGetValue(boot, out Anchor[]? bootAnchors) ? Locate(bootAnchors, timeUs).UtcUs / 1e6 : null;

    /// <returns>No time when the quality is unknown.</returns>
    public (OffsetDateTime? Time, TimeQuality Quality) At(int boot, long timeUs)
    {
        if (!_anchorsByBoot.TryGetValue(boot, out Anchor[]? bootAnchors))
        {
            return (null, TimeQuality.Unknown);
        }

        (long utcUs, TimeQuality quality) = Locate(bootAnchors, timeUs);
        Instant instant = Instant.FromUnixTimeTicks(utcUs * TimeSpan.TicksPerMicrosecond);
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

    // The board's own clock counts only for a boot that no laptop saw.
    private static Anchor[] TrustedInTimeOrder(IEnumerable<Anchor> bootAnchors)
    {
        bool laptopSawIt = bootAnchors.Any(anchor => !anchor.Remembered);
        IEnumerable<Anchor> trusted = laptopSawIt ? bootAnchors.Where(anchor => !anchor.Remembered) : bootAnchors;
        return [.. trusted.OrderBy(anchor => anchor.TimeUs)];
    }

    private static (long UtcUs, TimeQuality Quality) Locate(Anchor[] bootAnchors, long timeUs)
    {
        int next = ~bootAnchors.AsSpan().BinarySearch(new JustAfter(timeUs));
        Anchor before = bootAnchors[Math.Max(next - 1, 0)];
        Anchor after = bootAnchors[Math.Min(next, bootAnchors.Length - 1)];

        // Between two anchors the drift is spread evenly. When they disagree, the later laptop is believed.
        bool agree = Agree(before, after);
        long utcUs = timeUs + after.OffsetUs;
        if (agree && after.TimeUs > before.TimeUs)
        {
            double shareOfBefore = (double)(after.TimeUs - timeUs) / (after.TimeUs - before.TimeUs);
            utcUs += (long)(shareOfBefore * (before.OffsetUs - after.OffsetUs));
        }

        return (utcUs, agree && !after.Remembered ? TimeQuality.Synced : TimeQuality.Approximate);
    }

    /// <summary>
    /// Equals no anchor, so a binary search for it gives the place of the first one later than the time.
    /// </summary>
    private readonly record struct JustAfter(long TimeUs) : IComparable<Anchor>
    {
        public int CompareTo(Anchor other) => TimeUs >= other.TimeUs ? 1 : -1;
    }
}
