using Radialis.Bridge;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Validation.Replay;

namespace Radialis.Tests.Bridge;

public class WaveRecorderTests
{
    [Theory]
    [InlineData(247)]
    [InlineData(23)]
    public void Recorded_waveforms_replay_to_the_beats_the_device_logged_gaps_included(int mtu)
    {
        using var scratch = new Scratch();
        IBody body = new SimulatedWearer(6).WithEcg((t, ecg) => t is > 70 and < 75 ? double.NaN : ecg);
        var device = new SimulatedDevice(body, new HardwareOptions { ChipClockError = 0.015, StallEveryS = 50 });
        device.Radio.Mtu = mtu;
        device.RunUntil(20);
        using (var writer = new StreamWriter(scratch["raw.csv"]))
        {
            new WaveRecorder(writer, Streams.EcgAndPpg).Record(device.Client(), 120, () => { });
        }

        using Recording recording = Recording.Open(scratch["raw.csv"]);
        Beat[] replayed = [.. Replayer.Beats(recording).Where(IsCompared)];
        Beat[] logged = [.. device.ReadLog().Beats().Where(IsCompared)];

        Assert.Contains("simulated", Command.Succeed("inspect", scratch["raw.csv"]).Out, StringComparison.Ordinal);
        Assert.InRange(logged.Length, 100, 170);

        // Just after a gap, the count of lost samples may be one out.
        Assert.Equal(logged.Select(beat => beat.TimeS), replayed.Select(beat => beat.TimeS), (a, b) =>
            Math.Abs(a - b) < 0.006
        );
        Assert.Equal(logged.Select(beat => beat.RrMs ?? 0), replayed.Select(beat => beat.RrMs ?? 0), (a, b) =>
            Math.Abs(a - b) < 1.5
        );
        Assert.Equal(logged.Select(beat => beat.PatMs ?? 0), replayed.Select(beat => beat.PatMs ?? 0), (a, b) =>
            Math.Abs(a - b) < 1
        );

        // The replay has to learn its first beats, and a beat at the very edge of a gap may fall either way.
        static bool IsCompared(Beat beat) =>
            beat.TimeS is > 26 and < 136 && Math.Abs(((beat.TimeS + 25) % 50) - 25) > 1;
    }
}
