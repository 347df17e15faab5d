using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Waves;

/// <summary>Picks heartbeats from a signal that peaks once for each.</summary>
internal static class Peaks
{
    public const double ShortestBeatS = 0.27;

    /// <summary>The share of the usual peak that makes a beat, unless the caller asks for another.</summary>
    public const double DefaultShare = 0.3;

    private const double SlowestBeatHz = 0.6;

    // The usual peak is the median of the tops of a block and of its neighbours on each side.
    private const double BlockS = 2;
    private const int NeighbourBlocks = 2;

    // A dicrotic wave or second heart sound comes this soon after its beat, and is smaller.
    private const double EchoS = 0.48;
    private const double EchoShare = 0.65;

    // The spectrum's highest peak may be a harmonic. Then the fundamental lies below this share of its frequency.
    private const double FundamentalBelowShare = 0.6;

    /// <summary>Those that reach a share of the usual peak of the 10 s around them.</summary>
    public static List<int> Beats(Signal strength, double apartS = ShortestBeatS, double share = DefaultShare)
    {
        double[] values = strength.Values;
        int blockLength = strength.Samples(BlockS);
        double[] floors = FloorsByBlock(strength, blockLength, share);

        var peaks = new List<int>();
        for (int i = 1; i < values.Length - 1; i++)
        {
            bool isPeak =
                values[i] > floors[i / blockLength] && values[i] > values[i - 1] && values[i] >= values[i + 1];
            if (!isPeak)
            {
                continue;
            }

            double sinceLastS = peaks.Count == 0 ? double.PositiveInfinity : (i - peaks[^1]) / strength.RateHz;
            if (sinceLastS < apartS)
            {
                // Two peaks of one beat, of which the higher stands.
                if (values[i] > values[peaks[^1]])
                {
                    peaks[^1] = i;
                }
            }
            else if (sinceLastS > EchoS || values[i] > EchoShare * values[peaks[^1]])
            {
                peaks.Add(i);
            }
        }

        return peaks;
    }

    /// <summary>A peak's place between samples, from the parabola through three.</summary>
    public static double Vertex(double[] values, int peak)
    {
        double before = values[peak - 1];
        double after = values[peak + 1];
        double offset = (before - after) / (2 * (before - (2 * values[peak]) + after));
        return offset is >= -1 and <= 1 ? peak + offset : peak;
    }

    /// <summary>
    /// The usual time between beats: the lowest peak of the spectrum that is at least half the highest.
    /// </summary>
    public static double PeriodS(Signal signal)
    {
        Signal spectrum = Filters.Spectrum(signal).Between(SlowestBeatHz, 1 / ShortestBeatS);
        double[] sizes = spectrum.Values;
        double Hz(int bin) => spectrum.TimeS(bin);

        int highest = spectrum.Highest(0, spectrum.Length);
        for (int bin = 1; bin < highest; bin++)
        {
            bool isPeak = sizes[bin] >= sizes[bin - 1] && sizes[bin] >= sizes[bin + 1];
            if (isPeak && sizes[bin] > sizes[highest] / 2 && Hz(bin) < FundamentalBelowShare * Hz(highest))
            {
                return 1 / Hz(bin);
            }
        }

        return 1 / Hz(highest);
    }

    /// <summary>Pearson's, over the places where both have a value. NaN if either is flat.</summary>
    public static double Correlation(IEnumerable<double> a, IEnumerable<double> b)
    {
        (double A, double B)[] points = a.Zip(b).Where(point => double.IsFinite(point.First + point.Second)).ToArray();
        if (points.Length <= 2)
        {
            return double.NaN;
        }

        return MathNet.Numerics.Statistics.Correlation.Pearson(
            points.Select(point => point.A),
            points.Select(point => point.B)
        );
    }

    private static double[] FloorsByBlock(Signal strength, int blockLength, double share)
    {
        int blocks = (strength.Length + blockLength - 1) / blockLength;
        double[] tops = new double[blocks];
        for (int block = 0; block < blocks; block++)
        {
            tops[block] = strength.Values[strength.Highest(block * blockLength, (block + 1) * blockLength)];
        }

        double[] floors = new double[blocks];
        for (int block = 0; block < blocks; block++)
        {
            int from = Math.Max(block - NeighbourBlocks, 0);
            int until = Math.Min(block + NeighbourBlocks + 1, blocks);
            floors[block] = share * tops[from..until].Where(double.IsFinite).Median();
        }

        return floors;
    }
}
