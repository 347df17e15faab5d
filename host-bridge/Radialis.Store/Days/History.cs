using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Analysis.Hindsight;
using Radialis.Core;
using Radialis.Store.Calibration;

namespace Radialis.Store.Days;

/// <summary>
/// A wearer's stored days as they are now, on all their devices, by UTC. A boot that cannot be dated is not part of it.
/// Every view, report and export takes its pressures from here, so they all agree.
/// </summary>
internal sealed class History
{
    private const double MinuteS = Minute.LengthS;
    private const double HourS = 3600;

    private readonly Database _database;
    private readonly RecordStore _records;
    private readonly HourTable _hours;
    private readonly Lazy<TimeRange?> _extent;
    private ReviewedReadings? _readings;
    private StoreHindsight? _hindsight;

    /// <param name="database">The store.</param>
    /// <param name="wearer">Whose.</param>
    /// <param name="asLogged">Whether to give the device's own pressures, and not those of hindsight.</param>
    public History(Database database, Wearer wearer, bool asLogged = false)
    {
        _database = database;
        _records = new RecordStore(database);
        _hours = new HourTable(database);
        _extent = new Lazy<TimeRange?>(FindExtent);
        Wearer = wearer;

        PressureBasis usualBasis = wearer.HasHadReading ? PressureBasis.Hindsight : PressureBasis.DeviceOnly;
        Basis = asLogged ? PressureBasis.AsLogged : usualBasis;

        AllPeriods = WearPeriod.Of(database, wearer.Id);
        WearPeriods = [.. AllPeriods.Where(period => period.IsDated).OrderBy(period => period.Span.FromS)];
    }

    /// <summary>Gives a period's hours in order, with both ends included.</summary>
    private delegate IEnumerable<StoredHour> HourReader(WearPeriod period, long firstHour, long lastHour);

    public Wearer Wearer { get; }

    public PressureBasis Basis { get; }

    public Diary Diary => new(_database, Wearer.Id);

    public EventHistory Events => new(_database, this);

    public RhythmHistory Rhythm => new(_records, this);

    public ReviewedReadings Readings => _readings ??= new ReviewedReadings(_database, Wearer);

    public IReadOnlyList<WearPeriod> WearPeriods { get; }

    /// <summary>Those that cannot be dated too, by device and boot.</summary>
    public IReadOnlyList<WearPeriod> AllPeriods { get; }

    /// <summary>Hours, whole or begun, of boots that no laptop saw.</summary>
    public int UndatedHours => AllPeriods.Where(period => !period.IsDated).Sum(period => period.Hours.Count);

    /// <summary>From the first minute with beats to the end of the last, or null if there is none.</summary>
    public TimeRange? Extent => _extent.Value;

    /// <summary>Null when the device's own pressures are given.</summary>
    private StoreHindsight? Hindsight =>
        Basis == PressureBasis.Hindsight ? _hindsight ??= new StoreHindsight(_database, Readings, WearPeriods) : null;

    /// <summary>That of the wearer with a name, or with null of the only one.</summary>
    public static History Of(Database database, string? wearer, bool asLogged = false) =>
        new(database, new Wearers(database).Choose(wearer), asLogged);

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
    public List<Minute> Minutes(TimeRange range) =>
        [.. StreamMinutes(range, HoursWithPressures).OrderBy(minute => minute.StartS)];

    /// <summary>Of those minutes.</summary>
    public long CountBeats(TimeRange range) => StreamMinutes(range, LoggedHours).Sum(minute => (long)minute.Sums.Beats);

    /// <summary>The means of those minutes, an interval at a time.</summary>
    public List<IntervalMean> IntervalMeans(TimeRange range, double intervalS, double originS = 0) =>
        IntervalMean.Of(InTimeOrder(range, HoursWithPressures), intervalS, originS);

    /// <summary>
    /// The same pressures, sooner. The heart's figures and the intervals with no pressure may be missing.
    /// </summary>
    public List<IntervalMean> PressureMeans(TimeRange range, double intervalS, double originS) =>
        IntervalMean.Of(InTimeOrder(range, HoursOfPressuresAlone), intervalS, originS);

    /// <summary>In time order, and timed in seconds since 1970.</summary>
    public List<Beat> Beats(TimeRange range)
    {
        IEnumerable<Beat> BeatsOf(WearPeriod period) =>
            RevisedBeats(period, period.Within(range)).Select(beat => Dated(period, beat.Shown, beat.Logged.TimeUs));

        return [.. PeriodsIn(range).SelectMany(BeatsOf).OrderBy(beat => beat.TimeS)];
    }

