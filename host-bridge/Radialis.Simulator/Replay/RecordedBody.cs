using MathNet.Numerics.Statistics;
using Radialis.Recordings;

namespace Radialis.Simulator.Replay;

/// <summary>Offers a recording's ECG and PPG to the chip models, at sizes a real body would give. It never reads another channel.</summary>
internal sealed class RecordedBody : IBody
{
    // Below the chip's Nyquist frequency by the width of the resampler's slope.
    private const double CutoffHz = 65;

    private const double EcgSwingMicrovolts = 1500;
    private const double EcgReachMicrovolts = 19_000;

    // Half of full scale at the usual LED current, with a pulse of 1.2 %.
    private const double Light = 800;
    private const double PpgSwing = 0.012 * Light;
    private const double PpgReach = 0.6 * Light;

    private readonly double _startS;
    private readonly ScaledChannel? _ecg;
    private readonly ScaledChannel? _ppg;

    public RecordedBody(Recording recording)
    {
        _startS = recording.StartS;
        _ecg = recording[ChannelRole.Ecg] is { } ecg ? new ScaledChannel(ecg, EcgSwingMicrovolts, EcgReachMicrovolts) : null;
        _ppg = recording[ChannelRole.Ppg] is { } ppg ? new ScaledChannel(ppg, PpgSwing, PpgReach) : null;
    }

    /// <summary>The PPG is played this much early, which takes a monitor's delay out.</summary>
    public MonitorDelay Delay { get; set; } = new(0);

    public BodySignals At(double timeS) => new(_ecg?.At(_startS + timeS) ?? double.NaN, Light - (_ppg?.At(_startS + timeS + Delay.At(timeS)) ?? double.NaN));

    /// <summary>A channel less its usual level, scaled so that its usual swing is the one asked for and its drift stays in range.</summary>
    private sealed class ScaledChannel
    {
        private const double WindowS = 2;
        private const int MostWindows = 2000;

        private readonly Resampler _resampler;
        private readonly double _level;
        private readonly double _gain;

        public ScaledChannel(Channel channel, double swing, double reach)
        {
            _resampler = new Resampler(channel, CutoffHz);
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
}
