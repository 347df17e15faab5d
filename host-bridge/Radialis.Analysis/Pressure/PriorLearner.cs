using MathNet.Numerics.LinearAlgebra;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>Learns a prior by treating every window of every patient as a cuff reading, and every other as one to predict from it.</summary>
internal static class PriorLearner
{
    // Errors under this count as squares, and larger ones by their size, so one odd patient cannot set the slopes.
    private const double HuberMmHg = 2;
    private const double Ridge = 0.05;
    private const int Rounds = 12;

    // A long recording would otherwise outvote the rest, and take for ever.
    private const int MostWindows = 80;

    private static readonly double[] HalfLivesS = [150, 300, 600, 1200, 2400, 4800];

    public static Prior Learn(IEnumerable<IReadOnlyList<CalibrationPoint>> patients)
    {
        (CalibrationPoint From, CalibrationPoint To)[] pairs = [.. patients.SelectMany(Pairs)];
        var sbp = new Problem(pairs, reading => reading.Sbp, Features.Count);
        double halfLifeS = BestHalfLifeS([.. HalfLivesS.Select(trial => sbp.Spread(trial).Cost)]);
        return new Prior(
            halfLifeS,
            sbp.Spread(halfLifeS).Prior,
            new Problem(pairs, reading => reading.Dbp, Features.Count).Spread(halfLifeS).Prior,
            new Problem(pairs, reading => reading.Sbp, 1).Spread(halfLifeS).Prior,
            new Problem(pairs, reading => reading.Dbp, 1).Spread(halfLifeS).Prior
        );
    }

    // Between the trials too, or one patient more or less could halve it.
    private static double BestHalfLifeS(double[] costs)
    {
        int best = Array.IndexOf(costs, costs.Min());
        double doublings =
            best == 0 || best == costs.Length - 1
                ? 0
                : (costs[best - 1] - costs[best + 1]) / (2 * (costs[best - 1] - (2 * costs[best]) + costs[best + 1]));
        return Math.Round(HalfLivesS[best] * Math.Pow(2, doublings));
    }

    private static IEnumerable<(CalibrationPoint, CalibrationPoint)> Pairs(IReadOnlyList<CalibrationPoint> windows)
    {
        CalibrationPoint[] some =
        [
            .. windows.Where((_, i) => i % ((windows.Count + MostWindows - 1) / MostWindows) == 0),
        ];
        return some.SelectMany(from => some.Where(to => to != from).Select(to => (from, to)));
    }

    private static Vector<double> Solve(double[][] rows, double[] targets, Func<int, double> weight, double ridge)
    {
        int size = rows[0].Length;
        double[,] normal = new double[size, size];
        double[] right = new double[size];
        for (int n = 0; n < rows.Length; n++)
        {
            double w = weight(n);
            for (int i = 0; i < size; i++)
            {
                right[i] += w * rows[n][i] * targets[n];
                for (int j = 0; j < size; j++)
                {
                    normal[i, j] += w * rows[n][i] * rows[n][j] * (i == j ? 1 + ridge : 1);
                }
            }
        }

        return Matrix<double>.Build.DenseOfArray(normal).PseudoInverse() * Vector<double>.Build.Dense(right);
    }

    private static double Dot(double[] row, Vector<double> weights)
    {
        double sum = 0;
        for (int i = 0; i < row.Length; i++)
        {
            sum += row[i] * weights[i];
        }

        return sum;
    }

    /// <summary>One pressure's change, as a share of its starting value, against the change of the first few features.</summary>
    private sealed class Problem
    {
        private readonly double[][] _changes;
        private readonly double[] _agesS;
        private readonly double[] _squaredErrors;
        private readonly double[] _meanSquares;
        private readonly Vector<double> _slopes;

        public Problem(
            (CalibrationPoint From, CalibrationPoint To)[] pairs,
            Func<CuffReading, double> pressure,
            int features
        )
        {
            _changes =
            [
                .. pairs.Select(pair => CalibrationPoint.Changes(pair.To.Values, pair.From.Values)[..features]),
            ];
            _agesS = [.. pairs.Select(pair => Math.Abs(pair.To.Reading.TimeS - pair.From.Reading.TimeS))];
            _meanSquares =
            [
                .. Enumerable
                    .Range(0, features)
                    .Select(i => Math.Max(_changes.Average(change => change[i] * change[i]), 1e-6)),
            ];
            double[] starts = [.. pairs.Select(pair => pressure(pair.From.Reading))];
            double[] shares = [.. pairs.Select((pair, n) => (pressure(pair.To.Reading) / starts[n]) - 1)];
            Vector<double> slopes = Vector<double>.Build.Dense(features);
            for (int round = 0; round < Rounds; round++)
            {
                Vector<double> last = slopes;
                slopes = Solve(
                    _changes,
                    shares,
                    n =>
                        starts[n]
                        * starts[n]
                        / Math.Max(starts[n] * Math.Abs(shares[n] - Dot(_changes[n], last)), HuberMmHg),
                    Ridge
                );
            }

            _slopes = slopes;
            _squaredErrors = [.. shares.Select((share, n) => Math.Pow(share - Dot(_changes[n], slopes), 2))];
        }

        /// <summary>Fits the errors' variance, by maximum likelihood, as a constant, a part that grows with age, and one that grows with distance.</summary>
        public (PressurePrior Prior, double Cost) Spread(double halfLifeS)
        {
            double[][] rows =
            [
                .. _changes.Select(
                    (change, n) =>
                        new[]
                        {
                            1,
                            1 - Math.Pow(2, -_agesS[n] / halfLifeS),
                            change.Select((d, i) => d * d / _meanSquares[i]).Sum(),
                        }
                ),
            ];
            Vector<double> parts = Vector<double>.Build.Dense([_squaredErrors.Average(), 0, 0]);
            for (int round = 0; round < Rounds; round++)
            {
                Vector<double> last = parts;
                parts =
                    (
                        last
                        + Solve(rows, _squaredErrors, n => Math.Pow(Dot(rows[n], last), -2), 0).PointwiseMaximum(1e-6)
                    ) / 2;
            }

            return (
                new PressurePrior(
                    Padded(_slopes),
                    Padded(_meanSquares.Select(square => Math.Sqrt(parts[2] / square))),
                    Rounded(Math.Sqrt(parts[0])),
                    Rounded(Math.Sqrt(parts[1]))
                ),
                rows.Select((row, n) => Math.Log(Dot(row, parts)) + (_squaredErrors[n] / Dot(row, parts))).Sum()
            );
        }

        private static double Rounded(double value) => Math.Round(value, 5);

        private static double[] Padded(IEnumerable<double> values) =>
            [.. values.Concat(new double[Features.Count]).Take(Features.Count).Select(Rounded)];
    }
}
