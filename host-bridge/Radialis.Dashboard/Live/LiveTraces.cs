using Radialis.Bridge.Link;
using Radialis.Protocol;

namespace Radialis.Dashboard.Live;

/// <summary>The last few seconds of a device's waveforms. One thread adds to it while others look.</summary>
internal sealed class LiveTraces
{
    public const Streams Shown = Streams.EcgAndPpg | Streams.ForcePulse;

    // A second more than the chart shows.
    private const double KeptS = 7;

    // Samples that are further apart have lost some between them.
    private const double LongestStepS = 0.05;

    private readonly Queue<LiveSample> _samples = new();

    public void Add(LiveSample sample)
    {
        lock (_samples)
        {
            _samples.Enqueue(sample);
            while (Math.Abs(_samples.Peek().TimeS - sample.TimeS) > KeptS)
            {
                _samples.Dequeue();
            }
        }
    }

    /// <summary>Each trace's times, in seconds before the newest sample, and values. Lost samples break it.</summary>
    public object Latest()
    {
        LiveSample[] samples;
        lock (_samples)
        {
            samples = [.. _samples];
        }

        double newestS = samples.Select(sample => sample.TimeS).DefaultIfEmpty().Max();
        LiveSample[] waves = Array.FindAll(samples, sample => sample.Stream == Streams.EcgAndPpg);
        LiveSample[] force = Array.FindAll(samples, sample => sample.Stream == Streams.ForcePulse);
        return new
        {
            Ecg = Trace(waves, channel: 0, newestS),
            Ppg = Trace(waves, channel: 1, newestS),
            Force = Trace(force, channel: 0, newestS),
        };
    }

    private static object Trace(LiveSample[] samples, int channel, double newestS)
    {
        double[] timesS = new double[samples.Length];
        double?[] values = new double?[samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            bool followsLoss = i > 0 && samples[i].TimeS - samples[i - 1].TimeS > LongestStepS;
            timesS[i] = samples[i].TimeS - newestS;
            values[i] = followsLoss ? null : samples[i].Values[channel];
        }

        return new { X = timesS, Y = values };
    }
}
