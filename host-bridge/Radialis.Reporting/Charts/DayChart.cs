using NodaTime.TimeZones;
using Radialis.Analysis.Rhythm;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Charts;

/// <summary>A named span of a chart, in seconds since 1970.</summary>
internal sealed record Band(double From, double Until, string Name);

/// <summary>A moment on a chart. A cuff reading has its pressures, and says whether it is used.</summary>
internal sealed record Mark(double Time, string Text, double? Sbp = null, double? Dbp = null, bool? IsUsed = null);

/// <summary>
/// All that is drawn on one time axis, as finely as its length allows: beats, minutes, or longer means. Scripts read
/// its properties as JSON.
/// </summary>
internal sealed class DayChart
{
    private const double DayS = 24 * 3600;

    public DayChart(Database database, History history, ZonedRange shown)
        : this(database, history, shown, Night.In(history, shown.Range, shown.Zone), rhythm: null) { }

    /// <summary>For a caller that already has the range's summary.</summary>
    public DayChart(Database database, History history, ZonedRange shown, DaySummary summary)
        : this(database, history, shown, summary.Nights, summary.Rhythm) { }

    private DayChart(Database database, History history, ZonedRange shown, List<Night> nights, RhythmSummary? rhythm)
    {
        TimeRange range = shown.Range;
        From = range.FromS;
        Until = range.UntilS;
        Offsets = ZoneOffsets(shown);

        ChartSeries series = ChartSeries.Read(history, range);
        StepS = series.StepS;
        Points = series.Points;
        Gaps = series.ExplainGaps();

        Postures = series.IsDetailed ? PostureBands(history, range) : [];
        Sleep = SleepBands(nights, range);
        Cuffs = CuffMarks(history, range);
        Notes = [.. history.Diary.Notes(range).Select(note => new Mark(note.TimeS, note.Text))];
        Alerts = AlertMarks(database, history.Wearer, range);
        StandUps = series.IsDetailed ? StandUpMarks(history, range) : [];

        // Reading a week's beats would make zooming slow. A close view may hold no half minute's middle.
        var touched = new TimeRange(From - (HalfMinute.LengthS / 2), Until + (HalfMinute.LengthS / 2));
        rhythm ??= series.IsDetailed ? history.Rhythm.In(touched) : null;
        Rhythm = rhythm is null ? null : RhythmBands.Of(rhythm, series.IsDetailed);
    }

    public double From { get; }

    public double Until { get; }

    /// <summary>How long each point stands for; 0 for a single beat.</summary>
    public double StepS { get; }

    /// <summary>Each holds a time, and the seconds that local time is ahead from then on.</summary>
    public double[][] Offsets { get; }

    /// <summary>
    /// Each holds a time, SBP, DBP, their errors, heart rate and the wrist's height. A point of nothing but a time
    /// breaks the lines.
    /// </summary>
    public List<double?[]> Points { get; }

    public List<Band> Gaps { get; }

    public List<Band> Postures { get; }

    public List<Band> Sleep { get; }

    /// <summary>Null when it was not worked out, and the chart then has no row for it.</summary>
    public List<Band>? Rhythm { get; }

    public List<Mark> Cuffs { get; }

    public List<Mark> Notes { get; }

    public List<Mark> Alerts { get; }

    public List<Mark> StandUps { get; }

    private static double[][] ZoneOffsets(ZonedRange shown)
    {
        IEnumerable<ZoneInterval> intervals = shown.Zone.GetZoneIntervals(
            Utc.Instant(shown.Range.FromS - DayS),
            Utc.Instant(shown.Range.UntilS + DayS)
        );
        return [.. intervals.Select(StartAndOffsetS)];
    }

    private static double[] StartAndOffsetS(ZoneInterval interval) =>
        [interval.HasStart ? Utc.Seconds(interval.Start) : 0, interval.WallOffset.Seconds];

    private static List<Band> PostureBands(History history, TimeRange range) =>
        history
            .Events.States(EventCode.Posture, range)
            .Select(state => new Band(state.Span.FromS, state.Span.UntilS, $"{(Posture)state.Value}"))
            .ToList();

    /// <summary>A night that goes only by the clock is not drawn as sleep.</summary>
    private static List<Band> SleepBands(List<Night> nights, TimeRange range)
    {
        IEnumerable<TimeRange> sleep = nights
            .Where(night => night.Source != SleepSource.Clock)
            .SelectMany(night => night.Sleep);
        return
        [
            .. sleep.Where(span => span.Overlaps(range)).Select(span => new Band(span.FromS, span.UntilS, "Asleep")),
        ];
    }

    private static List<Mark> CuffMarks(History history, TimeRange range) =>
        [.. history.Readings.All.Where(cuff => range.Holds(cuff.CuffReading.TimeS)).Select(CuffMark)];

    private static Mark CuffMark(StoredCuffReading cuff) =>
        new(cuff.CuffReading.TimeS, $"Cuff {cuff.Sbp}/{cuff.Dbp}, {cuff.State}", cuff.Sbp, cuff.Dbp, cuff.IsUsed);

    private static List<Mark> AlertMarks(Database database, Wearer wearer, TimeRange range)
    {
        List<StoredAlert> alerts = new Alerts(database).Of(wearer.Id);
        return [.. alerts.Select(AlertMark).Where(mark => range.Holds(mark.Time))];
    }

    private static Mark AlertMark(StoredAlert alert)
    {
        double timeS = alert.Time is { } time ? Utc.Seconds(time.ToInstant()) : 0;
        return new Mark(timeS, $"{alert}");
    }

    private static List<Mark> StandUpMarks(History history, TimeRange range) =>
        [.. new StandUps(history).In(range).Select(standUp => new Mark(standUp.TimeS, $"{standUp.Kind} stand-up"))];
}
