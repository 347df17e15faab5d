using Radialis.Analysis;
using Radialis.Bridge.Link;
using Radialis.Recordings;

namespace Radialis.Simulator.Replay;

internal sealed record ReplayOptions
{
    /// <summary>On the recording's clock, in time order.</summary>
    public IReadOnlyList<CuffReading> Cuff { get; init; } = [];

    /// <summary>Null finds it from the ECG and PPG.</summary>
    public double? PpgDelayS { get; init; }

    public HardwareOptions Hardware { get; init; } = new();

    /// <summary>Comes between the scaled recording and the chip, to try the firmware on what scaling would hide.</summary>
    public Func<IBody, IBody> Disturb { get; init; } = body => body;
}

/// <summary>Plays a recording through chip models, drivers, firmware, flash and protocol.</summary>
internal sealed class Replayer
{
    // The delay is sought in stretches of this length, until one shows it.
    private const double LagSearchS = 600;

    private readonly Recording _recording;
    private readonly ReplayOptions _options;
    private readonly RecordedBody _body;

    public Replayer(Recording recording, ReplayOptions? options = null)
    {
        if (recording[ChannelRole.Ecg] is null && recording[ChannelRole.Ppg] is null)
        {
            throw new ExplainedException(
                $"{recording.Name} has no ECG ({ChannelNames.Examples(ChannelRole.Ecg)}) or PPG ({ChannelNames.Examples(ChannelRole.Ppg)}) channel. "
                + $"It has: {string.Join(", ", recording.AllNames)}. Say which is which with --map, such as --map ecg=2,ppg=3.");
        }

        _recording = recording;
        _options = options ?? new ReplayOptions();
        _body = new RecordedBody(recording);
        PpgDelayS = _body.PpgDelayS = _options.PpgDelayS ?? FindPpgDelayS();
    }

    /// <summary>Each batch as it is pulled, with its beats on the recording's clock and the share of the recording played.</summary>
    public event Action<LogBatch, IReadOnlyList<Beat>, double>? Pulled;

    public double PpgDelayS { get; }

    public double DurationS => _recording.EndS - _recording.StartS;

    /// <summary>Readings outside the recording, or with too few good beats in the 30 s before them.</summary>
    public List<CuffReading> UnusedReadings { get; } = [];

    /// <summary>For recordings whose beats fit in memory.</summary>
    public static List<Beat> Beats(Recording recording, ReplayOptions? options = null)
    {
        var all = new List<Beat>();
        var replayer = new Replayer(recording, options);
        replayer.Pulled += (_, beats, _) => all.AddRange(beats);
        replayer.Run();
        return all;
    }

    public void Run()
    {
        var device = new SimulatedDevice(_options.Disturb(_body), _options.Hardware);
        var bench = new Bench(device);
        bench.Pulled += (batch, beats) => Pulled?.Invoke(
            batch, [.. beats.Select(beat => beat.Shifted(_recording.StartS, PpgDelayS))], Math.Min(device.Clock.NowS / DurationS, 1));
        foreach (CuffReading reading in _options.Cuff)
        {
            double timeS = reading.TimeS - _recording.StartS;
            if (timeS < 0 || timeS > DurationS || !bench.TryCalibrate(reading with { TimeS = timeS }))
            {
                UnusedReadings.Add(reading);
            }
        }

        // Past the end the sensors are off the skin, which makes the firmware decide all it was holding.
        bench.RunUntil(DurationS + 1);
        bench.Pull();
    }

    /// <summary>Runs the firmware on the recording as it is, and sees how late the pulses come.</summary>
    private double FindPpgDelayS()
    {
        if (_recording[ChannelRole.Ecg] is null || _recording[ChannelRole.Ppg] is null)
        {
            return 0;
        }

        var bench = new Bench(new SimulatedDevice(_body));
        var beats = new List<Beat>();
        bench.Pulled += (_, pulled) => beats.AddRange(pulled);
        double? lagS = null;
        for (double doneS = 0; lagS is null && doneS < DurationS; doneS += LagSearchS)
        {
            beats.Clear();
            bench.RunUntil(Math.Min(doneS + LagSearchS, DurationS + 1));
            bench.Pull();
            lagS = PulseLag.Find([.. beats.Select(beat => beat.RS).OfType<double>()], [.. beats.Select(beat => beat.FootS).OfType<double>().Order()]);
        }

        return PulseLag.MonitorDelayS(lagS);
    }
}
