using System.Globalization;
using Radialis.Bridge.Link;
using Radialis.Protocol;
using Radialis.Recordings;

namespace Radialis.Bridge;

/// <summary>
/// Writes a device's raw samples as a CSV file that <c>replay</c> reads. A row holds the sensors that were sampled at its
/// time, and lost samples are missing rows.
/// </summary>
internal sealed class WaveRecorder(TextWriter writer, Streams streams)
{
    // The device stops by itself if we vanish.
    private const int LeaseSeconds = 10;

    // The barometer's samples come last, under a second late.
    private const double LatestS = 2;

    private static readonly (Streams Stream, string[] Headings, string Format)[] Layout =
    [
        (Streams.EcgAndPpg, ["ecg (mV)", "ppg (-nA/mA)"], "F5"),
        (Streams.Force, ["fx", "fy", "fz"], "F4"),
        (Streams.Motion, ["gx_dps", "gy_dps", "gz_dps", "ax_g", "ay_g", "az_g"], "F4"),
        (Streams.Air, ["pressure_pa"], "F2"),
    ];

    private readonly (Streams Stream, string[] Headings, string Format)[] _columns =
    [
        .. Layout.Where(part => streams.HasFlag(part.Stream)),
    ];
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
        writer.Write(
            $"time_s,{string.Join(',', _columns.SelectMany(part => part.Headings))}{(_simulated ? "," + Recording.SimulatedColumn : "")}\n"
        );
        Signals.Sampled += Take;
        client.Received += Signals.Take;
        try
        {
            for (int idle = 0, second = 0; SpanS < seconds && idle < LeaseSeconds; second++)
            {
                long before = Samples;
                if (second % (LeaseSeconds / 2) == 0)
                {
                    client.StreamWaves(LeaseSeconds, streams);
                }

                client.Listen(TimeSpan.FromSeconds(Math.Clamp(seconds - SpanS, 0.1, 1)));
                idle = Samples == before ? idle + 1 : 0;
                onSecond();
            }
        }
        finally
        {
            client.Received -= Signals.Take;
            WriteUntil(double.PositiveInfinity);
        }

        client.StreamWaves(0, Streams.None);
    }

    private void Take(LiveSample sample)
    {
        (_firstS, _newestS) = (double.MinNumber(_firstS, sample.TimeS), Math.Max(_newestS, sample.TimeS));
        Samples++;
        _waiting.Enqueue(sample, sample.TimeS);
        WriteUntil(_newestS - LatestS);
    }

    private void WriteUntil(double timeS)
    {
        while (_waiting.TryPeek(out LiveSample? sample, out double dueS) && dueS < timeS)
        {
            IEnumerable<string?> cells = _columns.SelectMany(part =>
                part.Headings.Select(
                    (_, i) =>
                        part.Stream == sample.Stream
                            ? sample.Values[i]?.ToString(part.Format, CultureInfo.InvariantCulture)
                            : ""
                )
            );
            writer.Write(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{_waiting.Dequeue().TimeS:F6},{string.Join(',', cells)}{(!_simulated ? "" : sample.Stream == _columns[0].Stream ? ",1" : ",")}\n"
                )
            );
        }
    }
}
