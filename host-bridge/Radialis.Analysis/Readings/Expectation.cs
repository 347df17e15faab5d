using MathNet.Numerics.LinearAlgebra;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Readings;

/// <summary>What other readings predict for a reading, by the population's slopes. All is in mmHg.</summary>
/// <param name="Predicted">The prediction.</param>
/// <param name="Miss">The reading less the prediction.</param>
/// <param name="Sd">The SD expected of that.</param>
internal sealed record Expectation(SbpDbp Predicted, SbpDbp Miss, SbpDbp Sd)
{
    // Judgement: a home cuff's readings at one sitting usually lie within the first of these, and seldom pass the
    // second. The SD alone would be too strict there, since the prior was learned from a perfect cuff.
    private static readonly SbpDbp UsualSpread = new(15, 10);
    private static readonly SbpDbp WidestSpread = new(25, 15);

    /// <summary>Whether the miss is more than chance and a cuff's error can explain.</summary>
    public bool IsFar => Exceeds(sds: 3, WidestSpread);

    /// <summary>Whether chance explains it only now and then.</summary>
    public bool IsSurprising => Exceeds(sds: 2, UsualSpread);

    /// <param name="target">The reading. It need have no features.</param>
    /// <param name="others">At least one.</param>
    /// <param name="fitter">Gives the prior and the response to height.</param>
    public static Expectation Of(CalibrationPoint target, IReadOnlyList<CalibrationPoint> others, ModelFitter fitter)
    {
        Prior prior = fitter.Prior.SuitedTo(others);
        var kriging = new LevelKriging(prior.Sbp, prior.HalfLifeS, others);
        Vector<double> rightHandSide = kriging.WithLevelAt(target) + kriging.WithDriftAt(target);
        Vector<double> weights = kriging.Weights(rightHandSide);

        double sbp = 0;
        double dbp = 0;
        double[] meanChanges = new double[Features.Count];
        for (int n = 0; n < others.Count; n++)
        {
            double[] changes = Changes(others[n], target, fitter);
            SbpDbp moved = Moved(others[n].Reading, changes, prior);
            sbp += weights[n] * moved.Sbp;
            dbp += weights[n] * moved.Dbp;
            for (int feature = 0; feature < changes.Length; feature++)
            {
                meanChanges[feature] += weights[n] * changes[feature];
            }
        }

        double levelVariance = kriging.DriftVariance + kriging.ReadingVariance - (rightHandSide * weights);
        double variance = target.HasArrival
            ? levelVariance + prior.Sbp.SlopeVariance(meanChanges)
            : levelVariance * LevelKriging.UnfollowedVarianceRatio;
        return Beside(target.Reading, new SbpDbp(sbp, dbp), Math.Sqrt(variance), prior);
    }

    /// <summary>
    /// Whether two readings say the same, however far apart in time, once their pulses are allowed for.
    /// </summary>
    public static bool Agree(CalibrationPoint earlier, CalibrationPoint later, ModelFitter fitter)
    {
        SbpDbp moved = Moved(earlier.Reading, Changes(earlier, later, fitter), fitter.Prior.SuitedTo([earlier]));
        return Math.Abs(later.Reading.Sbp - moved.Sbp) <= UsualSpread.Sbp
            && Math.Abs(later.Reading.Dbp - moved.Dbp) <= UsualSpread.Dbp;
    }

    public bool MissesSameWayAs(Expectation other) => (Miss.Sbp * other.Miss.Sbp) + (Miss.Dbp * other.Miss.Dbp) > 0;

    private static double[] Changes(CalibrationPoint from, CalibrationPoint to, ModelFitter fitter)
    {
        if (!from.HasArrival || !from.IsComparableWith(to))
        {
            return new double[Features.Count];
        }

        HeightResponse response = fitter.ResponseAt(from.Reading);
        return CalibrationPoint.Changes(to.FeatureValues, from.AtHeight(to.HeightCm, response).FeatureValues);
    }

    /// <summary>A reading, had the features been different.</summary>
    private static SbpDbp Moved(CuffReading reading, double[] changes, Prior prior) =>
        new(
            reading.Sbp * (1 + Filters.Dot(prior.Sbp.Slopes, changes)),
            reading.Dbp * (1 + Filters.Dot(prior.Dbp.Slopes, changes))
        );

    // The SD is a share of the lower pressure, so that a fall is judged as the rise back would be.
    private static Expectation Beside(CuffReading reading, SbpDbp predicted, double sbpSdShare, Prior prior)
    {
        double dbpSdShare = sbpSdShare * prior.Dbp.DriftSd / prior.Sbp.DriftSd;
        return new Expectation(
            predicted,
            Miss: new SbpDbp(reading.Sbp - predicted.Sbp, reading.Dbp - predicted.Dbp),
            Sd: new SbpDbp(
                sbpSdShare * Math.Min(reading.Sbp, predicted.Sbp),
                dbpSdShare * Math.Min(reading.Dbp, predicted.Dbp)
            )
        );
    }

    private bool Exceeds(double sds, SbpDbp least) =>
        Math.Abs(Miss.Sbp) > Math.Max(sds * Sd.Sbp, least.Sbp)
        || Math.Abs(Miss.Dbp) > Math.Max(sds * Sd.Dbp, least.Dbp);
}
