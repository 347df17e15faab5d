using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Core;

namespace Radialis.Analysis.Hindsight;

/// <summary>The time between two neighbouring readings, or before the first, or after the last.</summary>
internal sealed class ReadingGap
{
    // Between readings this close, what the slopes do not explain is taken to have changed mostly when the pulse did.
    // Over a longer gap, a day's comings and goings drown that sign.
    private const double LongestFollowedS = 3600;
    private const double FollowedShare = 0.8;

    private readonly LocalFits _fits;
    private readonly int _earlier;
    private readonly int _later;
    private readonly bool _hasFingerReading;
    private readonly bool _hasWristReading;
    private readonly PulseCourse? _course;
    private readonly Disagreement[] _disagreements;
    private SiteFit? _atFinger;
    private SiteFit? _atWrist;

    /// <summary>The gap that holds a time. There must be a reading.</summary>
    public ReadingGap(TrustedReadings readings, LocalFits fits, IPulseHistory history, double timeS)
    {
        IReadOnlyList<CalibrationPoint> points = readings.Points;
        int next = Sorted.FirstAtOrAfter(readings.TimesS, timeS + (CuffReading.WindowS / 2));
        _fits = fits;
        _earlier = Math.Max(next - 1, 0);
        _later = Math.Min(next, points.Count - 1);
        Span = new TimeRange(
            next == 0 ? double.NegativeInfinity : LocalFits.MiddleS(points[_earlier]),
            next == points.Count ? double.PositiveInfinity : LocalFits.MiddleS(points[_later])
        );

        CalibrationPoint[] ends = [points[_earlier], points[_later]];
        _hasFingerReading = Array.Exists(ends, end => end.HasArrival && !end.ByForce);
        _hasWristReading = Array.Exists(ends, end => end.ByForce);
        _course = Span.Seconds <= LongestFollowedS ? new PulseCourse(history, Span, readings.Fitter.Prior.Sbp) : null;
        _disagreements = [.. readings.Disagreements.Where(one => one.Unsettled.Overlaps(Span))];
    }

    /// <summary>
    /// From the middle of one reading's 30 s to that of the next. An end with no reading is infinite.
    /// </summary>
    public TimeRange Span { get; }

    /// <summary>Whether a reading at either end was timed at a site.</summary>
    public bool HasReadingAt(bool byForce) => byForce ? _hasWristReading : _hasFingerReading;

    public LocalFit FitAt(bool byForce) => Site(byForce).Fit;

    /// <inheritdoc cref="ReadingBridge.Between"/>
    public double Weigh(double timeS, bool byForce, Span<double> weighted)
    {
        ReadingBridge bridge = Site(byForce).Bridge;
        if (_earlier == _later)
        {
            double readingS = double.IsFinite(Span.FromS) ? Span.FromS : Span.UntilS;
            return bridge.Beyond(Math.Abs(timeS - readingS), weighted);
        }

        double share = (timeS - Span.FromS) / Span.Seconds;
        if (_course?.ShareOfChangeBy(timeS) is { } changeShare)
        {
            share = double.Lerp(share, changeShare, FollowedShare);
        }

        return bridge.Between(share * Span.Seconds, (1 - share) * Span.Seconds, weighted);
    }

    /// <summary>What the largest disagreement adds at a time, in mmHg².</summary>
    public SbpDbp DisagreementVariance(double timeS)
    {
        double sbp = 0;
        double dbp = 0;
        foreach (Disagreement disagreement in _disagreements)
        {
            double share = disagreement.ShareAt(timeS);
            sbp = Math.Max(sbp, share * disagreement.Sd.Sbp * disagreement.Sd.Sbp);
            dbp = Math.Max(dbp, share * disagreement.Sd.Dbp * disagreement.Sd.Dbp);
        }

        return new SbpDbp(sbp, dbp);
    }

    private SiteFit Site(bool byForce) => byForce ? _atWrist ??= FitSite(byForce) : _atFinger ??= FitSite(byForce);

    private SiteFit FitSite(bool byForce)
    {
        (LocalFit fit, int first) = _fits.After(_earlier, byForce);
        return new SiteFit(fit, fit.Between(_earlier - first, _later - first));
    }

    private sealed record SiteFit(LocalFit Fit, ReadingBridge Bridge);
}
