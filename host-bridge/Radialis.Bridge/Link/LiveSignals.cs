using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Bridge.Link;

/// <summary>One sample in mV, nA/mA, mT, °/s, g or Pa, timed since boot. A sensor off the skin gives null. The PPG's pulse goes upward, as recordings have it.</summary>
internal sealed record LiveSample(Streams Stream, double TimeS, double?[] Values);

/// <summary>Turns a device's live frames into samples in everyday units, evenly spaced in time.</summary>
internal sealed class LiveSignals
{
    private const double MillivoltsPerCount = 12.247 / 76 / 1000;
    private const double NanoampsPerCount = 0.03125;

    private readonly WaveBlock _waves = new();
    private readonly TraceBlock _trace = new(Streams.None, 1, TraceBlock.MostValues);
    private readonly Dictionary<Streams, double> _nextUs = [];

    public event Action<LiveSample>? Sampled;

    public long LostSamples { get; private set; }

    public void Take(Frame frame)
    {
        if (_waves.TryRead(frame) && _waves.LedMicroamps != 0)
        {
            Give(Streams.EcgAndPpg, _waves.TimeUs, _waves.PeriodUsQ8, _waves.Count, i =>
                [
                    Math.Abs(_waves.Ecg[i]) > WaveBlock.EcgRailCounts ? null : _waves.Ecg[i] * MillivoltsPerCount,
                    _waves.Ppg[i] is < WaveBlock.PpgDarkCounts or > WaveBlock.PpgRailCounts
                        ? null
                        : -_waves.Ppg[i] * NanoampsPerCount * 1000 / _waves.LedMicroamps,
                ]
            );
        }
        else if (_trace.TryRead(frame) && _trace.Width == WidthOf(_trace.Stream))
        {
            Give(_trace.Stream, _trace.TimeUs, _trace.PeriodUsQ8, _trace.Count, i =>
                [
                    .. Enumerable
                        .Range(0, _trace.Width)
                        .Select(place => _trace.Values[(i * _trace.Width) + place] * Scale(_trace.Stream, place)),
                ]
            );
        }
    }

    private static int WidthOf(Streams stream) =>
        stream switch
        {
            Streams.Force => 3,
            Streams.Motion => 6,
            Streams.ForcePulse or Streams.Air => 1,
            _ => 0,
        };

    private static double Scale(Streams stream, int place) =>
        stream switch
        {
            Streams.Force => ForceShape.MicroteslaPerCount / 1000,
            Streams.ForcePulse => ForceShape.MicroteslaPerCount / 4000,
            Streams.Motion => place < 3 ? 1 / 16.4 : 1 / 4096.0,
            _ => 1 / 32.0,
        };

    private void Give(Streams stream, long timeUs, int periodUsQ8, int count, Func<int, double?[]> values)
    {
        double periodUs = periodUsQ8 / 256.0;
        double nextUs = _nextUs.GetValueOrDefault(stream, timeUs);
        double late = (timeUs - nextUs) / periodUs;
        if (!(periodUs > 0 && late > -1.5))
        {
            // A repeat, or a block that was overtaken.
            return;
        }

        // Each block's time is a fresh estimate. Leaning on it gently keeps the samples even and still follows the device.
        long lost = late < 1.5 ? 0 : (long)Math.Round(late);
        nextUs += lost * periodUs;
        nextUs += (timeUs - nextUs) / 16;
        LostSamples += lost;
        for (int i = 0; i < count; i++, nextUs += periodUs)
        {
            Sampled?.Invoke(new LiveSample(stream, nextUs / 1e6, values(i)));
        }

        _nextUs[stream] = nextUs;
    }
}
