using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>One reading of one pressure, seen from the anchor: how far its features differ, and how much later it was.</summary>
internal readonly record struct Observation(double MmHg, double[] Changes, double AfterS);

/// <summary>
/// Makes a prior personal, by Gaussian-process regression. A reading is the wearer's level, plus slopes near the
/// population's, plus a drift that fades in minutes, plus one that builds over days, plus the cuff's own error.
/// </summary>
internal static class PersonalFit
{
    // Assumptions: the recordings have exact readings and last half an hour, so they can show neither.
    private const double CuffSdShare = 0.02;
    private const double DailySdShare = 0.02;

    private const double UnknownLevelMmHg = 1000;
    private const double OutlierSds = 3;
    private const double DayS = 86_400;

    // However the readings fall, pressure still rises as the pulse arrives sooner, by at least this share of the population's slope.
    private const double LeastArrivalSlopeShare = 0.25;

    public static FittedTerms Fit(IReadOnlyList<Observation> readings, PressurePrior prior, double halfLifeS)
    {
        double scale = readings.Select(reading => reading.MmHg).Median();
        double[] means = [.. prior.Slopes.Select(slope => slope * scale)];
        double[] sds = [.. prior.SlopeSds.Select(sd => sd * scale)];
        FittedTerms terms = Solve(readings, means, sds, prior, scale, halfLifeS);
        if (terms.Slopes[Features.Arrival] / means[Features.Arrival] < LeastArrivalSlopeShare)
        {
            double[] freeSds = terms.SlopeSds;
            (means[Features.Arrival], sds[Features.Arrival]) = (LeastArrivalSlopeShare * means[Features.Arrival], 0);
            terms = Solve(readings, means, sds, prior, scale, halfLifeS) with { SlopeSds = freeSds };
        }

        return terms;
    }

    private static FittedTerms Solve(
        IReadOnlyList<Observation> readings,
        double[] means,
        double[] sds,
        PressurePrior prior,
        double scale,
        double halfLifeS
    )
    {
        // The prior describes the difference of two moments, each of which carries half its variance.
        double level = UnknownLevelMmHg * UnknownLevelMmHg;
        double drift = Math.Pow(prior.DriftSd * scale, 2) / 2;
        double moment = Math.Pow(prior.BaseSd * scale, 2) / 2;
        double daily = Math.Pow(DailySdShare * scale, 2);
        double Fading(double afterS) => drift * Math.Pow(2, -Math.Abs(afterS) / halfLifeS);
        double Shared(Observation a, Observation b) =>
            level
            + Fading(a.AfterS - b.AfterS)
            + (a.AfterS * b.AfterS > 0 ? daily * Math.Min(Math.Abs(a.AfterS), Math.Abs(b.AfterS)) / DayS : 0)
            + sds.Select((sd, k) => sd * sd * a.Changes[k] * b.Changes[k]).Sum();
        Vector<double> Each(Func<Observation, double> value) =>
            Vector<double>.Build.DenseOfEnumerable(readings.Select(value));

        Matrix<double> covariance = Matrix<double>.Build.Dense(readings.Count, readings.Count, (i, j) =>
            Shared(readings[i], readings[j]) + (i == j ? moment + Math.Pow(CuffSdShare * scale, 2) : 0)
        );
        Vector<double> surprises = Each(reading =>
            reading.MmHg - scale - means.Zip(reading.Changes, (slope, change) => slope * change).Sum()
        );
        double anchorDoubt = DiscountOutliers(covariance, surprises, readings);
        Matrix<double> inverse = covariance.Inverse();
        Vector<double> weights = inverse * surprises;
        double Left(double before, Vector<double> shared) => Math.Max(before - (shared * inverse * shared), 0);

        double now = Left(level + drift, Each(reading => level + Fading(reading.AfterS))) + moment + anchorDoubt;
        double later = Left(level + drift, Each(_ => level)) + moment;
        Vector<double>[] bySlope = [.. sds.Select((sd, k) => Each(reading => sd * sd * reading.Changes[k]))];
        return new FittedTerms(
            scale + (level * weights.Sum()),
            Each(reading => Fading(reading.AfterS)) * weights,
            [.. means.Select((mean, k) => mean + (bySlope[k] * weights))],
            [.. sds.Select((sd, k) => Math.Sqrt(Left(sd * sd, bySlope[k])))],
            Math.Sqrt(now),
            Math.Sqrt(Math.Max(later - now, 0)),
            DailySdShare * scale
        );
    }

    /// <summary>
    /// Widens the error of a reading that the others cannot explain, worst first. Of only two, neither can be blamed, so both are.
    /// </summary>
    /// <returns>Variance to add if the anchor was one of them: it may be the first sign of a real change, which is worth asking about.</returns>
    private static double DiscountOutliers(
        Matrix<double> covariance,
        Vector<double> surprises,
        IReadOnlyList<Observation> readings
    )
    {
        double anchorDoubt = 0;
        for (int round = 0; round < readings.Count / 2; round++)
        {
            Matrix<double> inverse = covariance.Inverse();
            Vector<double> weights = inverse * surprises;
            Vector<double> sds = weights.PointwiseDivide(inverse.Diagonal().PointwiseSqrt());
            int worst = sds.AbsoluteMaximumIndex();
            if (Math.Abs(sds[worst]) <= OutlierSds)
            {
                break;
            }

            double missSquared = Math.Pow(weights[worst] / inverse[worst, worst], 2);
            foreach (int blamed in readings.Count == 2 ? [0, 1] : (int[])[worst])
            {
                covariance[blamed, blamed] += missSquared / (readings.Count == 2 ? 2 : 1);
            }

            anchorDoubt +=
                readings.Count > 2 && readings[worst].AfterS == 0 ? missSquared / (OutlierSds * OutlierSds) : 0;
        }

        return anchorDoubt;
    }
}