    /// <summary>The same with the device's own pressures, whatever the basis.</summary>
    public List<Beat> LoggedBeats(TimeRange range, StoredDevice? only = null)
    {
        IEnumerable<Beat> BeatsOf(WearPeriod period) =>
            StoredBeats(period, period.Within(range)).Select(stored => Dated(period, stored.Beat, stored.TimeUs));

        IEnumerable<WearPeriod> periods = PeriodsIn(range).Where(period => only is null || period.Device.Id == only.Id);
        return [.. periods.SelectMany(BeatsOf).OrderBy(beat => beat.TimeS)];
    }

    /// <summary>A period's beats in a range, in the order they were logged, and on their own clock.</summary>
    public IEnumerable<RevisedBeat> RevisedBeats(WearPeriod period, DeviceTimeRange range)
    {
        if (Hindsight is not { } hindsight)
        {
            return StoredBeats(period, range).Select(stored => new RevisedBeat(stored, stored.Beat));
        }

        const long MarginUs = (long)(BeatHindsight.MarginS * 1e6);
        var withMargins = new DeviceTimeRange(range.FromUs - MarginUs, range.UntilUs + MarginUs);
        return hindsight
            .Revise(period, StoredBeats(period, withMargins))
            .Where(beat => range.Holds(beat.Logged.TimeUs));
    }

    private static Beat Dated(WearPeriod period, Beat beat, long timeUs) =>
        beat with
        {
            TimeS = period.UtcS(timeUs),
            FootS = null,
        };

    private IEnumerable<StoredBeat> StoredBeats(WearPeriod period, DeviceTimeRange range)
    {
        int firstSeq = _records.FirstSeqAt(period.Device, period.Boot, range.FromUs);
        return _records
            .Beats(period.Device, firstSeq)
            .TakeWhile(stored => stored.Beat.Boot == period.Boot && stored.TimeUs < range.UntilUs)
            .Where(stored => stored.WearerId == Wearer.Id);
    }

    private TimeRange? FindExtent()
    {
        if (WearPeriods.Count == 0)
        {
            return null;
        }

        double[] StartsS(double fromS, double untilS) =>
            [.. StreamMinutes(new TimeRange(fromS, untilS), LoggedHours).Select(minute => minute.StartS)];

        // Periods span whole hours, so the first and last minutes with beats are within an hour of their ends.
        double startS = WearPeriods[0].Span.FromS;
        double endS = WearPeriods.Max(period => period.Span.UntilS);
        double[] firstHourS = StartsS(startS - MinuteS, startS + HourS);
        double[] lastHourS = StartsS(endS - HourS, endS + MinuteS);
        if (firstHourS.Length == 0 || lastHourS.Length == 0)
        {
            return null;
        }

        return new TimeRange(firstHourS.Min(), lastHourS.Max() + MinuteS);
    }

    private IEnumerable<StoredHour> LoggedHours(WearPeriod period, long firstHour, long lastHour) =>
        _hours.Between(period.Key, firstHour, lastHour);

    private IEnumerable<StoredHour> HoursWithPressures(WearPeriod period, long firstHour, long lastHour) =>
        LoggedHours(period, firstHour, lastHour).Select(hour => Hindsight?.Revise(period, hour) ?? hour);

    private IEnumerable<StoredHour> HoursOfPressuresAlone(WearPeriod period, long firstHour, long lastHour) =>
        Hindsight is { } hindsight
            ? _hours.PulsesBetween(period.Key, firstHour, lastHour).Select(hour => hindsight.PressuresOf(period, hour))
            : LoggedHours(period, firstHour, lastHour);

    // One device's minutes come in time order, so a year of them need not be held and sorted.
    private IEnumerable<Minute> InTimeOrder(TimeRange range, HourReader read)
    {
        bool hasSeveralDevices = PeriodsIn(range).Select(period => period.Device.Id).Distinct().Count() > 1;
        IEnumerable<Minute> minutes = StreamMinutes(range, read);
        return hasSeveralDevices ? minutes.OrderBy(minute => minute.StartS) : minutes;
    }

    /// <summary>Period by period, without holding them.</summary>
    private IEnumerable<Minute> StreamMinutes(TimeRange range, HourReader read)
    {
        foreach (WearPeriod period in PeriodsIn(range))
        {
            long[] hours = period.HoursTouching(period.Within(range));
            if (hours.Length == 0)
            {
                continue;
            }

            foreach (StoredHour stored in read(period, hours[0], hours[^1]))
            {
                double hourStartS = period.StartS(stored);
                for (int minute = 0; minute < StoredHour.MinutesPerHour; minute++)
                {
                    double startS = hourStartS + (MinuteS * minute);
                    MinuteSums sums = stored.Minutes[minute];
                    if ((sums.Beats > 0 || sums.HasPressure) && range.Holds(startS + (MinuteS / 2)))
                    {
                        yield return new Minute(startS, sums);
                    }
                }
            }
        }
    }
}
