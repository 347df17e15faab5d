using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

/// <summary>One boot of one device, with the whole hours in which it logged a wearer's beats.</summary>
internal sealed record WearPeriod(
    StoredDevice Device,
    TimeLine TimeLine,
    int Boot,
    IReadOnlyList<(long Row, long Hour)> Hours
)
{
    public TimeRange Span { get; } =
        new(
            TimeLine.UtcS(Boot, Hours[0].Hour * HourSums.HourUs) ?? 0,
            TimeLine.UtcS(Boot, (Hours[^1].Hour + 1) * HourSums.HourUs) ?? 0
        );

    public double UtcS(long timeUs) => TimeLine.UtcS(Boot, timeUs) ?? 0;

    /// <summary>A range in device time, cut to this boot.</summary>
    public (long FromUs, long UntilUs) Within(TimeRange range) =>
        (
            range.FromS <= Span.FromS ? 0 : TimeLine.DeviceTimeUs(Boot, range.FromS),
            range.UntilS >= Span.UntilS ? Record.TimeLimitUs : TimeLine.DeviceTimeUs(Boot, range.UntilS)
        );
}

/// <summary>A logged event, timed in seconds since 1970.</summary>
internal readonly record struct TimedEvent(double TimeS, int Value);

/// <summary>A wearer's stored days as they are now, on all their devices, by UTC. A boot that cannot be dated is not part of it.</summary>
internal sealed class History
{
    private readonly Database _database;
    private readonly Lazy<TimeRange?> _extent;

    public History(Database database, Wearer wearer)
    {
        (_database, Wearer) = (database, wearer);
        _extent = new Lazy<TimeRange?>(FindExtent);
        Dictionary<long, StoredDevice> devices = new Devices(database).All().ToDictionary(device => device.Id);
        var hours = database
            .Query(
                "SELECT device_id, boot, id, hour FROM hours WHERE wearer_id = $1 ORDER BY device_id, boot, hour",
                row => (Device: row.GetInt64(0), Boot: row.GetInt32(1), Row: row.GetInt64(2), Hour: row.GetInt64(3)),
                wearer.Id
            )
            .ToList();
        Dictionary<long, TimeLine> timeLines = hours
            .Select(hour => hour.Device)
            .Distinct()
            .ToDictionary(id => id, id => new Clocks(database).TimeLine(devices[id]));
        ILookup<bool, WearPeriod> dated = hours
            .GroupBy(hour => (hour.Device, hour.Boot))
            .Select(boot => new WearPeriod(
                devices[boot.Key.Device],
                timeLines[boot.Key.Device],
                boot.Key.Boot,
                [.. boot.Select(hour => (hour.Row, hour.Hour))]
            ))
            .ToLookup(wearing => wearing.TimeLine.Latest(wearing.Boot) is not null);
        WearPeriods = [.. dated[true].OrderBy(wearing => wearing.Span.FromS)];
        UndatedHours = dated[false].Sum(wearing => wearing.Hours.Count);
    }

    public Wearer Wearer { get; }

    public Diary Diary => new(_database, Wearer.Id);

    public IReadOnlyList<WearPeriod> WearPeriods { get; }

    /// <summary>Hours, whole or begun, of boots that no laptop saw.</summary>
    public int UndatedHours { get; }

    /// <summary>From the first minute with beats to the end of the last, or null if there is none.</summary>
    public TimeRange? Extent => _extent.Value;

    private TimeRange? FindExtent() =>
        WearPeriods.Count > 0
        && WearPeriods.Max(wearing => wearing.Span.UntilS) is var endS
        && Minutes(new TimeRange(WearPeriods[0].Span.FromS - 60, WearPeriods[0].Span.FromS + 3600)) is [var first, ..]
        && Minutes(new TimeRange(endS - 3600, endS + 60)) is [.., var last]
            ? new TimeRange(first.StartS, last.StartS + 60)
            : null;

    /// <param name="database">The store.</param>
    /// <param name="wearer">A name, or null for the only one.</param>
    public static History Of(Database database, string? wearer) => new(database, new Wearers(database).Choose(wearer));

    public IEnumerable<WearPeriod> In(TimeRange range) => WearPeriods.Where(wearing => wearing.Span.Overlaps(range));

    /// <summary>The zone that the wearer was last known to be in at a time.</summary>
    public DateTimeZone Zone(double utcS) =>
        (
            WearPeriods.LastOrDefault(wearing => wearing.Span.FromS <= utcS)
            ?? (WearPeriods.Count > 0 ? WearPeriods[0] : null)
        )?.TimeLine.ZoneAt(Utc.Instant(utcS))
        ?? Clocks.SystemZone;

    /// <summary>A time as the wearer's clock showed it.</summary>
    public OffsetDateTime Local(double utcS) => Zone(utcS).Local(utcS);

    /// <summary>Where the beats came from: any of <see cref="Sources"/>.</summary>
    public string[] SourcesIn(TimeRange range) => [.. In(range).Select(wearing => wearing.Device.Source).Distinct()];

    /// <summary>Those with beats whose middles lie in the range, in time order.</summary>
    public List<Minute> Minutes(TimeRange range) => [.. Stream(range).OrderBy(minute => minute.StartS)];

