using System.Globalization;
using Radialis.Bridge.Link;
using Radialis.Protocol;

namespace Radialis.Bridge;

/// <summary>Writes a device's raw samples as a CSV file that <c>replay</c> reads. Lost samples are missing rows.</summary>
internal sealed class WaveRecorder(TextWriter writer)
{
    private const double MillivoltsPerCount = 12.247 / 76 / 1000;
    private const double NanoampsPerCount = 0.03125;

    // The device stops by itself if we vanish.
    private const int LeaseSeconds = 10;

    private readonly WaveBlock _block = new();
    private int _nextSample;
    private double _nextTimeUs;
    private double _firstTimeUs;

    public long Samples { get; private set; }

    public long LostSamples { get; private set; }

    /// <summary>From the first sample to the last.</summary>
    public double SpanS => Samples == 0 ? 0 : (_nextTimeUs - _firstTimeUs) / 1e6;

    /// <summary>Records until the span is reached, or nothing has come for a while. Calls back each second.</summary>
    public void Record(DeviceClient client, double seconds, Action onSecond)
    {
        client.Received += Take;
        for (int idle = 0, second = 0; SpanS < seconds && idle < LeaseSeconds; second++)
        {
            long before = Samples;
            if (second % (LeaseSeconds / 2) == 0)
            {
                client.StreamWaves(LeaseSeconds);
            }

            client.Listen(TimeSpan.FromSeconds(Math.Clamp(seconds - SpanS, 0.1, 1)));
            idle = Samples == before ? idle + 1 : 0;
            onSecond();
        }

        client.Received -= Take;
        client.StreamWaves(0);
    }

    private void Take(Frame frame)
    {
        if (!_block.TryRead(frame) || _block.LedMicroamps == 0 || (Samples > 0 && _block.FirstSample - _nextSample < 0))
        {
            return;
        }

        int lost = Samples == 0 ? 0 : _block.FirstSample - _nextSample;
        double periodUs = _block.PeriodUsQ8 / 256.0;
        if (Samples == 0)
        {
            writer.Write("time_s,ecg (mV),ppg (-nA/mA)\n");
            _nextTimeUs = _firstTimeUs = _block.TimeUs;
        }

        // Each block's time is a fresh estimate. Leaning on it gently keeps the rows even and still follows the device.
        _nextTimeUs += lost * periodUs;
        _nextTimeUs += (_block.TimeUs - _nextTimeUs) / 64;
        for (int i = 0; i < _block.Count; i++, _nextTimeUs += periodUs)
        {
            // The pulse goes upward, as recordings have it. A sensor off the skin gives an empty cell.
            double? ecg = Math.Abs(_block.Ecg[i]) > WaveBlock.EcgRailCounts ? null : _block.Ecg[i] * MillivoltsPerCount;
            double? ppg = _block.Ppg[i] is < WaveBlock.PpgDarkCounts or > WaveBlock.PpgRailCounts ? null : -_block.Ppg[i] * NanoampsPerCount * 1000 / _block.LedMicroamps;
            writer.Write(string.Create(CultureInfo.InvariantCulture, $"{_nextTimeUs / 1e6:F6},{ecg:F5},{ppg:F4}\n"));
        }

        _nextSample = _block.FirstSample + _block.Count;
        Samples += _block.Count;
        LostSamples += lost;
    }
}
