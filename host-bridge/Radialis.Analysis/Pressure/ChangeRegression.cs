using MathNet.Numerics.LinearAlgebra;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>One of a patient's windows taken as the cuff reading, and another to be predicted from it.</summary>
internal readonly record struct Forecast(CalibrationPoint From, CalibrationPoint To)
{
    public double AgeS => Math.Abs(To.Reading.TimeS - From.Reading.TimeS);

    public double[] FeatureChanges() => CalibrationPoint.Changes(To.FeatureValues, From.FeatureValues);
}

/// <summary>
/// One pressure's change, as a share of its starting value, against the change of the first few features: the slopes,
/// and how the errors that they leave are spread.
/// </summary>
internal sealed class ChangeRegression
{
    // Errors under this count as squares, and larger ones by their size, so one odd patient cannot set the slopes.
    private const double HuberMmHg = 2;
    private const double SlopeRidge = 0.05;
    private const int Rounds = 12;
    private const double LeastVariance = 1e-6;
    private const int Decimals = 5;

    // The parts of an error's variance: a constant, one that grows with age, and one that grows with distance.
    private const int BasePart = 0;
    private const int DriftPart = 1;
    private const int DistancePart = 2;

    private readonly double[] _slopes;
    private readonly double[] _meanSquareChanges;

    // Each has an element for each forecast.
    private readonly double[][] _changes;
    private readonly double[] _agesS;
    private readonly double[] _squaredErrors;

    public ChangeRegression(Forecast[] forecasts, Func<CuffReading, double> pressure, int featureCount)
    {
        _changes = [.. forecasts.Select(forecast => forecast.FeatureChanges()[..featureCount])];
        _agesS = [.. forecasts.Select(forecast => forecast.AgeS)];
        _meanSquareChanges = [.. Enumerable.Range(0, featureCount).Select(feature => MeanSquare(_changes, feature))];
        (_slopes, _squaredErrors) = FitSlopes(forecasts, pressure);
    }

    /// <summary>How badly a half-life explains the errors: −2 times their log likelihood, less a constant.</summary>
    public double Cost(double halfLifeS)
    {
        double[][] factors = VarianceFactors(halfLifeS);
        double[] parts = FitVarianceParts(factors);
        double cost = 0;
        for (int n = 0; n < factors.Length; n++)
        {
            double variance = Filters.Dot(factors[n], parts);
            cost += Math.Log(variance) + (_squaredErrors[n] / variance);
        }

        return cost;
    }

    public PressurePrior ToPrior(double halfLifeS)
    {
        double[] parts = FitVarianceParts(VarianceFactors(halfLifeS));
        IEnumerable<double> slopeSds = _meanSquareChanges.Select(square => Math.Sqrt(parts[DistancePart] / square));
        return new PressurePrior(
            Slopes: ForEveryFeature(_slopes),
            SlopeSds: ForEveryFeature(slopeSds),
            BaseSd: Rounded(Math.Sqrt(parts[BasePart])),
            DriftSd: Rounded(Math.Sqrt(parts[DriftPart]))
        );
    }

    private static double MeanSquare(double[][] changes, int feature) =>
        Math.Max(changes.Average(change => change[feature] * change[feature]), LeastVariance);

    /// <summary>By the normal equations, whose diagonal grows by the share <paramref name="ridge"/>.</summary>
    private static double[] WeightedLeastSquares(
        double[][] rows,
        double[] targets,
        Func<int, double> weightOfRow,
        double ridge
    )
    {
        int size = rows[0].Length;
        double[,] normal = new double[size, size];
        double[] right = new double[size];
        for (int n = 0; n < rows.Length; n++)
        {
            double[] row = rows[n];
            double weight = weightOfRow(n);
            for (int i = 0; i < size; i++)
            {
                right[i] += weight * row[i] * targets[n];
                for (int j = 0; j < size; j++)
                {
                    normal[i, j] += weight * row[i] * row[j] * (i == j ? 1 + ridge : 1);
                }
            }
        }

        Matrix<double> inverse = Matrix<double>.Build.DenseOfArray(normal).PseudoInverse();
        return (inverse * Vector<double>.Build.Dense(right)).ToArray();
    }

    private static double Rounded(double value) => Math.Round(value, Decimals);

    /// <summary>Rounded, with 0 for the features that were left out.</summary>
    private static double[] ForEveryFeature(IEnumerable<double> values) =>
        [.. values.Concat(new double[Features.Count]).Take(Features.Count).Select(Rounded)];

    /// <summary>With Huber's loss. Each round is weighted by the errors of the round before.</summary>
    private (double[] Slopes, double[] SquaredErrors) FitSlopes(
        Forecast[] forecasts,
        Func<CuffReading, double> pressure
    )
    {
        double[] startsMmHg = [.. forecasts.Select(forecast => pressure(forecast.From.Reading))];
        double[] shares = [.. startsMmHg.Select((startMmHg, n) => (pressure(forecasts[n].To.Reading) / startMmHg) - 1)];

        double[] slopes = new double[_changes[0].Length];
        for (int round = 0; round < Rounds; round++)
        {
            slopes = WeightedLeastSquares(_changes, shares, HuberWeight, SlopeRidge);
        }

        return (slopes, [.. shares.Select((_, n) => Math.Pow(Error(n), 2))]);

        double Error(int n) => shares[n] - Filters.Dot(_changes[n], slopes);

        double HuberWeight(int n)
        {
            double errorMmHg = startsMmHg[n] * Math.Abs(Error(n));
            return startsMmHg[n] * startsMmHg[n] / Math.Max(errorMmHg, HuberMmHg);
        }
    }

    /// <summary>For each forecast, how much it has of each part of the variance.</summary>
    private double[][] VarianceFactors(double halfLifeS)
    {
        double[][] factors = new double[_changes.Length][];
        for (int n = 0; n < factors.Length; n++)
        {
            double drift = 1 - Math.Pow(2, -_agesS[n] / halfLifeS);
            double distance = _changes[n].Select((change, i) => change * change / _meanSquareChanges[i]).Sum();
            factors[n] = [1, drift, distance];
        }

        return factors;
    }

    /// <summary>By maximum likelihood. Each round goes half way to a fit weighted by the round before.</summary>
    private double[] FitVarianceParts(double[][] factors)
    {
        double[] parts = [_squaredErrors.Average(), 0, 0];
        double Weight(int n) => Math.Pow(Filters.Dot(factors[n], parts), -2);
        for (int round = 0; round < Rounds; round++)
        {
            double[] fitted = WeightedLeastSquares(factors, _squaredErrors, Weight, ridge: 0);
            for (int part = 0; part < parts.Length; part++)
            {
                parts[part] = (parts[part] + Math.Max(fitted[part], LeastVariance)) / 2;
            }
        }

        return parts;
    }
}
