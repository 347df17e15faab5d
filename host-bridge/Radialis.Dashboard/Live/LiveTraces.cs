using Radialis.Bridge.Link;
using Radialis.Protocol;

namespace Radialis.Dashboard.Live;

/// <summary>The last few seconds of a device's waveforms. One thread adds to it while others look.</summary>
internal sealed class LiveTraces
{
    public const Streams Shown = Streams.EcgAndPpg | Streams.ForcePulse;

    private const double KeptS = 6;

    private readonly Queue<LiveSample> _samples = new();

    public void Add(LiveSample sample)
    {
        lock (_samples)
        {
            _samples.Enqueue(sample);
            while (Math.Abs(_samples.Peek().TimeS - sample.TimeS) > KeptS + 1)
            {
                _samples.Dequeue();
            }
        }
    }

    /// <summary>Each trace's times, in seconds before the newest sample, and its values. Lost samples break it.</summary>
    public object Latest()
    {
        LiveSample[] samples;
        lock (_samples)
        {
            samples = [.. _samples];
        }

        double newestS = samples.Select(sample => sample.TimeS).DefaultIfEmpty().Max();
        object Trace(Streams stream, int place)
        {
            LiveSample[] own = [.. samples.Where(sample => sample.Stream == stream)];
            return new
            {
                X = own.Select(sample => sample.TimeS - newestS),
                Y = own.Select(
                    (sample, i) => i > 0 && sample.TimeS - own[i - 1].TimeS > 0.05 ? null : sample.Values[place]
                ),
            };
        }

        return new
        {
            Ecg = Trace(Streams.EcgAndPpg, 0),
            Ppg = Trace(Streams.EcgAndPpg, 1),
            Force = Trace(Streams.ForcePulse, 0),
        };
    }
}
