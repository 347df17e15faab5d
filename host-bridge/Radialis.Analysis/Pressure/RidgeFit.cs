using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Pressure;

/// <summary>Ridge regression on standardised inputs, its strength chosen by five-fold cross-validation.</summary>
internal static class RidgeFit
{
    private const int Folds = 5;

    private static readonly double[] Strengths = [0.001, 0.01, 0.1, 1, 10, 100];

    /// <returns>The intercept, then a slope for each input.</returns>
    public static double[] CrossValidated(double[][] inputs, double[] targets)
    {
        int[] all = [.. Enumerable.Range(0, targets.Length)];

        // Folds are runs of neighbours: shuffled beats would let a fold be predicted from its own moment.
        double Error(double strength) =>
            all.GroupBy(n => n * Folds / all.Length)
                .Sum(fold =>
                {
                    double[] line = Solve(inputs, targets, [.. all.Except(fold)], strength);
                    return fold.Sum(n =>
                        Math.Pow(line[0] + inputs[n].Select((input, i) => line[i + 1] * input).Sum() - targets[n], 2)
                    );
                });

        return Solve(inputs, targets, all, Strengths.MinBy(Error));
    }

    private static double[] Solve(double[][] inputs, double[] targets, int[] rows, double strength)
    {
        int size = inputs[0].Length;
        double[] means = [.. Enumerable.Range(0, size).Select(i => rows.Average(n => inputs[n][i]))];
        double[] sds =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i => Math.Max(rows.Select(n => inputs[n][i]).PopulationStandardDeviation(), 1e-6)),
        ];
        double meanTarget = rows.Average(n => targets[n]);
        Matrix<double> x = Matrix<double>.Build.Dense(rows.Length, size, (n, i) =>
            (inputs[rows[n]][i] - means[i]) / sds[i]
        );
        Vector<double> y = Vector<double>.Build.Dense(rows.Length, n => targets[rows[n]] - meanTarget);
        Vector<double> weights = (
            x.TransposeThisAndMultiply(x) + (strength * rows.Length * Matrix<double>.Build.DenseIdentity(size))
        ).Solve(x.TransposeThisAndMultiply(y));
        double[] slopes = [.. weights.Select((weight, i) => weight / sds[i])];
        return [meanTarget - slopes.Zip(means, (slope, mean) => slope * mean).Sum(), .. slopes];
    }
}
