using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Pressure;

/// <summary>Ridge regression on standardised inputs, its strength chosen by five-fold cross-validation.</summary>
/// <param name="Intercept">The target when every input is 0.</param>
/// <param name="Slopes">One for each input, in that input's own units.</param>
internal sealed record RidgeFit(double Intercept, double[] Slopes)
{
    private const int Folds = 5;

    // So that an input that never changes can be standardised.
    private const double LeastSd = 1e-6;

    private static readonly double[] Strengths = [0.001, 0.01, 0.1, 1, 10, 100];

    public static RidgeFit CrossValidated(double[][] inputs, double[] targets)
    {
        Sample[] samples = [.. inputs.Zip(targets, (input, target) => new Sample(input, target))];
        double bestStrength = Strengths.MinBy(strength => HeldOutSquaredError(samples, strength));
        return Solve(samples, bestStrength);
    }

    // Folds are runs of neighbours: shuffled beats would let a fold be predicted from its own moment.
    private static double HeldOutSquaredError(Sample[] samples, double strength)
    {
        int FoldOf(int index) => index * Folds / samples.Length;

        double squaredError = 0;
        for (int fold = 0; fold < Folds; fold++)
        {
            RidgeFit fit = Solve([.. samples.Where((_, i) => FoldOf(i) != fold)], strength);
            IEnumerable<Sample> heldOut = samples.Where((_, i) => FoldOf(i) == fold);
            squaredError += heldOut.Sum(sample => Math.Pow(fit.At(sample.Inputs) - sample.Target, 2));
        }

        return squaredError;
    }

    private static RidgeFit Solve(Sample[] samples, double strength)
    {
        int inputCount = samples[0].Inputs.Length;
        double[] means = new double[inputCount];
        double[] sds = new double[inputCount];
        for (int input = 0; input < inputCount; input++)
        {
            IEnumerable<double> values = samples.Select(sample => sample.Inputs[input]);
            means[input] = values.Average();
            sds[input] = Math.Max(values.PopulationStandardDeviation(), LeastSd);
        }

        double meanTarget = samples.Average(sample => sample.Target);
        double Standardised(int row, int input) => (samples[row].Inputs[input] - means[input]) / sds[input];
        Matrix<double> x = Matrix<double>.Build.Dense(samples.Length, inputCount, Standardised);
        Vector<double> y = Vector<double>.Build.Dense(samples.Length, row => samples[row].Target - meanTarget);

        Matrix<double> penalty = strength * samples.Length * Matrix<double>.Build.DenseIdentity(inputCount);
        Vector<double> weights = (x.TransposeThisAndMultiply(x) + penalty).Solve(x.TransposeThisAndMultiply(y));
        double[] slopes = [.. weights.Select((weight, input) => weight / sds[input])];
        return new RidgeFit(meanTarget - Filters.Dot(slopes, means), slopes);
    }

    private double At(double[] inputs) => Intercept + Filters.Dot(Slopes, inputs);

    private readonly record struct Sample(double[] Inputs, double Target);
}
