using MathNet.Numerics.LinearAlgebra;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>Fits one pressure's slopes to several populations, keeping only the features on which they agree.</summary>
internal static class SlopeRegression
{
    // Errors under this count as squares, and larger ones by their size, so one odd patient cannot set the slopes.
    private const double HuberMmHg = 2;
    private const double Ridge = 0.05;
    private const int Rounds = 12;

    // Keeps a population whose pressure never moves from taking all the weight.
    private const double LeastHoldingErrorMmHg = 1;

    /// <param name="populations">The forecasts of each. None is empty.</param>
    /// <returns>A slope for each feature, or 0 where the populations, each fitted alone, differ in its sign.</returns>
    public static double[] Fit(Forecast[][] populations)
    {
        int[] features = [.. Enumerable.Range(0, populations[0][0].Changes.Length)];
        double[][] ownSlopes = Array.ConvertAll(populations, population => FitTogether([population], features));
        bool HoldsInAll(int feature) => ownSlopes.DistinctBy(slopes => Math.Sign(slopes[feature])).Count() == 1;

        int[] kept = Array.FindAll(features, feature => feature == Features.Arrival || HoldsInAll(feature));
        return FitTogether(populations, kept);
    }

    /// <summary>With Huber's loss. Each round is weighted by the errors of the round before.</summary>
    private static double[] FitTogether(Forecast[][] populations, int[] features)
    {
        Forecast[] forecasts = [.. populations.SelectMany(population => population)];
        double[] weights = [.. populations.SelectMany(Weights)];
        double[][] inputs = Array.ConvertAll(forecasts, forecast => Array.ConvertAll(features, forecast.Input));
        double[] shares = Array.ConvertAll(forecasts, forecast => forecast.Share);

        double[] slopes = new double[Features.Count];
        for (int round = 0; round < Rounds; round++)
        {
            double[] fitted = WeightedLeastSquares(inputs, shares, HuberWeight);
            for (int i = 0; i < features.Length; i++)
            {
                slopes[features[i]] = fitted[i];
            }
        }

        return slopes;

        double HuberWeight(int n)
        {
            double startMmHg = forecasts[n].StartMmHg;
            double errorMmHg = startMmHg * Math.Abs(forecasts[n].Error(slopes));
            return weights[n] * startMmHg * startMmHg / Math.Max(errorMmHg, HuberMmHg);
        }
    }

    /// <summary>Each population counts by its ratio to holding the cuff, however large it is.</summary>
    private static IEnumerable<double> Weights(Forecast[] population)
    {
        double holdingErrorMmHg = population.Average(forecast => forecast.StartMmHg * Math.Abs(forecast.Share));
        double weight = 1 / (population.Length * Math.Max(holdingErrorMmHg, LeastHoldingErrorMmHg));
        return Enumerable.Repeat(weight, population.Length);
    }

    /// <summary>By the normal equations, whose diagonal grows by the share <see cref="Ridge"/>.</summary>
    private static double[] WeightedLeastSquares(double[][] rows, double[] targets, Func<int, double> weightOfRow)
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
                    normal[i, j] += weight * row[i] * row[j] * (i == j ? 1 + Ridge : 1);
                }
            }
        }

        Matrix<double> inverse = Matrix<double>.Build.DenseOfArray(normal).PseudoInverse();
        return (inverse * Vector<double>.Build.Dense(right)).ToArray();
    }
}
