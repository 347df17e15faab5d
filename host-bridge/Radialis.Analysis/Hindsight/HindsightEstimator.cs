using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// Estimates pressure from the readings both before and after a moment: their weighted mean there, plus the slopes
/// times how far the pulse is from theirs under the same weights. It is quickest when asked in time order.
/// </summary>
internal sealed class HindsightEstimator(TrustedReadings readings, IPulseHistory history)
{
    private static readonly HindsightPressure Uncalibrated = new(BeatFlags.Uncalibrated);
    private static readonly HindsightPressure OutOfRange = new(BeatFlags.OutOfRange | BeatFlags.NeedsCuff);

    private readonly LocalFits _fits = new(readings, history);
    private readonly ForceHindsight _force = new(readings, history);

    // These are filled again for each sample.
    private readonly double[] _weighted = new double[LocalFit.ValueCount];
    private readonly double[] _changes = new double[Features.Count];
    private readonly Estimate _estimate = new();

    private ReadingGap? _gap;

    private SbpDbp Level => new(_weighted[LocalFit.SbpValue], _weighted[LocalFit.DbpValue]);

    public PulseCourse CourseIn(TimeRange range) => new(history, range, readings.Fitter.Prior.Sbp);

    public HindsightPressure Estimate(in PulseSample sample)
    {
        if (readings.Points.Count == 0)
        {
            return Uncalibrated;
        }

        if (_gap is null || !_gap.Span.Holds(sample.TimeS))
        {
            _gap = new ReadingGap(readings, _fits, history, sample.TimeS);
        }

        // A sample is compared with readings at its own site, unless only the other has a reading beside it.
        bool crossesSites =
            !_gap.HasReadingAt(sample.ByForce) && _gap.HasReadingAt(!sample.ByForce) && history.FingerLagMs is not null;
        bool byForce = crossesSites ? !sample.ByForce : sample.ByForce;
        LocalFit fit = _gap.FitAt(byForce);
        double levelVariance = _gap.Weigh(sample.TimeS, byForce, _weighted);
        bool hasForce = _force.TryTake(sample);
        SbpDbp disagreement = _gap.DisagreementVariance(sample.TimeS);

        if (sample.HasArrival && fit.Anchor.HasArrival)
        {
            return FromArrival(sample, fit, levelVariance, hasForce, disagreement);
        }

        if (!hasForce)
        {
            return Uncalibrated;
        }

        double sdShare = Math.Sqrt(levelVariance);
        _force.Apply(Level, new SbpDbp(sdShare * Level.Sbp, sdShare * fit.DbpSdRatio * Level.Dbp), _estimate);
        return Finish(PressureSources.Force, BeatFlags.None, disagreement);
    }

    private static int VarianceQ4(double mmHgSquared) =>
        (int)Math.Min(16 * mmHgSquared, Signals.Estimate.MostVariancePartQ4);

    /// <summary>What the device adds for an unsteady or poor signal, and a doubtful arrival time, in mmHg².</summary>
    private static double SignalVariance(in PulseSample sample, double mmHg, FittedTerms terms, double doubtMsSquared)
    {
        // The median strays about half as far as single beats do.
        double jitterMs = sample.JitterMs / 2;
        double slope = terms.Slopes[Features.Arrival];
        double irregular = mmHg * sample.IrregularShare * ArrivalModel.IrregularSdPercent / 100;
        double poor = mmHg * (100 - sample.Quality) / (100 * ArrivalModel.QualityPointsPerPercent);
        return (slope * slope * ((jitterMs * jitterMs) + doubtMsSquared)) + (irregular * irregular) + (poor * poor);
    }

