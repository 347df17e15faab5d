using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Simulator;

namespace Radialis.Validation.Replay;

internal sealed record ReplayOptions
{
    /// <summary>On the recording's clock, in time order.</summary>
    public IReadOnlyList<CuffReading> Cuff { get; init; } = [];

    /// <summary>Null finds it from the ECG and PPG.</summary>
    public MonitorDelay? Delay { get; init; }

    /// <summary>Null is the default model.</summary>
    public ModelFitter? Fitter { get; init; }

    public Streams Streams { get; init; }

    /// <summary>A replay pulls the log as it goes, so 2 MB of flash is plenty, and a long one takes no more memory.</summary>
    public HardwareOptions Hardware { get; init; } = new() { FlashSectors = 512 };

    /// <summary>Comes between the scaled recording and the chip, to try the firmware on what scaling would hide.</summary>
    public Func<IBody, IBody> Disturb { get; init; } = body => body;
}

/// <summary>Plays a recording through chip models, drivers, firmware, flash and protocol.</summary>
internal sealed class Replayer
{
    private readonly Recording _recording;
    private readonly ReplayOptions _options;
    private readonly RecordedBody _body;

    public Replayer(Recording recording, ReplayOptions? options = null, Action<double>? onSearching = null)
    {
        _recording = recording;
        _options = options ?? new ReplayOptions();
        _body = new RecordedBody(recording);
        if (
            recording[ChannelRole.Ecg] is null
            && recording[ChannelRole.Ppg] is null
            && (_body.Parts & ~WristParts.Air) == 0
        )
        {
            throw new ExplainedException(
                $"{recording.Name} has no ECG ({ChannelNames.Examples(ChannelRole.Ecg)}), PPG ({ChannelNames.Examples(ChannelRole.Ppg)}), force (FZ) or acceleration (AX, AY and AZ). "
                    + $"It has: {string.Join(", ", recording.AllNames)}. Say which is which with --map, such as --map ecg=2,ppg=3."
            );
        }

        bool hasBoth = recording[ChannelRole.Ecg] is not null && recording[ChannelRole.Ppg] is not null;
        Delay = _body.Delay = _options.Delay
            ?? (hasBoth ? MonitorDelay.Find(_body, _recording.EndS - ZeroS, onSearching) : new MonitorDelay(0));
    }

    /// <summary>Each batch as it is pulled, with its beats on the recording's clock and the share of the recording played.</summary>
    public event Action<LogBatch, IReadOnlyList<Beat>, double>? Pulled;

    /// <summary>Each block of the streams that were asked for, with its first sample's time on the recording's clock.</summary>
    public event Action<TraceBlock, double>? Traced;

    /// <summary>Every role that the device has a sensor for.</summary>
    public static ChannelRole[] Roles =>
        [
            ChannelRole.Ecg,
            ChannelRole.Ppg,
            .. RecordedWrist.MotionRoles,
            .. RecordedWrist.ForceRoles,
            ChannelRole.Pressure,
        ];

    public MonitorDelay Delay { get; }

    /// <summary>The time on the recording's clock at which the device starts.</summary>
    public double ZeroS => _body.ZeroS;

    public bool GyroIsMirrored => _body.GyroIsMirrored;

    public WristParts Parts => _body.Parts;

    public double DurationS => _recording.EndS - _recording.StartS;

    public List<(CuffReading Reading, string Reason)> UnusedReadings { get; } = [];

    /// <summary>For recordings whose beats fit in memory.</summary>
    public static List<Beat> Beats(Recording recording, ReplayOptions? options = null)
    {
        var all = new List<Beat>();
        var replayer = new Replayer(recording, options);
        replayer.Pulled += (_, beats, _) => all.AddRange(beats);
        replayer.Run();
        return all;
    }

    /// <summary>The R peaks that the firmware finds in a recording's ECG alone.</summary>
    public static double[] RPeaksS(Recording recording) =>
        [.. Beats(recording.Only(ChannelRole.Ecg)).Select(beat => beat.RS).OfType<double>()];

    public void Run()
    {
        var device = new SimulatedDevice(_options.Disturb(_body), _options.Hardware);
        var bench = new InProcessBridge(device, _options.Fitter);
        bench.Stream(_options.Streams, block => Traced?.Invoke(block, ZeroS + (block.TimeUs / 1e6)));
        bench.Pulled += (batch, beats) =>
            Pulled?.Invoke(
                batch,
                [.. beats.Select(beat => beat.Shifted(ZeroS, Delay.At(beat.TimeS)))],
                Math.Min(device.Clock.NowS / DurationS, 1)
            );
        foreach (CuffReading reading in _options.Cuff)
        {
            double timeS = reading.TimeS - ZeroS;
            string reason =
                $"it lies outside the recording, which runs from {_recording.StartS:F0} to {_recording.EndS:F0} s";
            if (
                reading.TimeS < _recording.StartS
                || reading.TimeS > _recording.EndS
                || !bench.TryCalibrate(reading with { TimeS = timeS }, out reason)
            )
            {
                UnusedReadings.Add((reading, reason));
            }
        }

        // Past the end the sensors are off the skin, which makes the firmware decide all it was holding.
        bench.RunUntil(_recording.EndS - ZeroS + (Parts == WristParts.None ? 1 : InProcessBridge.LongestLagS));
        bench.Pull();
    }
}
