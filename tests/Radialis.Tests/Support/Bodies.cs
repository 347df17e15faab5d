using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Validation;

namespace Radialis.Tests.Support;

internal sealed class FuncBody(Func<double, BodySignals> signals) : IBody
{
    public BodySignals At(double timeS) => signals(timeS);
}

/// <summary>What a device logged.</summary>
internal sealed record Worn(List<Beat> Beats, List<EventRecord> Events)
{
    public static Worn For(double seconds, IBody body, HardwareOptions? options = null) =>
        For(seconds, new SimulatedDevice(body, options));

    public static Worn For(double seconds, SimulatedDevice device, Action<InProcessBridge>? meanwhile = null)
    {
        var worn = new Worn([], []);
        var bridge = new InProcessBridge(device);
        bridge.Pulled += (batch, beats) =>
        {
            worn.Beats.AddRange(beats);
            worn.Events.AddRange(batch.Events());
        };
        meanwhile?.Invoke(bridge);
        bridge.RunUntil(seconds);
        bridge.Pull();
        return worn;
    }

    public Beat[] Between(double fromS, double untilS) =>
        [.. Beats.Where(beat => beat.TimeS >= fromS && beat.TimeS < untilS)];

    public int[] Values(EventCode code) =>
        [.. Events.Where(record => record.Code == code).Select(record => record.Value)];
}

internal static class Bodies
{
    private const int SampleRateHz = 200;

    // What the chip gives for an ECG with an electrode off.
    private const int EcgOffCounts = 131_071;

    public static IBody Nobody { get; } = new FuncBody(_ => new BodySignals(double.NaN, double.NaN));

    /// <param name="body">Whose PPG is kept.</param>
    /// <param name="change">From the time and the ECG to the new ECG.</param>
    public static IBody WithEcg(this IBody body, Func<double, double, double> change) =>
        new FuncBody(timeS =>
        {
            BodySignals signals = body.At(timeS);
            return signals with { EcgMicrovolts = change(timeS, signals.EcgMicrovolts) };
        });

    /// <param name="body">Whose ECG is kept.</param>
    /// <param name="change">From the time and the PPG to the new PPG.</param>
    public static IBody WithPpg(this IBody body, Func<double, double, double> change) =>
        new FuncBody(timeS =>
        {
            BodySignals signals = body.At(timeS);
            return signals with { PpgNanoampsPerMilliamp = change(timeS, signals.PpgNanoampsPerMilliamp) };
        });

    /// <summary>Identical noise-free beats at 0.5 s and every interval after, each with a pulse 220 ms later.</summary>
    /// <param name="rrS">The interval.</param>
    /// <param name="ecgOfBeat">Another ECG, from a beat's number and the time since its R peak.</param>
    public static IBody Metronome(double rrS, Func<int, double, double>? ecgOfBeat = null)
    {
        double tWaveDelayS = 0.29 * Math.Sqrt(rrS);
        double pulseTimeScale = Math.Min(rrS / 0.7, 1);
        ecgOfBeat ??= (_, sinceS) => WaveShape.Normal.At(sinceS) + WaveShape.TWave.At(sinceS - tWaveDelayS);
        return new FuncBody(timeS =>
        {
            double ecg = 0;
            double pulse = 0;
            int oldestBeat = Math.Max((int)((timeS - 2.5) / rrS), 0);
            for (int beat = oldestBeat; beat * rrS < timeS; beat++)
            {
                double sinceS = timeS - 0.5 - (beat * rrS);
                ecg += ecgOfBeat(beat, sinceS);
                pulse += WaveShape.Pulse.At((sinceS - 0.22) / pulseTimeScale);
            }

            return new BodySignals(ecg, 800 * (1 - (0.012 * pulse)));
        });
    }

    /// <summary>A body as the chip would sample it, with no chip.</summary>
    public static (int[] Ecg, int[] Ppg) Sampled(this IBody body, double seconds)
    {
        int count = (int)(seconds * SampleRateHz);
        int[] ecg = new int[count];
        int[] ppg = new int[count];
        for (int i = 0; i < count; i++)
        {
            BodySignals signals = body.At((double)i / SampleRateHz);
            ecg[i] = EcgCounts(signals.EcgMicrovolts);
            ppg[i] = PpgCounts(signals.PpgNanoampsPerMilliamp);
        }

        return (ecg, ppg);
    }

    /// <summary>A body that can be asked about any time, in any order. It is kept to the millisecond.</summary>
    public static IBody Recorded(this IBody body, int seconds)
    {
        BodySignals[] signals = [.. Enumerable.Range(0, 1000 * seconds).Select(ms => body.At(ms / 1000.0))];
        return new FuncBody(timeS => signals[(int)Math.Round(1000 * timeS)]);
    }

    public static TrueBeat Nearest(this SimulatedWearer wearer, double timeS) =>
        wearer.Beats.MinBy(beat => Math.Abs(beat.TimeS - timeS));

    private static int EcgCounts(double microvolts) =>
        double.IsNaN(microvolts) ? EcgOffCounts : (int)Math.Round(microvolts * 76 / 12.247);

    private static int PpgCounts(double nanoampsPerMilliamp) =>
        double.IsNaN(nanoampsPerMilliamp) ? 0 : (int)Math.Round(nanoampsPerMilliamp * 320);
}
