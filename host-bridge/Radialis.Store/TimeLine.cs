using NodaTime;
using Radialis.Store.Time;

namespace Radialis.Store;

/// <summary>Turns one device's boot numbers and times into the wearer's local time.</summary>
internal sealed class TimeLine
{
    // A crystal is within 100 ppm. Beyond ten times that, and a slow answer, two anchors contradict each other.
    private const double MostDrift = 1e-3;
    private const long MostLatencyUs = 2_000_000;

    private readonly Dictionary<int, BootClock> _clocks = [];
    private readonly IReadOnlyList<ZoneChange> _zones;

    /// <param name="anchors">In any order.</param>
    /// <param name="zones">In time order.</param>
    /// <param name="lastBeatsUs">By boot.</param>
    public TimeLine(
        IEnumerable<Anchor> anchors,
        IReadOnlyList<ZoneChange> zones,
        IReadOnlyDictionary<int, long>? lastBeatsUs = null
    )
    {
        _zones = zones;
        ILookup<int, Anchor> byBoot = anchors.ToLookup(anchor => anchor.Boot);
        IEnumerable<ClockAccount> accounts = byBoot
            .OrderBy(boot => boot.Key)
            .SelectMany(boot => ClockAccount.Of(boot, lastBeatsUs?.GetValueOrDefault(boot.Key) ?? 0));

        BootClock? previous = null;
        foreach ((ClockAccount account, bool isInDoubt) in new ClockVote([.. accounts]).Chosen)
        {
            var clock = new BootClock(account, isInDoubt, byBoot[account.Boot]);
            if (previous is not null)
            {
                clock.StartAfter(previous);
            }

            _clocks[account.Boot] = clock;
            previous = clock;
        }

        EndUtcS = previous?.EndUtcUs / 1e6;
    }

    /// <summary>The latest moment that can be dated, in seconds since 1970. Null if none can.</summary>
    public double? EndUtcS { get; }

    /// <summary>In order.</summary>
    public IEnumerable<int> DatedBoots => _clocks.Keys.Order();

    /// <summary>Whether drift and a slow answer can explain the difference between two anchors.</summary>
    public static bool Agree(Anchor a, Anchor b) => Agree(a.OffsetUs - b.OffsetUs, a.TimeUs - b.TimeUs);

    public static bool Agree(long differenceUs, long apartUs) =>
        Math.Abs(differenceUs) <= MostLatencyUs + (MostDrift * Math.Abs(apartUs));

    /// <summary>False if a boot has no anchor, or only ones that would put it out of order.</summary>
    public bool IsDated(int boot) => _clocks.ContainsKey(boot);

    /// <summary>
    /// The device time in a boot at which it was a UTC, in seconds since 1970. The boot must be one that can be dated.
    /// </summary>
    public long DeviceTimeUs(int boot, double utcS) => _clocks[boot].DeviceTimeUs((long)(utcS * 1e6));

    /// <returns>Seconds since 1970, or null when the boot cannot be dated.</returns>
    public double? UtcS(int boot, long timeUs) => _clocks.GetValueOrDefault(boot)?.Locate(timeUs).UtcUs / 1e6;

    /// <summary>When the next boot that can be dated began, in seconds since 1970. Null if there is none.</summary>
    public double? NextStartUtcS(int boot) =>
        _clocks.Keys.Where(later => later > boot).Min(later => UtcS(later, timeUs: 0));

    /// <returns>No time when the quality is unknown.</returns>
    public (OffsetDateTime? Time, TimeQuality Quality) At(int boot, long timeUs)
    {
        if (!_clocks.TryGetValue(boot, out BootClock? clock))
        {
            return (null, TimeQuality.Unknown);
        }

        (long utcUs, TimeQuality quality) = clock.Locate(timeUs);
        Instant instant = Instant.FromUnixTimeTicks(utcUs * TimeSpan.TicksPerMicrosecond);
        return (instant.WithOffset(ZoneAt(instant).GetUtcOffset(instant)), quality);
    }

    /// <summary>A journey shows only at the next sync, so a zone holds until a sync finds another.</summary>
    public DateTimeZone ZoneAt(Instant instant)
    {
        int index = _zones.Count - 1;
        while (index > 0 && _zones[index].From > instant)
        {
            index--;
        }

        return index < 0 ? DateTimeZone.Utc : _zones[index].Zone;
    }
}
