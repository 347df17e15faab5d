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
    private const double StallEveryS = 50;

    [Theory]
    [InlineData(247)]
    [InlineData(23)]
    public void Recorded_waveforms_replay_to_the_beats_the_device_logged_gaps_included(int mtu)
    {
        using var scratch = new Scratch();
        IBody body = new SimulatedWearer(6).WithEcg((t, ecg) => t is > 70 and < 75 ? double.NaN : ecg);
        var device = new SimulatedDevice(
            body,
            new HardwareOptions { ChipClockError = 0.015, StallEveryS = StallEveryS }
        );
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
        AssertClose(beat => beat.TimeS, tolerance: 0.006);
        AssertClose(beat => beat.RrMs ?? 0, tolerance: 1.5);
        AssertClose(beat => beat.PatMs ?? 0, tolerance: 1);

        void AssertClose(Func<Beat, double> measure, double tolerance) =>
            Assert.Equal(logged.Select(measure), replayed.Select(measure), (a, b) => Math.Abs(a - b) < tolerance);
    }

    // The replay has to learn its first beats, and a beat at the very edge of a gap may fall either way.
    private static bool IsCompared(Beat beat)
    {
        double fromStallS = Math.Abs(((beat.TimeS + (StallEveryS / 2)) % StallEveryS) - (StallEveryS / 2));
        return beat.TimeS is > 26 and < 136 && fromStallS > 1;
    }
}
