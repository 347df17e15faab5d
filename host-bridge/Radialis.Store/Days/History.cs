using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

/// <summary>
/// A wearer's stored days as they are now, on all their devices, by UTC. A boot that cannot be dated is not part of it.
/// </summary>
internal sealed class History
{
    private const double MinuteS = 60;
    private const double HourS = 3600;

    // How far past a range to look for the event that ends its last state.
    private const double StateLookAheadS = 24 * HourS;

    private readonly Database _database;
    private readonly RecordStore _records;
    private readonly HourTable _hours;
    private readonly EventTable _events;
    private readonly Lazy<TimeRange?> _extent;

    public History(Database database, Wearer wearer)
    {
        _database = database;
        _records = new RecordStore(database);
        _hours = new HourTable(database);
        _events = new EventTable(database);
        _extent = new Lazy<TimeRange?>(FindExtent);
        Wearer = wearer;

        List<WearPeriod> periods = WearPeriod.Of(database, wearer.Id);
        WearPeriods = [.. periods.Where(period => period.IsDated).OrderBy(period => period.Span.FromS)];
        UndatedHours = periods.Where(period => !period.IsDated).Sum(period => period.Hours.Count);
    }

    public Wearer Wearer { get; }

    public Diary Diary => new(_database, Wearer.Id);

    public IReadOnlyList<WearPeriod> WearPeriods { get; }

    /// <summary>Hours, whole or begun, of boots that no laptop saw.</summary>
    public int UndatedHours { get; }

    /// <summary>From the first minute with beats to the end of the last, or null if there is none.</summary>
    public TimeRange? Extent => _extent.Value;

    /// <param name="database">The store.</param>
    /// <param name="wearer">A name, or null for the only one.</param>
    public static History Of(Database database, string? wearer) => new(database, new Wearers(database).Choose(wearer));

    public IEnumerable<WearPeriod> PeriodsIn(TimeRange range) =>
        WearPeriods.Where(period => period.Span.Overlaps(range));

    /// <summary>The zone that the wearer was last known to be in at a time.</summary>
    public DateTimeZone Zone(double utcS)
    {
        if (WearPeriods.Count == 0)
        {
            return Clocks.SystemZone;
        }

        WearPeriod latestBegun = WearPeriods.LastOrDefault(period => period.Span.FromS <= utcS) ?? WearPeriods[0];
        return latestBegun.TimeLine.ZoneAt(Utc.Instant(utcS));
    }

    /// <summary>A time as the wearer's clock showed it.</summary>
    public OffsetDateTime Local(double utcS) => Zone(utcS).Local(utcS);

    /// <summary>Where the beats came from: any of <see cref="Sources"/>.</summary>
    public string[] SourcesIn(TimeRange range) =>
        [.. PeriodsIn(range).Select(period => period.Device.Source).Distinct()];

    /// <summary>The minutes that have beats and whose middles lie in the range, in time order.</summary>
    public List<Minute> Minutes(TimeRange range) => [.. StreamMinutes(range).OrderBy(minute => minute.StartS)];

    /// <summary>The means of those minutes, an interval at a time.</summary>
    public List<IntervalMean> IntervalMeans(TimeRange range, double intervalS, double originS = 0)
    {
        // One device's minutes come in time order, so a year of them need not be held and sorted.
        bool hasSeveralDevices = PeriodsIn(range).Select(period => period.Device.Id).Distinct().Count() > 1;
        IEnumerable<Minute> minutes = hasSeveralDevices ? Minutes(range) : StreamMinutes(range);
        return IntervalMean.Of(minutes, intervalS, originS);
    }

    /// <summary>In time order, and timed in seconds since 1970.</summary>
    public List<Beat> Beats(TimeRange range, StoredDevice? only = null)
    {
        IEnumerable<WearPeriod> periods = PeriodsIn(range).Where(period => only is null || period.Device.Id == only.Id);
        return [.. periods.SelectMany(period => DatedBeats(period, range)).OrderBy(beat => beat.TimeS)];
    }

    /// <summary>A period's beats in a range, as they are stored.</summary>
    public IEnumerable<StoredBeat> StoredBeats(WearPeriod period, TimeRange range)
    {
        DeviceTimeRange within = period.Within(range);
        int firstSeq = _records.FirstSeqAt(period.Device, period.Boot, within.FromUs);
        return _records
            .Beats(period.Device, firstSeq)
            .TakeWhile(stored => stored.Beat.Boot == period.Boot && stored.TimeUs < within.UntilUs)
            .Where(stored => stored.WearerId == Wearer.Id);
    }

