using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>
/// One reading of one pressure, seen from the anchor: how far its features differ, and how much later it was.
/// </summary>
internal readonly record struct Observation(double MmHg, double[] Changes, double AfterS)
{
    /// <summary>The <see cref="CalibrationPoint.StepVariance"/> between it and the anchor.</summary>
    public double StepVariance { get; init; }

    /// <summary>What its features' changes add to the pressure, under these slopes.</summary>
    public double ChangeMmHg(double[] slopes) => Filters.Dot(slopes, Changes);
}

/// <summary>
/// Makes a prior personal, by Gaussian-process regression. A reading is the wearer's level, plus slopes near the
/// population's, plus a drift that fades in minutes, plus one that builds over days, plus the cuff's own error.
/// </summary>
internal sealed class PersonalFit
{
    // Assumptions: the recordings have exact readings and last half an hour, so they can show neither.
    public const double CuffSdShare = 0.02;
    public const double DailySdShare = 0.02;

    private const double UnknownLevelMmHg = 1000;
    private const double LevelVariance = UnknownLevelMmHg * UnknownLevelMmHg;
    private const double OutlierSds = 3;
    private const double DayS = 86_400;

    // However the readings fall, pressure still rises as the pulse arrives sooner, by at least this share of the
    // population's slope.
    private const double LeastArrivalSlopeShare = 0.25;

    private readonly IReadOnlyList<Observation> _readings;
    private readonly double _halfLifeS;

    // The prior's shares are of this pressure. Variances are in mmHg².
    private readonly double _usualMmHg;
    private readonly double _driftVariance;
    private readonly double _momentVariance;
    private readonly double _dailyVariance;
    private readonly double _cuffVariance;

    private PersonalFit(IReadOnlyList<Observation> readings, PressurePrior prior, double halfLifeS, double usualMmHg)
    {
        _readings = readings;
        _halfLifeS = halfLifeS;
        _usualMmHg = usualMmHg;

        // The prior describes the difference of two moments, each of which carries half its variance.
        _driftVariance = Math.Pow(prior.DriftSd * usualMmHg, 2) / 2;
        _momentVariance = Math.Pow(prior.BaseSd * usualMmHg, 2) / 2;
        _dailyVariance = Math.Pow(DailySdShare * usualMmHg, 2);
        _cuffVariance = Math.Pow(CuffSdShare * usualMmHg, 2);
    }

    public static FittedTerms Fit(IReadOnlyList<Observation> readings, PressurePrior prior, double halfLifeS)
    {
        double usualMmHg = readings.Select(reading => reading.MmHg).Median();
        double[] slopes = [.. prior.Slopes.Select(share => share * usualMmHg)];

        // A noisy pulse would teach wrong slopes, so they are kept nearer the population's.
        double[] slopeSds = [.. prior.SlopeSds.Select(share => share * usualMmHg * prior.Clarity)];
        var fit = new PersonalFit(readings, prior, halfLifeS, usualMmHg);

        FittedTerms free = fit.Solve(slopes, slopeSds);
        FittedTerms terms = free;
        if (free.Slopes[Features.Arrival] / slopes[Features.Arrival] < LeastArrivalSlopeShare)
        {
            // Pin that slope at its least and fit the rest again. It is no surer for being pinned.
            slopes[Features.Arrival] *= LeastArrivalSlopeShare;
            slopeSds[Features.Arrival] = 0;
            terms = fit.Solve(slopes, slopeSds);
        }

        // Nor is a slope surer for having been kept near the population's.
        double StatedSd(double sd, int feature) =>
            sd / prior.Clarity * Math.Sqrt(PressurePrior.VarianceShare(feature, prior.Clarity));
        return terms with { SlopeSds = [.. free.SlopeSds.Select(StatedSd)] };
    }

