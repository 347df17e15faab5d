using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace Radialis.Analysis.Waves;

/// <summary>Filters that delay nothing, and leave gaps as gaps.</summary>
internal static class Filters
{
    /// <summary>A Butterworth band-pass run forwards and backwards. A low edge of 0 makes it a low-pass.</summary>
    public static Signal Band(Signal signal, double lowHz, double highHz, int order = 2) =>
        ByResponse(signal, 4 / (lowHz > 0 ? lowHz : highHz), hz =>
            1 / (1 + Math.Pow(hz / highHz, 2 * order)) / (lowHz > 0 ? 1 + Math.Pow(lowHz / hz, 2 * order) : 1)
        );

    /// <summary>Applies a gain for each frequency, block by block. <paramref name="reachS"/> is how far the filter looks to either side.</summary>
    public static Signal ByResponse(Signal signal, double reachS, Func<double, double> gainAtHz)
    {
        double[] bridged = Bridged(signal.Values);
        int margin = signal.Samples(reachS);
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(Math.Min(bridged.Length, 8 * margin) + (2 * margin)));
        double[] gains = [.. Enumerable.Range(0, (size / 2) + 1).Select(bin => gainAtHz(bin * signal.RateHz / size))];
        double[] filtered = new double[bridged.Length];
        var block = new Complex[size];
        for (int first = 0; first < bridged.Length; first += size - (2 * margin))
        {
            for (int i = 0; i < size; i++)
            {
                int folded = Math.Abs(first - margin + i) % (2 * bridged.Length);
                block[i] = bridged[Math.Min(folded, (2 * bridged.Length) - 1 - folded)];
            }

            Fourier.Forward(block);
            for (int bin = 0; bin < size; bin++)
            {
                block[bin] *= gains[Math.Min(bin, size - bin)];
            }

            Fourier.Inverse(block);
            for (int i = first; i < Math.Min(first + size - (2 * margin), bridged.Length); i++)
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
        (double sum, int count) = (0, 0);
        for (int i = -half; i < values.Length; i++)
        {
            if (i + half < values.Length && !double.IsNaN(values[i + half]))
            {
                (sum, count) = (sum + values[i + half], count + 1);
            }

            if (i > half && !double.IsNaN(values[i - half - 1]))
            {
                (sum, count) = (sum - values[i - half - 1], count - 1);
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

    /// <summary>Each value from the cubic fitted to those around it. At the ends the window stays inside.</summary>
    public static double[] SavitzkyGolay(double[] values, int window)
    {
        window = Math.Min(window | 1, values.Length);
        if (window < 5)
        {
            return values;
        }

        Matrix<double> basis = Matrix<double>
            .Build.Dense(window, 4, (row, power) => Math.Pow((2.0 * row / window) - 1, power))
            .QR()
            .Q;
        double[][] weights = basis.TransposeAndMultiply(basis).ToRowArrays();
        int First(int i) => Math.Clamp(i - (window / 2), 0, values.Length - window);
        return [.. values.Select((_, i) => Dot(weights[i - First(i)], values.AsSpan(First(i), window)))];
    }

    /// <summary>The size at each frequency, averaged over windows of up to 16 s. Its "rate" is bins to the hertz.</summary>
    public static Signal Spectrum(Signal signal)
    {
        double[] bridged = Bridged(signal.Values);
        int length = Math.Min(signal.Samples(16), bridged.Length);
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)signal.Samples(16));
        double[] taper = MathNet.Numerics.Window.Hann(Math.Max(length, 2));
        double[] sizes = new double[size / 2];
        for (
            int first = 0;
            length > 0 && first + length <= bridged.Length;
            first += Math.Max(length, bridged.Length / 20)
        )
        {
            double mean = bridged.Skip(first).Take(length).Average();
            Complex[] block =
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(i => new Complex(i < length ? taper[i] * (bridged[first + i] - mean) : 0, 0)),
            ];
            Fourier.Forward(block);
            sizes = [.. sizes.Select((sum, bin) => sum + block[bin].Magnitude)];
        }

        return new Signal(sizes, size / signal.RateHz);
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>With straight lines across the gaps.</summary>
    private static double[] Bridged(double[] values)
    {
        double[] bridged = values.Contains(double.NaN) ? [.. values] : values;
        for (int i = 0, known = -1; i <= values.Length && bridged != values; i++)
        {
            if (i == values.Length || !double.IsNaN(values[i]))
            {
                double after =
                    i < values.Length ? values[i]
                    : known >= 0 ? values[known]
                    : 0;
                for (int lost = known + 1; lost < i; lost++)
                {
                    bridged[lost] = double.Lerp(
                        known >= 0 ? values[known] : after,
                        after,
                        (double)(lost - known) / (i - known)
                    );
                }

                known = i;
            }
        }

        return bridged;
    }
}
