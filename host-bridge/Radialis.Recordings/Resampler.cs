using System.Numerics;

namespace Radialis.Recordings;

/// <summary>
/// A channel's band-limited value at any instant, by windowed-sinc interpolation. A chip with a drifting clock asks at
/// times that fit no fixed ratio, and gaps must stay gaps, which is why a library resampler does not serve.
/// </summary>
internal sealed class Resampler
{
    private const int ZeroCrossings = 5;
    private const int BlockSamples = 16_384;

    // A few missing samples are bridged: they are a glitch in the file, not a sensor coming off.
    private const double LongestBridgedS = 0.02;

    private readonly Channel _channel;
    private readonly int _taps;
    private readonly int _phases;
    private readonly int _longestBridged;
    private readonly double[] _kernels;
    private readonly double[] _block;
    private readonly double[] _mended;
    private long _blockFirst = long.MinValue / 2;

    public Resampler(Channel channel, double cutoffHz)
    {
        _channel = channel;
        double cutoff = Math.Min(cutoffHz / channel.RateHz, 0.48);
        int half = (int)Math.Ceiling(ZeroCrossings / (2 * cutoff) / 4) * 4;
        _taps = 2 * half;

        // Times are rounded to a phase, which is at most 10 µs.
        _phases = (int)Math.Ceiling(1e5 / channel.RateHz);
        _longestBridged = Math.Min((int)(LongestBridgedS * channel.RateHz), half - 1);
        _kernels = new double[(_phases + 1) * _taps];
        _block = new double[BlockSamples + _taps];
        _mended = new double[_taps];
        for (int phase = 0; phase <= _phases; phase++)
        {
            Span<double> kernel = _kernels.AsSpan(phase * _taps, _taps);
            double sum = 0;
            for (int tap = 0; tap < _taps; tap++)
            {
                double distance = tap - (half - 1) - ((double)phase / _phases);
                double blackman =
                    0.42 + (0.5 * double.CosPi(distance / half)) + (0.08 * double.CosPi(2 * distance / half));
                sum += kernel[tap] =
                    blackman * (distance == 0 ? 2 * cutoff * Math.PI : double.SinPi(2 * cutoff * distance) / distance);
            }

            foreach (ref double weight in kernel)
            {
                weight /= sum;
            }
        }
    }

    /// <returns>NaN inside a gap and beyond the ends.</returns>
    public double At(double timeS)
    {
        double position = (timeS - _channel.StartS) * _channel.RateHz;
        if (position < 0 || position > _channel.Length - 1)
        {
            return double.NaN;
        }

        long whole = (long)position;
        long first = whole - (_taps / 2) + 1;
        if (first < _blockFirst || first >= _blockFirst + BlockSamples)
        {
            _blockFirst = first - 256;
            _channel.Read(_blockFirst, _block);
        }

        ReadOnlySpan<double> samples = _block.AsSpan((int)(first - _blockFirst), _taps);
        ReadOnlySpan<double> kernel = _kernels.AsSpan((int)(((position - whole) * _phases) + 0.5) * _taps, _taps);
        double value = Dot(samples, kernel);
        return !double.IsNaN(value) ? value
            : TryMend(samples) ? Dot(_mended, kernel)
            : double.NaN;
    }

    // The length is a multiple of 8, and so of any vector's.
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sum = Vector<double>.Zero;
        for (int i = 0; i < a.Length; i += Vector<double>.Count)
        {
            sum += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Fills the holes in a window, unless its middle lies in a long one.</summary>
    private bool TryMend(ReadOnlySpan<double> samples)
    {
        int middle = (_taps / 2) - 1;
        samples.CopyTo(_mended);
        for (int start = 0; start < _taps; start++)
        {
            int end = start;
            while (end < _taps && double.IsNaN(samples[end]))
            {
                end++;
            }

            if (end - start > _longestBridged && start <= middle + 1 && end > middle)
            {
                return false;
            }

            for (int i = start; i < end; i++)
            {
                double before = samples[start > 0 ? start - 1 : end];
                double after = end < _taps ? samples[end] : before;
                _mended[i] = before + ((after - before) * (i - start + 1) / (end - start + 1));
            }

            start = end;
        }

        return true;
    }
}