    /// <summary>The means of those minutes, an interval at a time.</summary>
    public List<IntervalMean> IntervalMeans(TimeRange range, double intervalS, double originS = 0) =>
        IntervalMean.Of(
            In(range).Select(wearing => wearing.Device.Id).Distinct().Count() > 1 ? Minutes(range) : Stream(range),
            intervalS,
            originS
        );

    /// <summary>In time order, and timed in seconds since 1970.</summary>
    public List<Beat> Beats(TimeRange range, StoredDevice? only = null) =>
        [
            .. In(range)
                .Where(wearing => only is null || wearing.Device.Id == only.Id)
                .SelectMany(wearing =>
                    Stored(wearing, range)
                        .Select(stored => stored.Beat with { TimeS = wearing.UtcS(stored.TimeUs), FootS = null })
                )
                .OrderBy(beat => beat.TimeS),
        ];

    public IEnumerable<StoredBeat> Stored(WearPeriod wearing, TimeRange range)
    {
        (long fromUs, long untilUs) = wearing.Within(range);
        var records = new RecordStore(_database);
        return records
            .Beats(wearing.Device, records.FirstSeqAt(wearing.Device, wearing.Boot, fromUs))
            .TakeWhile(stored => stored.Beat.Boot == wearing.Boot && stored.TimeUs < untilUs)
            .Where(stored => stored.WearerId == Wearer.Id);
    }

    /// <summary>In time order.</summary>
    public List<TimedEvent> Events(EventCode code, TimeRange range) =>
        [
            .. In(range)
                .SelectMany(wearing => Events(wearing, code, wearing.Within(range)))
                .OrderBy(found => found.TimeS),
        ];

    /// <summary>The stretches that touch a range, for which an event's value held. Each ends at the next event, or with its boot's last beat.</summary>
    public List<(TimeRange Span, int Value)> States(EventCode code, TimeRange range)
    {
        var states = new List<(TimeRange, int)>();
        foreach (WearPeriod wearing in In(range))
        {
            long fromUs = _database.Number(
                "SELECT coalesce(max(time_us), 0) FROM events WHERE wearer_id = $1 AND device_id = $2 AND code = $3 AND boot = $4 AND time_us <= $5",
                Wearer.Id,
                wearing.Device.Id,
                (int)code,
                wearing.Boot,
                wearing.Within(range).FromUs
            );
            TimedEvent[] changes =
            [
                .. Events(wearing, code, (fromUs, Record.TimeLimitUs))
                    .TakeWhile(found => found.TimeS < range.UntilS + 86_400),
            ];
            for (int i = 0; i < changes.Length; i++)
            {
                double untilS =
                    i + 1 < changes.Length ? changes[i + 1].TimeS
                    : changes[i].Value == 0 ? 0
                    : LastBeatS(wearing);
                if (
                    changes[i].Value != 0
                    && new TimeRange(changes[i].TimeS, untilS) is { Seconds: > 0 } span
                    && span.Overlaps(range)
                )
                {
                    states.Add((span, changes[i].Value));
                }
            }
        }

        return states;
    }

    private IEnumerable<TimedEvent> Events(WearPeriod wearing, EventCode code, (long FromUs, long UntilUs) within) =>
        _database.Query(
            "SELECT time_us, value FROM events WHERE wearer_id = $1 AND device_id = $2 AND code = $3 AND boot = $4 AND time_us >= $5 AND time_us < $6 ORDER BY time_us, seq",
            row => new TimedEvent(wearing.UtcS(row.GetInt64(0)), row.GetInt32(1)),
            Wearer.Id,
            wearing.Device.Id,
            (int)code,
            wearing.Boot,
            within.FromUs,
            within.UntilUs
        );

    private double LastBeatS(WearPeriod wearing) =>
        MinutesOf(wearing, wearing.Hours.Count - 1, wearing.Hours.Count - 1)
            .Select(minute => minute.StartS + 60)
            .LastOrDefault();

    private IEnumerable<Minute> Stream(TimeRange range)
    {
        foreach (WearPeriod wearing in In(range))
        {
            (long fromUs, long untilUs) = wearing.Within(range);
            int first = wearing.Hours.Count(hour => (hour.Hour + 1) * HourSums.HourUs <= fromUs);
            int last = wearing.Hours.Count(hour => hour.Hour * HourSums.HourUs < untilUs) - 1;
            foreach (Minute minute in first <= last ? MinutesOf(wearing, first, last) : [])
            {
                if (range.Holds(minute.StartS + 30))
                {
                    yield return minute;
                }
            }
        }
    }

    private IEnumerable<Minute> MinutesOf(WearPeriod wearing, int first, int last)
    {
        foreach (
            (long hour, byte[] bytes) in _database.Query(
                "SELECT hour, minutes FROM hours WHERE wearer_id = $1 AND device_id = $2 AND boot = $3 AND hour BETWEEN $4 AND $5 ORDER BY hour",
                row => (row.GetInt64(0), (byte[])row.GetValue(1)),
                Wearer.Id,
                wearing.Device.Id,
                wearing.Boot,
                wearing.Hours[first].Hour,
                wearing.Hours[last].Hour
            )
        )
        {
            // A crystal drifts by under a second an hour, which a minute's place need not show.
            double startS = wearing.UtcS(hour * HourSums.HourUs);
            for (int minute = 0; minute < 60; minute++)
            {
                if (HourSums.Of(bytes)[minute] is { Beats: > 0 } sums)
                {
                    yield return new Minute(startS + (60 * minute), sums);
                }
            }
        }
    }
}
