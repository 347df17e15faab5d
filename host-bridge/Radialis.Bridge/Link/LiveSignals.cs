using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Bridge.Link;

/// <summary>
/// One sample in mV, nA/mA, mT, °/s, g or Pa, timed since boot. A sensor off the skin gives null. The PPG's pulse goes
/// upward, as recordings have it.
/// </summary>
internal sealed record LiveSample(Streams Stream, double TimeS, double?[] Values);

/// <summary>Turns a device's live frames into samples in everyday units, evenly spaced in time.</summary>
internal sealed class LiveSignals
{
    private const double MillivoltsPerCount = 12.247 / 76 / 1000;
    private const double NanoampsPerCount = 0.03125;
    private const double GyroscopeCountsPerDps = 16.4;
    private const double AccelerometerCountsPerG = 4096;
    private const double CountsPerPascal = 32;

    // A block that starts within this many samples of where it is expected follows on from the last.
    private const double ToleranceSamples = 1.5;

    // Each block's time is a fresh estimate. Moving a sixteenth of the way to it keeps the samples even, and still
    // follows the device.
    private const double SmoothingBlocks = 16;

    private readonly WaveBlock _waves = new();
    private readonly TraceBlock _trace = new(Streams.None, 1, TraceBlock.MostValues);
    private readonly Dictionary<Streams, double> _nextUs = [];

    public event Action<LiveSample>? Sampled;

    public long LostSamples { get; private set; }

    public void Take(Frame frame)
    {
        if (_waves.TryRead(frame) && _waves.LedMicroamps != 0)
        {
            Emit(Streams.EcgAndPpg, _waves.TimeUs, _waves.PeriodUsQ8, _waves.Count, EcgAndPpgAt);
        }
        else if (_trace.TryRead(frame) && _trace.Width == WidthOf(_trace.Stream))
        {
            Emit(_trace.Stream, _trace.TimeUs, _trace.PeriodUsQ8, _trace.Count, TraceAt);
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

    // A motion sample holds the gyroscope's three axes, and then the accelerometer's.
    private static double UnitsPerCount(Streams stream, int axis) =>
        stream switch
        {
            Streams.Force => ForceShape.MicroteslaPerCount / 1000,
            Streams.ForcePulse => ForceShape.MicroteslaPerCount / 4000,
            Streams.Motion when axis < 3 => 1 / GyroscopeCountsPerDps,
            Streams.Motion => 1 / AccelerometerCountsPerG,
            _ => 1 / CountsPerPascal,
        };

    private double?[] EcgAndPpgAt(int index)
    {
        int ecg = _waves.Ecg[index];
        int ppg = _waves.Ppg[index];
        bool ecgIsOff = Math.Abs(ecg) > WaveBlock.EcgRailCounts;
        bool ppgIsOff = ppg is < WaveBlock.PpgDarkCounts or > WaveBlock.PpgRailCounts;
        return
        [
            ecgIsOff ? null : ecg * MillivoltsPerCount,
            ppgIsOff ? null : -ppg * NanoampsPerCount * 1000 / _waves.LedMicroamps,
        ];
    }

    private double?[] TraceAt(int index)
    {
        var values = new double?[_trace.Width];
        for (int axis = 0; axis < values.Length; axis++)
        {
            values[axis] = _trace.Values[(index * _trace.Width) + axis] * UnitsPerCount(_trace.Stream, axis);
        }

        return values;
    }

    private void Emit(Streams stream, long timeUs, int periodUsQ8, int count, Func<int, double?[]> valuesAt)
    {
        double periodUs = periodUsQ8 / 256.0;
        double nextUs = _nextUs.GetValueOrDefault(stream, timeUs);
        double lateSamples = (timeUs - nextUs) / periodUs;

        // A block that is early is a repeat, or was overtaken.
        bool isNew = periodUs > 0 && lateSamples > -ToleranceSamples;
        if (!isNew)
        {
            return;
        }

        long lostSamples = lateSamples < ToleranceSamples ? 0 : (long)Math.Round(lateSamples);
        nextUs += lostSamples * periodUs;
        nextUs += (timeUs - nextUs) / SmoothingBlocks;
        LostSamples += lostSamples;
        for (int i = 0; i < count; i++)
        {
            Sampled?.Invoke(new LiveSample(stream, nextUs / 1e6, valuesAt(i)));
            nextUs += periodUs;
        }

        _nextUs[stream] = nextUs;
    }
}
