using Radialis.Analysis.Days;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Charts;

/// <summary>A named stretch of a chart, in seconds since 1970.</summary>
internal sealed record Band(double From, double Until, string Name);

/// <summary>A moment on a chart. A cuff reading has its pressures.</summary>
internal sealed record Mark(double Time, string Text, double? Sbp = null, double? Dbp = null);

/// <summary>All that is drawn on one time axis, as finely as its length allows: beats, minutes, or longer means.</summary>
internal sealed class DayChart
{
    private const double LongestByBeatS = 20 * 60;
    private const double LongestByMinuteS = 50 * 3600;
    private const double LongestBeatGapS = 4;
    private const int MostMeans = 1500;

    private readonly List<Band> _gaps = [];

    public DayChart(Database database, History history, ZonedRange stretch)
        : this(database, history, stretch, Night.In(history, stretch.Range, stretch.Zone)) { }

    /// <summary>For a caller that already has the nights that touch the range.</summary>
    public DayChart(Database database, History history, ZonedRange stretch, List<Night> nights)
    {
        TimeRange range = stretch.Range;
        (From, Until, StepS) = (
            range.FromS,
            range.UntilS,
            range.Seconds <= LongestByBeatS ? 0
            : range.Seconds <= LongestByMinuteS ? 60
            : Math.Ceiling(range.Seconds / MostMeans / 3600) * 3600
        );
        Offsets =
        [
            .. stretch
                .Zone.GetZoneIntervals(Utc.Instant(From - 86_400), Utc.Instant(Until + 86_400))
                .Select(double[] (one) => [one.HasStart ? Utc.Seconds(one.Start) : 0, one.WallOffset.Seconds]),
        ];
        Action<History, TimeRange> addPoints =
            StepS == 0 ? AddBeats
            : StepS == 60 ? AddMinutes
            : AddMeans;
        addPoints(history, range);
        bool detailed = StepS <= 60;
        Gaps = Explained(detailed ? history.States(EventCode.Rest, range) : [], history.Extent?.UntilS ?? From);
        Postures = detailed
            ?
            [
                .. history
                    .States(EventCode.Posture, range)
                    .Select(state => new Band(state.Span.FromS, state.Span.UntilS, $"{(Posture)state.Value}")),
            ]
            : [];
        Sleep =
        [
            .. nights
                .Where(night => night.Source != SleepSource.Clock)
                .SelectMany(night => night.Sleep)
                .Where(span => span.Overlaps(range))
                .Select(span => new Band(span.FromS, span.UntilS, "Asleep")),
        ];
        Cuffs =
        [
            .. new CuffReadings(database)
                .Of(history.Wearer.Id)
                .Where(one => range.Holds(one.Reading.TimeS))
                .Select(one => new Mark(one.Reading.TimeS, $"Cuff {one.Sbp}/{one.Dbp}, {one.State}", one.Sbp, one.Dbp)),
        ];
        Notes = [.. history.Diary.Notes(range).Select(note => new Mark(note.TimeS, note.Text))];
        Alerts =
        [
            .. new Alerts(database)
                .Of(history.Wearer.Id)
                .Select(alert => new Mark(alert.Time is { } time ? Utc.Seconds(time.ToInstant()) : 0, $"{alert}"))
                .Where(mark => range.Holds(mark.Time)),
        ];
        StandUps = detailed
            ? [.. new StandUps(history).In(range).Select(one => new Mark(one.TimeS, $"{one.Kind} stand-up"))]
            : [];
    }

    public double From { get; }

    public double Until { get; }

    /// <summary>How long each point stands for; 0 for a single beat.</summary>
    public double StepS { get; }

    /// <summary>Pairs of a time and the seconds that local time is ahead from then on.</summary>
    public double[][] Offsets { get; }

    /// <summary>Time, SBP, DBP, their errors, heart rate and the wrist's height. A point of nothing but a time breaks the lines.</summary>
    public List<double?[]> Points { get; } = [];

    public List<Band> Gaps { get; }