    private FittedTerms Solve(double[] priorSlopes, double[] priorSlopeSds)
    {
        Matrix<double> covariance = CovarianceOfReadings(priorSlopeSds);
        Vector<double> surprises = ByReading(reading => reading.MmHg - _usualMmHg - reading.ChangeMmHg(priorSlopes));
        Matrix<double> inverse = covariance.Inverse();
        double anchorDoubt = DiscountOutliers(covariance, surprises, ref inverse);
        Vector<double> weights = inverse * surprises;

        // Each term moves by its covariance with the readings times their weights, and loses the variance they explain.
        double VarianceLeft(double priorVariance, Vector<double> withReadings) =>
            Math.Max(priorVariance - (withReadings * inverse * withReadings), 0);

        double[] slopes = new double[priorSlopes.Length];
        double[] slopeSds = new double[priorSlopes.Length];
        for (int feature = 0; feature < slopes.Length; feature++)
        {
            double slopeVariance = priorSlopeSds[feature] * priorSlopeSds[feature];
            Vector<double> withSlope = ByReading(reading => slopeVariance * reading.Changes[feature]);
            slopes[feature] = priorSlopes[feature] + (withSlope * weights);
            slopeSds[feature] = Math.Sqrt(VarianceLeft(slopeVariance, withSlope));
        }

        // At the anchor's time the pressure shares the drift with the readings. Long after, it shares only the level.
        Vector<double> withDrift = ByReading(reading => DriftCovariance(reading.AfterS));
        Vector<double> withPressureNow = ByReading(reading => LevelVariance + DriftCovariance(reading.AfterS));
        Vector<double> withPressureLater = ByReading(_ => LevelVariance);
        double pressureVariance = LevelVariance + _driftVariance;
        double varianceNow = VarianceLeft(pressureVariance, withPressureNow) + _momentVariance + anchorDoubt;
        double varianceLater = VarianceLeft(pressureVariance, withPressureLater) + _momentVariance;

        return new FittedTerms(
            Level: _usualMmHg + (LevelVariance * weights.Sum()),
            Transient: withDrift * weights,
            Slopes: slopes,
            SlopeSds: slopeSds,
            BaseSd: Math.Sqrt(varianceNow),
            DriftSd: Math.Sqrt(Math.Max(varianceLater - varianceNow, 0)),
            DailySd: DailySdShare * _usualMmHg
        );
    }

    private Vector<double> ByReading(Func<Observation, double> value) =>
        Vector<double>.Build.DenseOfEnumerable(_readings.Select(value));

    private Matrix<double> CovarianceOfReadings(double[] slopeSds)
    {
        double unsharedVariance = _momentVariance + _cuffVariance;
        double Element(int row, int column) =>
            Covariance(_readings[row], _readings[column], slopeSds) + (row == column ? unsharedVariance : 0);
        return Matrix<double>.Build.Dense(_readings.Count, _readings.Count, Element);
    }

    private double Covariance(Observation a, Observation b, double[] slopeSds)
    {
        // The level walks and steps away from the anchor, so two readings share the part that both have gone.
        bool areOnOneSide = a.AfterS * b.AfterS > 0;
        double covariance = LevelVariance + DriftCovariance(a.AfterS - b.AfterS);
        covariance += areOnOneSide ? Math.Min(VarianceFromAnchor(a), VarianceFromAnchor(b)) : 0;
        for (int feature = 0; feature < slopeSds.Length; feature++)
        {
            covariance += slopeSds[feature] * slopeSds[feature] * a.Changes[feature] * b.Changes[feature];
        }

        return covariance;
    }

    private double VarianceFromAnchor(Observation reading) =>
        (_dailyVariance * Math.Abs(reading.AfterS) / DayS) + (reading.StepVariance * _usualMmHg * _usualMmHg);

    private double DriftCovariance(double apartS) => _driftVariance * double.Exp2(-Math.Abs(apartS) / _halfLifeS);

    /// <summary>
    /// Widens the error of a reading that the others cannot explain, worst first. Of only two, neither can be blamed,
    /// so both are. The inverse is kept up to date.
    /// </summary>
    /// <returns>
    /// Variance to add if the anchor was one of them: it may be the first sign of a real change, which is worth asking
    /// about.
    /// </returns>
    private double DiscountOutliers(Matrix<double> covariance, Vector<double> surprises, ref Matrix<double> inverse)
    {
        double anchorDoubt = 0;
        for (int round = 0; round < _readings.Count / 2; round++)
        {
            // How far each reading is from what the others predict for it.
            Vector<double> weights = inverse * surprises;
            Vector<double> missesInSds = weights.PointwiseDivide(inverse.Diagonal().PointwiseSqrt());
            int worst = missesInSds.AbsoluteMaximumIndex();
            if (Math.Abs(missesInSds[worst]) <= OutlierSds)
            {
                break;
            }

            double missSquared = Math.Pow(weights[worst] / inverse[worst, worst], 2);
            if (_readings.Count == 2)
            {
                covariance[0, 0] += missSquared / 2;
                covariance[1, 1] += missSquared / 2;
            }
            else
            {
                covariance[worst, worst] += missSquared;
                bool isAnchor = _readings[worst].AfterS == 0;
                anchorDoubt += isAnchor ? missSquared / (OutlierSds * OutlierSds) : 0;
            }

            inverse = covariance.Inverse();
        }

        return anchorDoubt;
    }
}
