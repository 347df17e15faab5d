using MathNet.Numerics.Statistics;
using Radialis.Recordings;

namespace Radialis.Validation.Replay;

/// <summary>
/// A channel less its usual level, scaled so that its usual swing is the one asked for and its drift stays in range.
/// </summary>
internal sealed class ScaledChannel
{
    private const double WindowS = 2;
    private const int MostWindows = 2000;

    // The other windows may go out of reach, since a spike is no reason to shrink everything.
    private const double ShareInReach = 0.9;

    private readonly Resampler _resampler;
    private readonly double _level;
    private readonly double _gain;

    /// <param name="channel">In any unit.</param>
    /// <param name="cutoffHz">Of the filter that resamples it.</param>
    /// <param name="swing">What its usual range over two seconds is scaled to.</param>
    /// <param name="reach">How far from its usual level it may drift, once scaled.</param>
    public ScaledChannel(Channel channel, double cutoffHz, double swing, double reach)
    {
        _resampler = new Resampler(channel, cutoffHz);
        List<(double Low, double High)> windows = Survey(channel);
        if (windows.Count == 0)
        {
            return;
        }

        // Flat windows say nothing of the signal's size.
        double usualSwing = windows.Select(window => window.High - window.Low).Where(range => range > 0).Median();
        _level = windows.Select(window => (window.Low + window.High) / 2).Median();
        IEnumerable<double> drifts = windows.Select(window => Math.Max(window.High - _level, _level - window.Low));
        _gain = usualSwing > 0 ? Math.Min(swing / usualSwing, reach / drifts.Quantile(ShareInReach)) : 0;
    }

    public double At(double timeS) => (_resampler.At(timeS) - _level) * _gain;

    private static List<(double Low, double High)> Survey(Channel channel)
    {
        var windows = new List<(double, double)>();
        double[] samples = new double[(int)(WindowS * channel.RateHz)];
        long step = Math.Max(samples.Length, channel.Length / MostWindows);
        for (long first = 0; first < channel.Length; first += step)
        {
            channel.Read(first, samples);
            double low = double.NaN;
            double high = double.NaN;
            foreach (double sample in samples)
            {
                low = double.MinNumber(low, sample);
                high = double.MaxNumber(high, sample);
            }

            if (!double.IsNaN(low))
            {
                windows.Add((low, high));
            }
        }

        return windows;
    }
}
