using Radialis.Analysis.Days;
using Radialis.Core;

namespace Radialis.Analysis.Rhythm;

/// <summary>The rhythm of a recording, or of a range of a wearer's time.</summary>
internal sealed class RhythmSummary
{
    // With fewer half minutes than this there can be no episode, and they are judged together.
    private const int FewestForShares = 4;

    // No verdict is given on the whole from less of it than this.
    private const double LeastReadableShare = 0.25;

    // A normal rhythm has one or two irregular half minutes in a hundred, and up to ten in heavy noise.
    private const double OftenShare = 0.2;

    // This share of them is enough to spoil an RMSSD.
    private const double SpoilingShare = 0.1;

    private readonly RhythmModel _model;
    private readonly double[] _middlesS;

    /// <param name="halfMinutes">In time order. Those outside the range only help to find its episodes.</param>
    /// <param name="range">A half minute is in it if its middle is.</param>
    /// <param name="model">The one that judged them.</param>
    public RhythmSummary(List<HalfMinute> halfMinutes, TimeRange range, RhythmModel model)
    {
        _model = model;
        Range = range;
        HalfMinutes = halfMinutes.FindAll(half => range.Holds(half.MiddleS));
        Episodes = [.. Episode.In(halfMinutes, model).Select(episode => episode.Within(range)).OfType<Episode>()];
        ReadableS = HalfMinutes.Where(half => half.IsReadable).Sum(half => half.Span.Seconds);
        IrregularS = HalfMinutes.Where(half => half.IsIrregular).Sum(half => half.Span.Seconds);
        UnreadableS = HalfMinutes.Where(half => !half.IsReadable).Sum(half => half.Span.Seconds);
        _middlesS = [.. HalfMinutes.Select(half => half.MiddleS)];
    }

    public TimeRange Range { get; }

    public List<HalfMinute> HalfMinutes { get; }

    public List<Episode> Episodes { get; }

    public double ReadableS { get; }

    public double IrregularS { get; }

    public double UnreadableS { get; }

    /// <summary>Of the readable time, or null if there was none.</summary>
    public double? IrregularPercent => PercentOfReadable(IrregularS);

    /// <summary>The same, counting only the irregular half minutes that are in episodes.</summary>
    public double? EpisodePercent => PercentOfReadable(Episodes.Sum(episode => episode.IrregularS));

    /// <summary>Whether more of it is irregular than noise explains, in episodes or not.</summary>
    public bool IsOftenIrregular =>
        HalfMinutes.Count(half => half.IsIrregular) >= FewestForShares && IrregularS >= OftenShare * ReadableS;

    public RhythmVerdict Verdict
    {
        get
        {
            if (Episodes.Count > 0)
            {
                return RhythmVerdict.Irregular;
            }

            if (HalfMinutes.Count < FewestForShares)
            {
                return _model.Judge(HalfMinutes.Average(half => half.Score));
            }

            if (ReadableS < LeastReadableShare * (ReadableS + UnreadableS))
            {
                return RhythmVerdict.Unreadable;
            }

            return 2 * IrregularS > ReadableS ? RhythmVerdict.Irregular : RhythmVerdict.Regular;
        }
    }

    /// <summary>Of a whole recording, from its tachograms.</summary>
    public static RhythmSummary Of(IEnumerable<(TimeRange Span, Tachogram? Tachogram)> parts, RhythmModel model)
    {
        List<HalfMinute> halfMinutes = [.. parts.Select(part => model.Judge(part.Span, part.Tachogram))];
        var whole = new TimeRange(halfMinutes[0].Span.FromS, halfMinutes[^1].Span.UntilS);
        return new RhythmSummary(halfMinutes, whole, model);
    }

    /// <summary>
    /// RMSSD measures how the nerves pace a normal heart, and means nothing while the rhythm is irregular. This takes
    /// it from a mean of such a time, and from one whose rhythm was not looked at.
    /// </summary>
    public IntervalMean WithoutFalseVariability(IntervalMean mean)
    {
        int first = Sorted.FirstAtOrAfter(_middlesS, mean.Span.FromS);
        List<HalfMinute> inside = HalfMinutes[first..Sorted.FirstAtOrAfter(_middlesS, mean.Span.UntilS)];
        int irregular = inside.Count(half => half.IsIrregular);
        bool isOften = irregular > 0 && irregular >= SpoilingShare * inside.Count(half => half.IsReadable);
        bool hasEpisode = irregular > 0 && Episodes.Exists(episode => episode.Span.Overlaps(mean.Span));
        return isOften || hasEpisode || inside.Count == 0 ? mean with { RmssdMs = null } : mean;
    }

    private double? PercentOfReadable(double seconds) => ReadableS > 0 ? 100 * seconds / ReadableS : null;
}
