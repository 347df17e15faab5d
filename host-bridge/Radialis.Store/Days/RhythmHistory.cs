using Radialis.Analysis.Days;
using Radialis.Analysis.Rhythm;
using Radialis.Core;

namespace Radialis.Store.Days;

/// <summary>A wearer's rhythm, worked out from their stored beats each time it is asked for.</summary>
internal sealed class RhythmHistory(RecordStore records, History history)
{
    /// <summary>Every beat must be read, so a longer report has the rhythm of only its last days.</summary>
    public const int MostDays = 31;

    private const double DayS = 24 * 3600;

    // An episode may reach into a range from outside it.
    private const double MarginS = 1800;

    public RhythmSummary In(TimeRange range)
    {
        var withMargins = new TimeRange(range.FromS - MarginS, range.UntilS + MarginS);
        IEnumerable<HalfMinute> ofAllDevices = history
            .PeriodsIn(withMargins)
            .SelectMany(period => HalfMinutes(period, withMargins))
            .OrderBy(half => half.Span.FromS);
        return new RhythmSummary(WithoutOverlaps(ofAllDevices), range, RhythmModel.Shipped);
    }

    /// <summary>Of as much of a range's end as holds <see cref="MostDays"/> of wear.</summary>
    /// <param name="range">Of any length.</param>
    /// <param name="means">Those of the range that had beats, in order.</param>
    public RhythmSummary InLastDaysWorn(TimeRange range, List<IntervalMean> means)
    {
        const int MostMeans = (int)(MostDays * DayS / Ambulatory.IntervalS);
        return In(means.Count > MostMeans ? range with { FromS = means[^MostMeans].Span.FromS } : range);
    }

    /// <summary>Two devices worn at once see the same half minute. One that could read it is kept.</summary>
    private static List<HalfMinute> WithoutOverlaps(IEnumerable<HalfMinute> halfMinutes)
    {
        List<HalfMinute> kept = [];
        foreach (HalfMinute half in halfMinutes)
        {
            // A clock's drift must not look like an overlap.
            if (kept.Count == 0 || half.Span.FromS > kept[^1].Span.UntilS - 1)
            {
                kept.Add(half);
            }
            else if (half.IsReadable && !kept[^1].IsReadable)
            {
                kept[^1] = half;
            }
        }

        return kept;
    }

    private IEnumerable<HalfMinute> HalfMinutes(WearPeriod period, TimeRange range)
    {
        IEnumerable<RhythmBeat> beats = records.RhythmBeats(period.Device, period.Key, period.Within(range));
        foreach ((TimeRange onDevice, Tachogram? tachogram) in HalfMinute.Cut(beats))
        {
            double fromS = period.UtcS((long)(onDevice.FromS * 1e6));
            yield return RhythmModel.Shipped.Judge(new TimeRange(fromS, fromS + onDevice.Seconds), tachogram);
        }
    }
}
