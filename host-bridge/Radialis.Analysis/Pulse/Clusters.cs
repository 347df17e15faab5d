using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Pulse;

/// <summary>How well a split into two meets known labels.</summary>
internal sealed record ClusterScore(int Count, double Sensitivity, double Specificity, double Precision)
{
    public static ClusterScore Of(IEnumerable<bool> found, IEnumerable<bool?> labels)
    {
        (bool Found, bool? Label)[] known = [.. found.Zip(labels).Where(pair => pair.Second is not null)];
        double Count(bool isFound, bool label) => known.Count(pair => pair == (isFound, label));
        return new ClusterScore(
            known.Length,
            Count(true, true) / (Count(true, true) + Count(false, true)),
            Count(false, false) / (Count(false, false) + Count(true, false)),
            Count(true, true) / (Count(true, true) + Count(true, false))
        );
    }
}

/// <summary>
/// Splits points into two without seeing any label. True is the cluster that is higher on the first feature.
/// A NaN feature is absent, and plays no part in that point's distances.
/// </summary>
internal static class Clusters
{
    private const int Epochs = 1000;
    private const double LearningRate = 0.01;

    public static bool[] KMeans(double[][] points)
    {
        double[][] scaled = Standardised(points);
        double[][] centres = Start(scaled);
        for (int round = 0; round < 100; round++)
        {
            ILookup<int, double[]> members = scaled.ToLookup(point => Nearest(centres, point));
            centres =
            [
                .. centres.Select(
                    (centre, k) =>
                        centre
                            .Select(
                                (old, f) =>
                                    members[k]
                                        .Select(point => point[f])
                                        .Where(double.IsFinite)
                                        .DefaultIfEmpty(old)
                                        .Average()
                            )
                            .ToArray()
                ),
            ];
        }

        return Assign(centres, scaled);
    }

    /// <summary>Two neurons, of which the nearer moves towards each point in turn (Kohonen's rule).</summary>
    public static bool[] Competitive(double[][] points)
    {
        double[][] scaled = Standardised(points);
        double[][] neurons = Start(scaled);
        double[][] order = [.. scaled];
        var random = new Random(1);
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            random.Shuffle(order);
            foreach (double[] point in order)
            {
                double[] winner = neurons[Nearest(neurons, point)];
                for (int f = 0; f < winner.Length; f++)
                {
                    winner[f] += double.IsNaN(point[f]) ? 0 : LearningRate * (point[f] - winner[f]);
                }
            }
        }

        return Assign(neurons, scaled);
    }

    private static double[][] Standardised(double[][] points)
    {
        (double Mean, double Sd)[] spread =
        [
            .. points[0]
                .Select((_, f) => points.Select(point => point[f]).Where(double.IsFinite).MeanStandardDeviation()),
        ];
        return
        [
            .. points.Select(point => point.Select((value, f) => (value - spread[f].Mean) / spread[f].Sd).ToArray()),
        ];
    }

    private static double[][] Start(double[][] scaled) =>
        [
            [-0.5, .. new double[scaled[0].Length - 1]],
            [0.5, .. new double[scaled[0].Length - 1]],
        ];

    private static int Nearest(double[][] centres, double[] point)
    {
        double Distance(double[] centre) => point.Zip(centre, (a, b) => (a - b) * (a - b)).Where(double.IsFinite).Sum();
        return Distance(centres[1]) < Distance(centres[0]) ? 1 : 0;
    }

    private static bool[] Assign(double[][] centres, double[][] scaled) =>
        [.. scaled.Select(point => Nearest(centres, point) == (centres[1][0] > centres[0][0] ? 1 : 0))];
}
