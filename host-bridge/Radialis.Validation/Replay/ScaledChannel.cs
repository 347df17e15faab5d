using MathNet.Numerics.Statistics;
using Radialis.Recordings;

namespace Radialis.Validation.Replay;

/// <summary>A channel less its usual level, scaled so that its usual swing is the one asked for and its drift stays in range.</summary>
internal sealed class ScaledChannel
{
    private const double WindowS = 2;
    private const int MostWindows = 2000;

    private readonly Resampler _resampler;
    private readonly double _level;
    private readonly double _gain;

    public ScaledChannel(Channel channel, double cutoffHz, double swing, double reach)
    {
        _resampler = new Resampler(channel, cutoffHz);
        List<(double Low, double High)> windows = Survey(channel);
        if (windows.Count > 0)
        {
            // Flat stretches say nothing of the signal's size, and a spike is no reason to shrink everything.
            double usualSwing = windows.Select(window => window.High - window.Low).Where(range => range > 0).Median();
            double level = _level = windows.Select(window => (window.Low + window.High) / 2).Median();
            double farthest = windows.Select(window => Math.Max(window.High - level, level - window.Low)).Quantile(0.9);
            _gain = usualSwing > 0 ? Math.Min(swing / usualSwing, reach / farthest) : 0;
        }
    }

    public double At(double timeS) => (_resampler.At(timeS) - _level) * _gain;

    private static List<(double Low, double High)> Survey(Channel channel)
    {
        var windows = new List<(double, double)>();
        double[] samples = new double[(int)(WindowS * channel.RateHz)];
        for (long first = 0; first < channel.Length; first += Math.Max(samples.Length, channel.Length / MostWindows))
        {
            channel.Read(first, samples);
            (double low, double high) = (double.NaN, double.NaN);
            foreach (double sample in samples)
            {
                (low, high) = (double.MinNumber(low, sample), double.MaxNumber(high, sample));
            }

            if (!double.IsNaN(low))
            {
                windows.Add((low, high));
            }
        }

        return windows;
    }
}
