using System.Globalization;
using Radialis.Bridge.Link;
using Radialis.Protocol;
using Radialis.Recordings;

namespace Radialis.Bridge;

/// <summary>
/// Writes a device's raw samples as a CSV file that <c>replay</c> reads. A row holds the sensors that were sampled at
/// its
/// time, and lost samples are missing rows.
/// </summary>
internal sealed class WaveRecorder(TextWriter writer, Streams streams)
{
    // The device stops by itself if we vanish.
    private const int LeaseSeconds = 10;

    // Samples wait this long to be put in time order. The barometer's come last, under a second late.
    private const double SortingDelayS = 2;

    private static readonly ColumnGroup[] Layout =
    [
        new(Streams.EcgAndPpg, ["ecg (mV)", "ppg (-nA/mA)"], "F5"),
        new(Streams.Force, ["fx", "fy", "fz"], "F4"),
        new(Streams.Motion, ["gx_dps", "gy_dps", "gz_dps", "ax_g", "ay_g", "az_g"], "F4"),
        new(Streams.Air, ["pressure_pa"], "F2"),
    ];

    private readonly ColumnGroup[] _groups = [.. Layout.Where(group => streams.HasFlag(group.Stream))];
    private readonly PriorityQueue<LiveSample, double> _waiting = new();
    private double _firstS = double.NaN;
    private double _newestS;
    private bool _simulated;

    public LiveSignals Signals { get; } = new();

    public long Samples { get; private set; }

    /// <summary>From the first sample to the last.</summary>
    public double SpanS => Samples == 0 ? 0 : _newestS - _firstS;

    /// <summary>Records until the span is reached, or nothing has come for a while. Calls back each second.</summary>
    public void Record(DeviceClient client, double seconds, Action onSecond)
    {
        _simulated = client.Hello().Info.Simulated;
        WriteHeader();
        Signals.Sampled += Take;
        client.Received += Signals.Take;
        try
        {
            Listen(client, seconds, onSecond);
        }
        finally
        {
            client.Received -= Signals.Take;
            WriteUntil(double.PositiveInfinity);
        }

        client.StreamWaves(0, Streams.None);
    }

    private void Listen(DeviceClient client, double seconds, Action onSecond)
    {
        int idleSeconds = 0;
        for (int second = 0; SpanS < seconds && idleSeconds < LeaseSeconds; second++)
        {
            long samplesBefore = Samples;
            bool isRenewalDue = second % (LeaseSeconds / 2) == 0;
            if (isRenewalDue)
            {
                client.StreamWaves(LeaseSeconds, streams);
            }

            client.Listen(TimeSpan.FromSeconds(Math.Clamp(seconds - SpanS, 0.1, 1)));
            idleSeconds = Samples == samplesBefore ? idleSeconds + 1 : 0;
            onSecond();
        }
    }

    private void Take(LiveSample sample)
    {
        _firstS = double.MinNumber(_firstS, sample.TimeS);
        _newestS = Math.Max(_newestS, sample.TimeS);
        Samples++;
        _waiting.Enqueue(sample, sample.TimeS);
        WriteUntil(_newestS - SortingDelayS);
    }

    private void WriteUntil(double timeS)
    {
        while (_waiting.TryPeek(out _, out double oldestS) && oldestS < timeS)
        {
            WriteRow(_waiting.Dequeue());
        }
    }

    private void WriteHeader()
    {
        string headings = string.Join(',', _groups.SelectMany(group => group.Headings));
        string simulatedHeading = _simulated ? "," + Recording.SimulatedColumn : "";
        writer.Write($"time_s,{headings}{simulatedHeading}\n");
    }

    private void WriteRow(LiveSample sample)
    {
        string cells = string.Join(',', _groups.SelectMany(group => group.Cells(sample)));
        writer.Write(
            string.Create(CultureInfo.InvariantCulture, $"{sample.TimeS:F6},{cells}{SimulatedCell(sample)}\n")
        );
    }

    // Only the first stream's rows carry the mark.
    private string SimulatedCell(LiveSample sample)
    {
        if (!_simulated)
        {
            return "";
        }

        return sample.Stream == _groups[0].Stream ? ",1" : ",";
    }

    /// <summary>The columns of one stream, and the format of their numbers.</summary>
    private sealed record ColumnGroup(Streams Stream, string[] Headings, string Format)
    {
        /// <summary>Empty for a sample of another stream.</summary>
        public IEnumerable<string?> Cells(LiveSample sample)
        {
            for (int i = 0; i < Headings.Length; i++)
            {
                yield return sample.Stream == Stream
                    ? sample.Values[i]?.ToString(Format, CultureInfo.InvariantCulture)
                    : "";
            }
        }
    }
}