    private HindsightPressure FromArrival(
        in PulseSample sample,
        LocalFit fit,
        double levelVariance,
        bool hasForce,
        SbpDbp disagreement
    )
    {
        bool crossesSites = sample.ByForce != fit.Anchor.ByForce;
        double lagMs = crossesSites ? history.FingerLagMs ?? 0 : 0;
        double heightDelayMs = fit.HeightDelayMs(sample);
        double arrivalMs = sample.ArrivalMs + (sample.ByForce ? lagMs : -lagMs) - heightDelayMs;
        if (!TryMeasureChanges(sample, arrivalMs, fit))
        {
            return OutOfRange;
        }

        PressureModel model = fit.Model;
        (double sbp, double sbpVariance) = Follow(model.Sbp, Level.Sbp, levelVariance);
        (double dbp, double dbpVariance) = Follow(
            model.Dbp,
            Level.Dbp,
            levelVariance * fit.DbpSdRatio * fit.DbpSdRatio
        );
        double heightDoubtMs = heightDelayMs * model.Response.SdShare;
        double doubtMsSquared = (heightDoubtMs * heightDoubtMs) + (crossesSites ? FingerLag.SdMs * FingerLag.SdMs : 0);
        _estimate.SbpQ2 = (int)Math.Round(4 * sbp);
        _estimate.DbpQ2 = (int)Math.Round(4 * dbp);
        _estimate.SbpVarianceQ4 = VarianceQ4(sbpVariance + SignalVariance(sample, sbp, model.Sbp, doubtMsSquared));
        _estimate.DbpVarianceQ4 = VarianceQ4(dbpVariance + SignalVariance(sample, dbp, model.Dbp, doubtMsSquared));
        if (!_estimate.IsPossible())
        {
            return OutOfRange;
        }

        double askSd = FixedPointForm.AskShare * Level.Sbp;
        BeatFlags flags = sbpVariance + disagreement.Sbp >= askSd * askSd ? BeatFlags.NeedsCuff : BeatFlags.None;
        if (!hasForce)
        {
            return Finish(PressureSources.Arrival, flags, disagreement);
        }

        _force.Merge(_estimate);
        return Finish(PressureSources.Arrival | PressureSources.Force, flags, disagreement);
    }

    /// <summary>How far each feature is from the readings' weighted one, limited as the device limits it.</summary>
    /// <returns>False when the arrival time is outside the model's range.</returns>
    private bool TryMeasureChanges(in PulseSample sample, double arrivalMs, LocalFit fit)
    {
        double[] reference = fit.Anchor.FeatureValues;
        double fromAnchorMs = arrivalMs - reference[Features.Arrival];
        if (fromAnchorMs < -fit.Model.BelowMs || fromAnchorMs > fit.Model.AboveMs)
        {
            return false;
        }

        _changes[Features.Arrival] = fit.Model.Sbp.Bend(fromAnchorMs) - _weighted[Features.Arrival];
        for (int feature = Features.Arrival + 1; feature < Features.Count; feature++)
        {
            double value = sample.FeatureValues[feature];
            double most = Features.MostChange(feature);
            bool isKnown = value != 0 && reference[feature] != 0;
            _changes[feature] = isKnown ? Math.Clamp(value - reference[feature] - _weighted[feature], -most, most) : 0;
        }

        return true;
    }

    /// <returns>In mmHg and mmHg².</returns>
    private (double MmHg, double Variance) Follow(FittedTerms terms, double levelMmHg, double levelVariance)
    {
        double mmHg = levelMmHg;
        double variance = levelVariance * levelMmHg * levelMmHg;
        for (int feature = 0; feature < _changes.Length; feature++)
        {
            double slopeError = terms.SlopeSds[feature] * _changes[feature];
            mmHg += terms.Slopes[feature] * _changes[feature];
            variance += slopeError * slopeError;
        }

        return (mmHg, variance);
    }

    // The disagreement is added last, since the force's gain comes from the same readings and cannot lessen it.
    private HindsightPressure Finish(PressureSources sources, BeatFlags flags, SbpDbp disagreement)
    {
        if (!_estimate.IsPossible())
        {
            return OutOfRange;
        }

        return new HindsightPressure(flags)
        {
            Sources = sources,
            SbpQ2 = _estimate.SbpQ2,
            DbpQ2 = _estimate.DbpQ2,
            SbpSdQ2 = (int)Math.Round(Math.Sqrt(_estimate.SbpVarianceQ4 + (16 * disagreement.Sbp))),
            DbpSdQ2 = (int)Math.Round(Math.Sqrt(_estimate.DbpVarianceQ4 + (16 * disagreement.Dbp))),
        };
    }
}
