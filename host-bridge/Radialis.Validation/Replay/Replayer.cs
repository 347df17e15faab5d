using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Simulator;

namespace Radialis.Validation.Replay;

/// <summary>Plays a recording through chip models, drivers, firmware, flash and protocol.</summary>
internal sealed class Replayer
{
    // How long a device with only the ECG and PPG runs on past the end.
    private const double RunOutS = 1;

    private readonly Recording _recording;
    private readonly ReplayOptions _options;
    private readonly RecordedBody _body;

    public Replayer(Recording recording, ReplayOptions? options = null, Action<double>? onSearching = null)
    {
        _recording = recording;
        _options = options ?? new ReplayOptions();
        _body = new RecordedBody(recording);

        bool hasEcg = recording[ChannelRole.Ecg] is not null;
        bool hasPpg = recording[ChannelRole.Ppg] is not null;
        bool hasMotionOrForce = (Parts & (WristParts.Motion | WristParts.Force)) != 0;
        if (!hasEcg && !hasPpg && !hasMotionOrForce)
        {
            throw NothingToPlay(recording);
        }

        if (_options.Delay is not null)
        {
            _body.Delay = _options.Delay;
        }
        else if (hasEcg && hasPpg)
        {
            _body.Delay = MonitorDelay.Find(_body, _recording.EndS - ZeroS, onSearching);
        }
    }

    /// <summary>
    /// Each batch as it is pulled, with its beats on the recording's clock and the share of the recording played.
    /// </summary>
    public event Action<LogBatch, IReadOnlyList<Beat>, double>? Pulled;

    /// <summary>
    /// Each block of the streams that were asked for, with its first sample's time on the recording's clock.
    /// </summary>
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

    public MonitorDelay Delay => _body.Delay;

    /// <summary>The time on the recording's clock at which the device starts.</summary>
    public double ZeroS => _body.ZeroS;

    public bool GyroIsMirrored => _body.GyroIsMirrored;

    public WristParts Parts => _body.Parts;

    public double DurationS => _recording.EndS - _recording.StartS;

    public List<(CuffReading Reading, string Reason)> UnusedReadings { get; } = [];

    /// <summary>Those that were used, though far from what the others predict.</summary>
    public List<(double TimeS, SbpDbp Predicted)> OddReadings { get; } = [];

    /// <summary>For recordings whose beats fit in memory.</summary>
    public static List<Beat> Beats(Recording recording, ReplayOptions? options = null)
    {
        var beats = new List<Beat>();
        var replayer = new Replayer(recording, options);
        replayer.Pulled += (_, pulled, _) => beats.AddRange(pulled);
        replayer.Run();
        return beats;
    }

    /// <summary>The R peaks that the firmware finds in a recording's ECG alone.</summary>
    public static double[] RPeaksS(Recording recording) =>
        [.. Beats(recording.Only(ChannelRole.Ecg)).Select(beat => beat.RS).OfType<double>()];

    /// <summary>The times of the beats that the firmware finds in one of a recording's signals alone.</summary>
    public static double[] BeatTimesS(Recording recording, ChannelRole signal) =>
        [.. Beats(recording.Only(signal)).Select(beat => beat.TimeS)];

    public void Run()
    {
        var device = new SimulatedDevice(_options.Disturb(_body), _options.Hardware);
        var bridge = new InProcessBridge(device, _options.Fitter);
        bridge.Stream(_options.Streams, block => Traced?.Invoke(block, ZeroS + (block.TimeUs / 1e6)));
        bridge.Pulled += (batch, beats) =>
        {
            double sharePlayed = Math.Min(device.Clock.NowS / DurationS, 1);
            Pulled?.Invoke(batch, [.. beats.Select(OnRecordingClock)], sharePlayed);
        };
        foreach (CuffReading reading in _options.Cuff)
        {
            Calibrate(bridge, reading);
        }

        OddReadings.AddRange(bridge.OddReadings.Select(odd => (odd.Reading.TimeS + ZeroS, odd.Expected.Predicted)));

        // Past the end the sensors are off the skin, which makes the firmware decide all it was holding.
        double runOutS = Parts == WristParts.None ? RunOutS : InProcessBridge.LongestLagS;
        bridge.RunUntil(_recording.EndS - ZeroS + runOutS);
        bridge.Pull();
    }

    private static ExplainedException NothingToPlay(Recording recording)
    {
        string ecgNames = ChannelNames.Examples(ChannelRole.Ecg);
        string ppgNames = ChannelNames.Examples(ChannelRole.Ppg);
        return new ExplainedException(
            $"{recording.Name} has no ECG ({ecgNames}), PPG ({ppgNames}), force (FZ) or acceleration (AX, AY and AZ). "
                + $"It has: {string.Join(", ", recording.ChannelNamesInFile)}. "
                + "Say which is which with --map, such as --map ecg=2,ppg=3."
        );
    }

    private Beat OnRecordingClock(Beat beat) => beat.Shifted(ZeroS, Delay.At(beat.TimeS));

    private void Calibrate(InProcessBridge bridge, CuffReading reading)
    {
        if (reading.TimeS < _recording.StartS || reading.TimeS > _recording.EndS)
        {
            string extent = $"from {_recording.StartS:F0} to {_recording.EndS:F0} s";
            UnusedReadings.Add((reading, $"it lies outside the recording, which runs {extent}"));
            return;
        }

        CuffReading onDeviceClock = reading with { TimeS = reading.TimeS - ZeroS };
        if (!bridge.TryCalibrate(onDeviceClock, out string refusal))
        {
            UnusedReadings.Add((reading, refusal));
        }
    }
}
