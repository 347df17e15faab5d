using Radialis.Analysis.Days;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Reporting.Text;
using Radialis.Store.Days;

namespace Radialis.Reporting.Charts;

/// <summary>The points of a <see cref="DayChart"/>'s lines, and the gaps where there is no pressure.</summary>
internal sealed class ChartSeries
{
    private const double ByBeat = 0;
    private const double MinuteS = 60;
    private const double HourS = 3600;
    private const double LongestByBeatS = 20 * MinuteS;
    private const double LongestByMinuteS = 50 * HourS;
    private const double LongestBeatGapS = 4;
    private const int MostMeans = 1500;

    // A gap that begins this near the end of what is stored, or later, only awaits the next sync.
    private const double NearStoredEndS = 61;

    private readonly History _history;
    private readonly TimeRange _range;
    private readonly List<Band> _gaps = [];

    private ChartSeries(History history, TimeRange range)
    {
        _history = history;
        _range = range;
        StepS = range.Seconds switch
        {
            <= LongestByBeatS => ByBeat,
            <= LongestByMinuteS => MinuteS,
            _ => Math.Ceiling(range.Seconds / MostMeans / HourS) * HourS,
        };
    }

    /// <inheritdoc cref="DayChart.StepS"/>
    public double StepS { get; }

    /// <inheritdoc cref="DayChart.Points"/>
    public List<double?[]> Points { get; } = [];

    /// <summary>Whether it is fine enough to show what lasts only minutes, such as a posture or a rest.</summary>
    public bool IsDetailed => StepS <= MinuteS;

    private static string NotWorn => DayText.Describe(GapReason.NotWorn);

    public static ChartSeries Read(History history, TimeRange range)
    {
        var series = new ChartSeries(history, range);
        switch (series.StepS)
        {
            case ByBeat:
                series.AddBeats();
                break;
            case MinuteS:
                series.AddMinutes();
                break;
            default:
                series.AddMeans();
                break;
        }

        return series;
    }

    /// <summary>
    /// The gaps up to the present. Beats cannot tell why there are none, so the rest of the store is asked about those
    /// that look as if the device was not worn.
    /// </summary>
    public List<Band> ExplainGaps()
    {
        TimeRange[] rests = IsDetailed
            ? [.. _history.Events.States(EventCode.Rest, _range).Select(rest => rest.Span)]
            : [];
        double storedUntilS = _history.Extent?.UntilS ?? _range.FromS;
        List<Band> explained = [];
        foreach (Band gap in _gaps)
        {
            Band past = gap with { Until = Math.Min(gap.Until, Utc.NowS) };
            if (past.Until > past.From)
            {
                explained.Add(past with { Name = Cause(past, rests, storedUntilS) });
            }
        }

        return explained;
    }

    private static string Cause(Band gap, TimeRange[] rests, double storedUntilS)
    {
        if (gap.Name != NotWorn)
        {
            return gap.Name;
        }

        if (gap.From >= storedUntilS - NearStoredEndS)
        {
            return "Not pulled yet";
        }

        double middleS = (gap.From + gap.Until) / 2;
        return Array.Exists(rests, rest => rest.Holds(middleS)) ? "Resting between measurements" : gap.Name;
    }

    private void AddBeats()
    {
        double lastPressureS = _range.FromS;
        MinuteSums sincePressure = default;
        foreach (Beat beat in _history.Beats(_range))
        {
            double? heartRate = CurvePoint.Of(beat).HeartRate;
            AddPoint(beat.TimeS, beat.Sbp, beat.Dbp, beat.SbpSd, beat.DbpSd, heartRate, beat.HeightCm);
            if (beat.Sbp is null)
            {
                // The sums are kept only for the reason that they give.
                sincePressure.Add(beat.ToRecord(0));
                continue;
            }

            AddGap(lastPressureS, beat.TimeS, DayText.Describe(sincePressure.Reason));
            lastPressureS = beat.TimeS;
            sincePressure = default;
        }

        AddGap(lastPressureS, _range.UntilS, DayText.Describe(sincePressure.Reason));
    }

    private void AddMinutes()
    {
        double doneS = _range.FromS;
        foreach (Minute minute in _history.Minutes(_range))
        {
            AddGap(doneS, minute.StartS, NotWorn);
            doneS = minute.StartS + StepS;

            MinuteSums sums = minute.Sums;
            double middleS = minute.StartS + (MinuteS / 2);
            AddPoint(middleS, sums.Sbp, sums.Dbp, sums.SbpSd, sums.DbpSd, sums.HeartRate, sums.MeanHeightCm);
            if (!sums.HasPressure)
            {
                AddGap(minute.StartS, doneS, DayText.Describe(sums.Reason));
            }
        }

        AddGap(doneS, _range.UntilS, NotWorn);
    }

    private void AddMeans()
    {
        double doneS = _range.FromS;
        foreach (IntervalMean mean in _history.IntervalMeans(_range, StepS, _range.FromS))
        {
            AddGap(doneS, mean.Span.FromS, NotWorn);
            doneS = mean.Span.FromS + StepS;

            AddPoint(mean.MiddleS, mean.Sbp, mean.Dbp, mean.SbpSd, mean.DbpSd, mean.HeartRate, heightCm: null);
            if (mean.Sbp is null)
            {
                AddGap(mean.Span.FromS, doneS, "No pressure");
            }
        }

        AddGap(doneS, _range.UntilS, NotWorn);
    }

    private void AddPoint(
        double timeS,
        double? sbp,
        double? dbp,
        double? sbpSd,
        double? dbpSd,
        double? heartRate,
        double? heightCm
    )
    {
        double? lastS = Points.Count == 0 ? null : Points[^1][0];
        double longestJoinedS = Math.Max(1.5 * StepS, LongestBeatGapS);
        if (timeS - lastS > longestJoinedS)
        {
            double?[] lineBreak = [(timeS + lastS) / 2];
            Points.Add(lineBreak);
        }

        double?[] point =
        [
            Math.Round(timeS, 3),
            Round(sbp),
            Round(dbp),
            Round(sbpSd),
            Round(dbpSd),
            Round(heartRate),
            Round(heightCm),
        ];
        Points.Add(point);
    }

    private static double? Round(double? value) => value is null ? null : Math.Round(value.Value, 1);

    /// <summary>A short gap is dropped, and one that carries on from the last for the same reason joins it.</summary>
    private void AddGap(double fromS, double untilS, string reason)
    {
        if (untilS - fromS <= Math.Max(StepS / 2, LongestBeatGapS))
        {
            return;
        }

        Band? last = _gaps.Count == 0 ? null : _gaps[^1];
        if (last is not null && last.Name == reason && fromS - last.Until < StepS / 2)
        {
            _gaps[^1] = last with { Until = untilS };
        }
        else
        {
            _gaps.Add(new Band(fromS, untilS, reason));
        }
    }
}
