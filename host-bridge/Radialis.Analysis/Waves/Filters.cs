using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace Radialis.Analysis.Waves;

/// <summary>Filters that delay nothing, and leave gaps as gaps.</summary>
internal static class Filters
{
    // A band-pass looks this many cycles of its lowest edge to either side.
    private const double BandReachCycles = 4;

    // A long signal is filtered in blocks that hold at least this many times the filter's reach, besides their margins.
    private const int ReachesABlock = 8;

    private const int CubicTerms = 4;
    private const double SpectrumWindowS = 16;
    private const int MostSpectrumWindows = 20;

    /// <summary>A Butterworth band-pass run forwards and backwards. A low edge of 0 makes it a low-pass.</summary>
    public static Signal Band(Signal signal, double lowHz, double highHz, int order = 2)
    {
        double Gain(double hz)
        {
            double lowPassGain = 1 / (1 + Math.Pow(hz / highHz, 2 * order));
            return lowHz > 0 ? lowPassGain / (1 + Math.Pow(lowHz / hz, 2 * order)) : lowPassGain;
        }

        double lowestEdgeHz = lowHz > 0 ? lowHz : highHz;
        return ByResponse(signal, BandReachCycles / lowestEdgeHz, Gain);
    }

    /// <summary>
    /// Applies a gain for each frequency, block by block. <paramref name="reachS"/> is how far the filter looks to
    /// either side.
    /// </summary>
    public static Signal ByResponse(Signal signal, double reachS, Func<double, double> gainAtHz)
    {
        double[] bridged = Bridged(signal.Values);
        int margin = signal.Samples(reachS);
        int size = PowerOfTwoFrom(Math.Min(bridged.Length, ReachesABlock * margin) + (2 * margin));
        int keptABlock = size - (2 * margin);
        double[] gains = [.. Enumerable.Range(0, (size / 2) + 1).Select(bin => gainAtHz(bin * signal.RateHz / size))];

        double[] filtered = new double[bridged.Length];
        var block = new Complex[size];
        for (int first = 0; first < bridged.Length; first += keptABlock)
        {
            FillMirrored(block, bridged, first - margin);
            ApplyGains(block, gains);
            int until = Math.Min(first + keptABlock, bridged.Length);
            for (int i = first; i < until; i++)
            {
                filtered[i] = double.IsNaN(signal.Values[i]) ? double.NaN : block[i - first + margin].Real;
            }
        }

        return signal with
        {
            Values = filtered,
        };
    }

    /// <summary>Centred, over the samples that are there.</summary>
    public static Signal MovingAverage(Signal signal, double seconds)
    {
        int half = signal.Samples(seconds / 2);
        double[] values = signal.Values;
        double[] means = new double[values.Length];
        double sum = 0;
        int count = 0;
        for (int i = -half; i < values.Length; i++)
        {
            int entering = i + half;
            if (entering < values.Length && !double.IsNaN(values[entering]))
            {
                sum += values[entering];
                count++;
            }

            int leaving = i - half - 1;
            if (leaving >= 0 && !double.IsNaN(values[leaving]))
            {
                sum -= values[leaving];
                count--;
            }

            if (i >= 0)
            {
                means[i] = double.IsNaN(values[i]) ? double.NaN : sum / count;
            }
        }

        return signal with
        {
            Values = means,
        };
    }

    /// <summary>Takes out a drift.</summary>
    public static Signal LessMovingAverage(Signal signal, double seconds) =>
        signal.Less(MovingAverage(signal, seconds));

    /// <summary>Each value from the cubic fitted to those around it. At the ends the window stays inside.</summary>
    public static double[] SavitzkyGolay(double[] values, int window)
    {
        int oddWindow = window | 1;
        int length = Math.Min(oddWindow, values.Length);
        if (length <= CubicTerms)
        {
            return values;
        }

        double[][] weightsByPlace = CubicFitWeights(length);
        double[] smoothed = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int first = Math.Clamp(i - (length / 2), 0, values.Length - length);
            smoothed[i] = Dot(weightsByPlace[i - first], values.AsSpan(first, length));
        }

        return smoothed;
    }

    /// <summary>
    /// The size at each frequency, summed over windows of up to 16 s. Its "rate" is bins to the hertz, so its "time"
    /// is frequency.
    /// </summary>
    public static Signal Spectrum(Signal signal)
    {
        double[] bridged = Bridged(signal.Values);
        int length = Math.Min(signal.Samples(SpectrumWindowS), bridged.Length);
        int step = Math.Max(length, bridged.Length / MostSpectrumWindows);
        int size = PowerOfTwoFrom(signal.Samples(SpectrumWindowS));
        double[] taper = MathNet.Numerics.Window.Hann(Math.Max(length, 2));

        double[] magnitudes = new double[size / 2];
        for (int first = 0; length > 0 && first + length <= bridged.Length; first += step)
        {
            double mean = bridged.Skip(first).Take(length).Average();
            var block = new Complex[size];
            for (int i = 0; i < length; i++)
            {
                block[i] = taper[i] * (bridged[first + i] - mean);
            }

            Fourier.Forward(block);
            for (int bin = 0; bin < magnitudes.Length; bin++)
            {
                magnitudes[bin] += block[bin].Magnitude;
            }
        }

        return new Signal(magnitudes, size / signal.RateHz);
    }

    /// <summary>Over the length of the first.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static int PowerOfTwoFrom(int least) => (int)BitOperations.RoundUpToPowerOf2((uint)least);

    /// <summary>Beyond either end, the values are mirrored.</summary>
    private static void FillMirrored(Complex[] block, double[] values, int first)
    {
        int period = 2 * values.Length;
        for (int i = 0; i < block.Length; i++)
        {
            int folded = Math.Abs(first + i) % period;
            block[i] = values[Math.Min(folded, period - 1 - folded)];
        }
    }

    private static void ApplyGains(Complex[] block, double[] gains)
    {
        Fourier.Forward(block);
        for (int bin = 0; bin < block.Length; bin++)
        {
            block[bin] *= gains[Math.Min(bin, block.Length - bin)];
        }

        Fourier.Inverse(block);
    }

    /// <summary>For each place in a window, the weights that give the least-squares cubic's value there.</summary>
    private static double[][] CubicFitWeights(int window)
    {
        double Term(int place, int power) => Math.Pow((2.0 * place / window) - 1, power);
        Matrix<double> basis = Matrix<double>.Build.Dense(window, CubicTerms, Term).QR().Q;
        return basis.TransposeAndMultiply(basis).ToRowArrays();
    }

    /// <summary>With straight lines across the gaps.</summary>
    private static double[] Bridged(double[] values)
    {
        if (!values.Contains(double.NaN))
        {
            return values;
        }

        double[] bridged = [.. values];
        int lastPresent = -1;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                BridgeGap(bridged, lastPresent, i);
                lastPresent = i;
            }
        }

        BridgeGap(bridged, lastPresent, values.Length);
        return bridged;
    }

    /// <summary>
    /// Fills in between two samples. If one lies outside the signal the line is level, and if both do it is 0.
    /// </summary>
    private static void BridgeGap(double[] values, int before, int after)
    {
        double? valueBefore = before >= 0 ? values[before] : null;
        double? valueAfter = after < values.Length ? values[after] : null;
        double start = valueBefore ?? valueAfter ?? 0;
        double end = valueAfter ?? start;
        for (int i = before + 1; i < after; i++)
        {
            values[i] = double.Lerp(start, end, (double)(i - before) / (after - before));
        }
    }
}
