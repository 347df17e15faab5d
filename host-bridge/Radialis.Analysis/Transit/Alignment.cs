using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Transit;

/// <summary>
/// How much later a second recording's clock reads, found from the way the heart's rate wanders in both.
/// </summary>
internal sealed record Alignment(double OffsetS, double Correlation)
{
    private const int FewestBeats = 30;
    private const double LeastCorrelation = 0.6;

    // The intervals between beats are resampled at this rate.
    private const double RateHz = 4;
    private const double TrendWindowS = 30;

    // An interval this many times the usual one holds a missed beat.
    private const double MissedBeatRatio = 1.6;

    // A shift must leave two thirds of the shorter recording overlapping, or else this much.
    private const double AmpleOverlapS = 600;
    private const int MostComparedSamples = (int)(1200 * RateHz);

    // After the rough shift, two beats this near are the same one.
    private const double SameBeatS = 0.4;

    /// <returns>Null when no shift makes the two rates alike.</returns>
    public static Alignment? Find(double[] beatsS, double[] otherBeatsS)
    {
        if (beatsS.Length < FewestBeats || otherBeatsS.Length < FewestBeats)
        {
            return null;
        }

        Alignment rough = ByIntervals(Intervals(beatsS), Intervals(otherBeatsS));
        return rough.Correlation >= LeastCorrelation ? rough.RefinedByBeats(beatsS, otherBeatsS) : null;
    }

    /// <summary>The shift, in whole samples, at which the two series of intervals correlate best.</summary>
    private static Alignment ByIntervals(Signal ours, Signal theirs)
    {
        double CorrelationAt(int shift) =>
            Likeness(ours.Values.AsSpan(Math.Max(-shift, 0)), theirs.Values.AsSpan(Math.Max(shift, 0)));

        int leastOverlap = Math.Min(Math.Min(ours.Length, theirs.Length) * 2 / 3, ours.Samples(AmpleOverlapS));
        int firstShift = leastOverlap - ours.Length;
        int lastShift = theirs.Length - leastOverlap;
        int bestShift = Enumerable.Range(firstShift, lastShift - firstShift + 1).MaxBy(CorrelationAt);
        return new Alignment(theirs.StartS - ours.StartS + (bestShift / RateHz), CorrelationAt(bestShift));
    }

    /// <summary>The correlation of two series whose means are already 0.</summary>
    private static double Likeness(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int length = Math.Min(Math.Min(a.Length, b.Length), MostComparedSamples);
        return Filters.Dot(a[..length], b) / Math.Sqrt(Filters.Dot(a[..length], a) * Filters.Dot(b[..length], b));
    }

    /// <summary>
    /// Less their mean of 30 s, so that a shared trend cannot pass for a match. A missed beat counts as nothing.
    /// </summary>
    private static Signal Intervals(double[] beatsS)
    {
        double[] intervalsS = [.. beatsS.Zip(beatsS.Skip(1), (beatS, nextS) => nextS - beatS)];
        double usualS = MiddleValue(intervalsS);
        double startS = beatsS[1];
        double[] resampledS = new double[(int)((beatsS[^1] - startS) * RateHz)];
        for (int i = 0; i < resampledS.Length; i++)
        {
            int nearestBeat = Sorted.NearestIndex(beatsS, startS + (i / RateHz));
            double intervalS = intervalsS[Math.Max(nearestBeat - 1, 0)];
            resampledS[i] = intervalS < MissedBeatRatio * usualS ? intervalS : double.NaN;
        }

        Signal wander = Filters.LessMovingAverage(new Signal(resampledS, RateHz, startS), TrendWindowS);
        return wander.Map((value, _) => double.IsNaN(value) ? 0 : value);
    }

    /// <summary>The median, but of an even number the higher of the middle two.</summary>
    private static double MiddleValue(double[] values) => values.Order().ElementAt(values.Length / 2);

    /// <summary>Moves the offset by what the beats usually still miss each other by.</summary>
    private Alignment? RefinedByBeats(double[] beatsS, double[] otherBeatsS)
    {
        double MissS(double beatS) => Sorted.Nearest(otherBeatsS, beatS + OffsetS) - beatS - OffsetS;
        double[] missesS = [.. beatsS.Select(MissS).Where(missS => Math.Abs(missS) < SameBeatS)];
        return missesS.Length > 0 ? new Alignment(OffsetS + MiddleValue(missesS), Correlation) : null;
    }
}
