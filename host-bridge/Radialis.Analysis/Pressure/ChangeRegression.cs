using Radialis.Analysis.Waves;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>
/// One pressure's change, as a share of its starting value, against the change of the features: the slopes, and how the
/// errors that they leave are spread. Each population counts the same, however many forecasts it has.
/// </summary>
internal sealed class ChangeRegression
{
    private const int Rounds = 60;
    private const int Decimals = 5;

    // One pressure's drift is divided by the other's.
    private const double LeastDriftVariance = 1e-6;

    // Every calibration adds this for its cuff. The recordings' errors already hold their own instrument's, so the
    // parts are fitted to what is left, or it would count twice.
    private const double CuffVariance = PersonalFit.CuffSdShare * PersonalFit.CuffSdShare;

    // The parts of an error's variance: a constant, one that grows with age, and one for the change of each feature.
    private const int BasePart = 0;
    private const int DriftPart = 1;
    private const int FirstFeaturePart = 2;

    private readonly double[] _slopes;

    // Each has an element for each forecast. The weights add up to 1.
    private readonly Forecast[] _forecasts;
    private readonly double[] _weights;
    private readonly double[] _squaredErrors;

    /// <param name="populations">The forecasts of each. None is empty.</param>
    public ChangeRegression(Forecast[][] populations)
    {
        IEnumerable<double> Weights(Forecast[] population) =>
            Enumerable.Repeat(1.0 / populations.Length / population.Length, population.Length);

        _forecasts = [.. populations.SelectMany(population => population)];
        _weights = [.. populations.SelectMany(Weights)];
        _slopes = SlopeRegression.Fit(populations);
        _squaredErrors = Array.ConvertAll(_forecasts, forecast => Math.Pow(forecast.Error(_slopes), 2));
    }

    /// <summary>How badly a half-life explains the errors: −2 times their log likelihood, less a constant.</summary>
    public double Cost(double halfLifeS)
    {
        double[][] factors = VarianceFactors(halfLifeS);
        double[] parts = FitVarianceParts(factors);
        double cost = 0;
        for (int n = 0; n < factors.Length; n++)
        {
            double variance = CuffVariance + Filters.Dot(factors[n], parts);
            cost += _weights[n] * (Math.Log(variance) + (_squaredErrors[n] / variance));
        }

        return cost;
    }

    public PressurePrior ToPrior(double halfLifeS)
    {
        double[] parts = FitVarianceParts(VarianceFactors(halfLifeS));
        return new PressurePrior(
            Slopes: ForEveryFeature(_slopes),
            SlopeSds: ForEveryFeature(Pooled(parts[FirstFeaturePart..]).Select(Math.Sqrt)),
            BaseSd: Rounded(Math.Sqrt(parts[BasePart])),
            DriftSd: Rounded(Math.Sqrt(Math.Max(parts[DriftPart], LeastDriftVariance)))
        );
    }

    private static double Rounded(double value) => Math.Round(value, Decimals);

    /// <summary>Rounded, with 0 for the features that were left out.</summary>
    private static double[] ForEveryFeature(IEnumerable<double> values) =>
        [.. values.Concat(new double[Features.Count]).Take(Features.Count).Select(Rounded)];

    /// <summary>
    /// Takes each feature's part of the variance half way to the mean of all, since one that these people happened not
    /// to need may still matter in a wearer.
    /// </summary>
    private IEnumerable<double> Pooled(double[] slopeVariances)
    {
        double MeanSquareChange(int feature) =>
            Filters.Dot(_weights, Array.ConvertAll(_forecasts, forecast => forecast.SquaredChange(feature)));

        double[] meanSquares = [.. Enumerable.Range(0, slopeVariances.Length).Select(MeanSquareChange)];
        double meanPart = Filters.Dot(slopeVariances, meanSquares) / slopeVariances.Length;
        return slopeVariances.Zip(meanSquares, (own, square) => square > 0 ? (own + (meanPart / square)) / 2 : 0);
    }

    /// <summary>For each forecast, how much it has of each part of the variance.</summary>
    private double[][] VarianceFactors(double halfLifeS)
    {
        double[] Factors(Forecast forecast)
        {
            double drift = 1 - Math.Pow(2, -forecast.AgeS / halfLifeS);
            return [1, drift, .. Enumerable.Range(0, forecast.Changes.Length).Select(forecast.SquaredChange)];
        }

        return Array.ConvertAll(_forecasts, Factors);
    }

    /// <summary>
    /// By maximum likelihood. Each round multiplies a part by the error seen where it counts over the error expected
    /// there, so that none turns negative.
    /// </summary>
    private double[] FitVarianceParts(double[][] factors)
    {
        double[] parts = EqualParts(factors);
        for (int round = 0; round < Rounds; round++)
        {
            double[] seen = new double[parts.Length];
            double[] expected = new double[parts.Length];
            for (int n = 0; n < factors.Length; n++)
            {
                double variance = CuffVariance + Filters.Dot(factors[n], parts);
                double weight = _weights[n] / variance;
                double surprise = _squaredErrors[n] / variance;
                for (int part = 0; part < parts.Length; part++)
                {
                    seen[part] += weight * factors[n][part] * surprise;
                    expected[part] += weight * factors[n][part];
                }
            }

            for (int part = 0; part < parts.Length; part++)
            {
                parts[part] *= expected[part] > 0 ? seen[part] / expected[part] : 0;
            }
        }

        return parts;
    }

    /// <summary>Parts that each explain the same share of the errors.</summary>
    private double[] EqualParts(double[][] factors)
    {
        double[] parts = new double[factors[0].Length];
        double share = Filters.Dot(_weights, _squaredErrors) / parts.Length;
        for (int part = 0; part < parts.Length; part++)
        {
            double meanFactor = Filters.Dot(_weights, Array.ConvertAll(factors, row => row[part]));
            parts[part] = meanFactor > 0 ? share / meanFactor : 0;
        }

        return parts;
    }
}
