using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Pulse;

/// <summary>
/// Splits points into two without seeing any label. True is the cluster that is higher on the first feature.
/// A NaN feature is absent, and plays no part in that point's distances.
/// </summary>
internal static class Clusters
{
    private const int KMeansRounds = 100;
    private const int Epochs = 1000;
    private const double LearningRate = 0.01;

    public static bool[] KMeans(double[][] points)
    {
        double[][] scaled = Standardised(points);
        double[][] centres = StartingCentres(features: scaled[0].Length);
        for (int round = 0; round < KMeansRounds; round++)
        {
            ILookup<int, double[]> members = scaled.ToLookup(point => Nearest(centres, point));
            for (int cluster = 0; cluster < centres.Length; cluster++)
            {
                MoveToMean(centres[cluster], members[cluster]);
            }
        }

        return Assign(centres, scaled);
    }

    /// <summary>Two neurons, of which the nearer moves towards each point in turn (Kohonen's rule).</summary>
    public static bool[] Competitive(double[][] points)
    {
        double[][] scaled = Standardised(points);
        double[][] neurons = StartingCentres(features: scaled[0].Length);
        double[][] shuffled = [.. scaled];
        var random = new Random(1);
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            random.Shuffle(shuffled);
            foreach (double[] point in shuffled)
            {
                MoveTowards(neurons[Nearest(neurons, point)], point);
            }
        }

        return Assign(neurons, scaled);
    }

    /// <summary>With a mean of 0 and an SD of 1 on each feature.</summary>
    private static double[][] Standardised(double[][] points)
    {
        var spreads = new (double Mean, double Sd)[points[0].Length];
        for (int feature = 0; feature < spreads.Length; feature++)
        {
            spreads[feature] = PresentValues(points, feature).MeanStandardDeviation();
        }

        double Scaled(double value, int feature) => (value - spreads[feature].Mean) / spreads[feature].Sd;
        return [.. points.Select(point => point.Select(Scaled).ToArray())];
    }

    private static IEnumerable<double> PresentValues(IEnumerable<double[]> points, int feature) =>
        points.Select(point => point[feature]).Where(double.IsFinite);

    /// <summary>Half an SD to either side of the mean, on the first feature.</summary>
    private static double[][] StartingCentres(int features) =>
        [
            [-0.5, .. new double[features - 1]],
            [0.5, .. new double[features - 1]],
        ];

    /// <summary>On a feature that no member has, the centre stays.</summary>
    private static void MoveToMean(double[] centre, IEnumerable<double[]> members)
    {
        for (int feature = 0; feature < centre.Length; feature++)
        {
            centre[feature] = PresentValues(members, feature).DefaultIfEmpty(centre[feature]).Average();
        }
    }

    private static void MoveTowards(double[] neuron, double[] point)
    {
        for (int feature = 0; feature < neuron.Length; feature++)
        {
            if (!double.IsNaN(point[feature]))
            {
                neuron[feature] += LearningRate * (point[feature] - neuron[feature]);
            }
        }
    }

    private static int Nearest(double[][] centres, double[] point) =>
        SquaredDistance(point, centres[1]) < SquaredDistance(point, centres[0]) ? 1 : 0;

    private static double SquaredDistance(double[] point, double[] centre) =>
        point.Zip(centre, (a, b) => (a - b) * (a - b)).Where(double.IsFinite).Sum();

    private static bool[] Assign(double[][] centres, double[][] points)
    {
        int higherCluster = centres[1][0] > centres[0][0] ? 1 : 0;
        return [.. points.Select(point => Nearest(centres, point) == higherCluster)];
    }
}