    public List<Band> Postures { get; }

    public List<Band> Sleep { get; }

    public List<Mark> Cuffs { get; }

    public List<Mark> Notes { get; }

    public List<Mark> Alerts { get; }

    public List<Mark> StandUps { get; }

    private void AddBeats(History history, TimeRange range)
    {
        (double valuedS, MinuteSums since) = (From, default);
        foreach (Beat beat in history.Beats(range))
        {
            Add(beat.TimeS, beat.Sbp, beat.Dbp, beat.SbpSd, beat.DbpSd, CurvePoint.Of(beat).HeartRate, beat.HeightCm);
            if (beat.Sbp is null)
            {
                since.Add(beat.ToRecord(0));
                continue;
            }

            AddGap(valuedS, beat.TimeS, DayText.Describe(since.Reason));
            (valuedS, since) = (beat.TimeS, default);
        }

        AddGap(valuedS, Until, DayText.Describe(since.Reason));
    }

    private void AddMinutes(History history, TimeRange range) =>
        AddEach(
            history.Minutes(range),
            minute => minute.StartS,
            minute =>
            {
                MinuteSums sums = minute.Sums;
                Add(minute.StartS + 30, sums.Sbp, sums.Dbp, sums.SbpSd, sums.DbpSd, sums.HeartRate, sums.MeanHeightCm);
                return sums.HasPressure ? null : DayText.Describe(sums.Reason);
            }
        );

    private void AddMeans(History history, TimeRange range) =>
        AddEach(
            history.IntervalMeans(range, StepS, From),
            reading => reading.Span.FromS,
            reading =>
            {
                Add(reading.MiddleS, reading.Sbp, reading.Dbp, reading.SbpSd, reading.DbpSd, reading.HeartRate, null);
                return reading.Sbp is null ? "No pressure" : null;
            }
        );

    /// <summary>Adding a step gives the reason it has no pressure, or null.</summary>
    private void AddEach<T>(List<T> steps, Func<T, double> startS, Func<T, string?> add)
    {
        double doneS = From;
        foreach (T step in steps)
        {
            AddGap(doneS, startS(step), DayText.Describe(GapReason.NotWorn));
            doneS = startS(step) + StepS;
            if (add(step) is { } reason)
            {
                AddGap(startS(step), doneS, reason);
            }
        }

        AddGap(doneS, Until, DayText.Describe(GapReason.NotWorn));
    }

    private void Add(double timeS, params double?[] values)
    {
        if (Points is [.., [{ } lastS, ..]] && timeS - lastS > Math.Max(1.5 * StepS, LongestBeatGapS))
        {
            Points.Add([(timeS + lastS) / 2]);
        }

        Points.Add([
            Math.Round(timeS, 3),
            .. values.Select(value => value is { } known ? Math.Round(known, 1) : value),
        ]);
    }

    private void AddGap(double fromS, double untilS, string reason)
    {
        if (untilS - fromS <= Math.Max(StepS / 2, LongestBeatGapS))
        {
            return;
        }

        if (_gaps is [.., { } last] && last.Name == reason && fromS - last.Until < StepS / 2)
        {
            _gaps[^1] = last with { Until = untilS };
        }
        else
        {
            _gaps.Add(new Band(fromS, untilS, reason));
        }
    }

    // Having no beats has causes that the beats cannot tell.
    private List<Band> Explained(List<(TimeRange Span, int Value)> rests, double storedUntilS) =>
        [
            .. _gaps
                .Select(gap => gap with { Until = Math.Min(gap.Until, Utc.NowS) })
                .Where(gap => gap.Until > gap.From)
                .Select(gap =>
                    gap.Name != DayText.Describe(GapReason.NotWorn) ? gap
                    : gap.From >= storedUntilS - 61 ? gap with { Name = "Not pulled yet" }
                    : rests.Exists(rest => rest.Span.Holds((gap.From + gap.Until) / 2))
                        ? gap with
                        {
                            Name = "Resting between measurements",
                        }
                    : gap
                ),
        ];
}