    /// <summary>In time order.</summary>
    public List<TimedEvent> Events(EventCode code, TimeRange range)
    {
        IEnumerable<TimedEvent> events = PeriodsIn(range)
            .SelectMany(period => DatedEvents(period, code, period.Within(range)));
        return [.. events.OrderBy(timedEvent => timedEvent.TimeS)];
    }

    /// <summary>
    /// The spans that touch a range and in which an event's value was not 0. Each ends at the next event, or with its
    /// boot's last beat.
    /// </summary>
    public List<(TimeRange Span, int Value)> States(EventCode code, TimeRange range)
    {
        var states = new List<(TimeRange Span, int Value)>();
        foreach (WearPeriod period in PeriodsIn(range))
        {
            TimedEvent[] changes = ChangesAround(period, code, range);
            for (int i = 0; i < changes.Length; i++)
            {
                if (changes[i].Value == 0)
                {
                    continue;
                }

                double untilS = i + 1 < changes.Length ? changes[i + 1].TimeS : LastMinuteEndS(period);
                var span = new TimeRange(changes[i].TimeS, untilS);
                if (span.Seconds > 0 && span.Overlaps(range))
                {
                    states.Add((span, changes[i].Value));
                }
            }
        }

        return states;
    }

    private TimeRange? FindExtent()
    {
        if (WearPeriods.Count == 0)
        {
            return null;
        }

        // Periods span whole hours, so the first and last minutes with beats are within an hour of their ends.
        double startS = WearPeriods[0].Span.FromS;
        double endS = WearPeriods.Max(period => period.Span.UntilS);
        List<Minute> firstHour = Minutes(new TimeRange(startS - MinuteS, startS + HourS));
        List<Minute> lastHour = Minutes(new TimeRange(endS - HourS, endS + MinuteS));
        if (firstHour.Count == 0 || lastHour.Count == 0)
        {
            return null;
        }

        return new TimeRange(firstHour[0].StartS, lastHour[^1].StartS + MinuteS);
    }

    private IEnumerable<Beat> DatedBeats(WearPeriod period, TimeRange range) =>
        StoredBeats(period, range)
            .Select(stored => stored.Beat with { TimeS = period.UtcS(stored.TimeUs), FootS = null });

    private IEnumerable<TimedEvent> DatedEvents(WearPeriod period, EventCode code, DeviceTimeRange within) =>
        _events.In(period.Key, code, within).Select(stored => new TimedEvent(period.UtcS(stored.TimeUs), stored.Value));

    /// <summary>From the event that was in force when the range began.</summary>
    private TimedEvent[] ChangesAround(WearPeriod period, EventCode code, TimeRange range)
    {
        StoredEvent? inForce = _events.Latest(period.Key, code, period.Within(range).FromUs);
        var onwards = new DeviceTimeRange(inForce?.TimeUs ?? 0, Record.TimeLimitUs);
        return
        [
            .. DatedEvents(period, code, onwards).TakeWhile(change => change.TimeS < range.UntilS + StateLookAheadS),
        ];
    }

    private double LastMinuteEndS(WearPeriod period)
    {
        long lastHour = period.Hours[^1];
        return MinutesWithBeats(period, lastHour, lastHour).Select(minute => minute.StartS + MinuteS).LastOrDefault();
    }

    /// <summary>Period by period, without holding them.</summary>
    private IEnumerable<Minute> StreamMinutes(TimeRange range)
    {
        foreach (WearPeriod period in PeriodsIn(range))
        {
            long[] hours = period.HoursTouching(period.Within(range));
            if (hours.Length == 0)
            {
                continue;
            }

            foreach (Minute minute in MinutesWithBeats(period, hours[0], hours[^1]))
            {
                if (range.Holds(minute.StartS + (MinuteS / 2)))
                {
                    yield return minute;
                }
            }
        }
    }

    private IEnumerable<Minute> MinutesWithBeats(WearPeriod period, long firstHour, long lastHour)
    {
        foreach (StoredHour stored in _hours.Between(period.Key, firstHour, lastHour))
        {
            // A crystal drifts by under a second an hour, so only the hour's start is dated, and not each minute.
            double startS = period.UtcS(stored.Hour * StoredHour.HourUs);
            for (int minute = 0; minute < StoredHour.MinutesPerHour; minute++)
            {
                MinuteSums sums = stored.Minutes[minute];
                if (sums.Beats > 0)
                {
                    yield return new Minute(startS + (MinuteS * minute), sums);
                }
            }
        }
    }
}
