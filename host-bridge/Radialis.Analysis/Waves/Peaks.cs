using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Waves;

/// <summary>Picks heartbeats from a signal that peaks once for each.</summary>
internal static class Peaks
{
    public const double ShortestBeatS = 0.27;

    private const double BlockS = 2;

    // A dicrotic wave or second heart sound comes this soon after its beat, and is smaller.
    private const double EchoS = 0.48;
    private const double EchoShare = 0.65;

    /// <summary>Those that reach a share of the usual peak of the 10 s around them.</summary>
    public static List<int> Beats(Signal strength, double apartS = ShortestBeatS, double share = 0.3)
    {
        int block = strength.Samples(BlockS);
        double[] values = strength.Values;
        double[] tops =
        [
            .. Enumerable
                .Range(0, (values.Length + block - 1) / block)
                .Select(i => values[strength.Highest(i * block, (i + 1) * block)]),
        ];
        double[] floors =
        [
            .. tops.Select(
                (_, i) => share * tops[Math.Max(i - 2, 0)..Math.Min(i + 3, tops.Length)].Where(double.IsFinite).Median()
            ),
        ];
        var peaks = new List<int>();
        for (int i = 1; i < values.Length - 1; i++)
        {
            if (!(values[i] > floors[i / block] && values[i] > values[i - 1] && values[i] >= values[i + 1]))
            {
                continue;
            }

            double sinceS = peaks.Count == 0 ? double.PositiveInfinity : (i - peaks[^1]) / strength.RateHz;
            if (sinceS < apartS)
            {
                peaks[^1] = values[i] > values[peaks[^1]] ? i : peaks[^1];
            }
            else if (sinceS > EchoS || values[i] > EchoShare * values[peaks[^1]])
            {
                peaks.Add(i);
            }
        }

        return peaks;
    }

    /// <summary>A peak's place between samples, from the parabola through three.</summary>
    public static double Vertex(double[] values, int peak) =>
        peak
        + (
            (values[peak - 1] - values[peak + 1]) / (2 * (values[peak - 1] - (2 * values[peak]) + values[peak + 1]))
                is >= -1
                    and <= 1
                    and var offset
                ? offset
                : 0
        );

    /// <summary>The usual time between beats: the lowest peak of the spectrum that is at least half the highest.</summary>
    public static double PeriodS(Signal signal)
    {
        Signal band = Filters.Spectrum(signal).Between(0.6, 1 / ShortestBeatS);
        int highest = band.Highest(0, band.Length);
        double[] sizes = band.Values;
        return 1
            / band.TimeS(
                Enumerable
                    .Range(1, Math.Max(highest - 1, 0))
                    .FirstOrDefault(
                        i =>
                            sizes[i] > sizes[highest] / 2
                            && sizes[i] >= sizes[i - 1]
                            && sizes[i] >= sizes[i + 1]
                            && band.TimeS(i) < 0.6 * band.TimeS(highest),
                        highest
                    )
            );
    }

    /// <summary>Pearson's, over the pairs that both have. NaN if either is flat.</summary>
    public static double Correlation(IEnumerable<double> a, IEnumerable<double> b) =>
        a.Zip(b).Where(pair => double.IsFinite(pair.First + pair.Second)).ToArray() is { Length: > 2 } pairs
            ? MathNet.Numerics.Statistics.Correlation.Pearson(
                pairs.Select(pair => pair.First),
                pairs.Select(pair => pair.Second)
            )
            : double.NaN;
}
