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
        var bench = new InProcessBridge(device);
        bench.Pulled += (batch, beats) =>
        {
            worn.Beats.AddRange(beats);
            worn.Events.AddRange(batch.Events());
        };
        meanwhile?.Invoke(bench);
        bench.RunUntil(seconds);
        bench.Pull();
        return worn;
    }

    public Beat[] Between(double fromS, double untilS) =>
        [.. Beats.Where(beat => beat.TimeS >= fromS && beat.TimeS < untilS)];

    public int[] Values(EventCode code) => [.. Events.Where(found => found.Code == code).Select(found => found.Value)];
}

internal static class Bodies
{
    public static IBody Nobody { get; } = new FuncBody(_ => new BodySignals(double.NaN, double.NaN));

    public static IBody WithEcg(this IBody body, Func<double, double, double> change) =>
        new FuncBody(timeS =>
            body.At(timeS) is var signals
                ? signals with
                {
                    EcgMicrovolts = change(timeS, signals.EcgMicrovolts),
                }
                : default
        );

    public static IBody WithPpg(this IBody body, Func<double, double, double> change) =>
        new FuncBody(timeS =>
            body.At(timeS) is var signals
                ? signals with
                {
                    PpgNanoampsPerMilliamp = change(timeS, signals.PpgNanoampsPerMilliamp),
                }
                : default
        );

    /// <summary>Identical noise-free beats at 0.5 s and every interval after, each with its pulse 220 ms later.</summary>
    public static IBody Metronome(double rrS, Func<int, double, double>? ecgOfBeat = null) =>
        new FuncBody(timeS =>
        {
            (double ecg, double pulse) = (0, 0);
            for (int beat = Math.Max((int)((timeS - 2.5) / rrS), 0); beat * rrS < timeS; beat++)
            {
                double sinceS = timeS - 0.5 - (beat * rrS);
                ecg += ecgOfBeat?.Invoke(beat, sinceS)
                    ?? WaveShape.Normal.At(sinceS) + WaveShape.TWave.At(sinceS - (0.29 * Math.Sqrt(rrS)));
                pulse += WaveShape.Pulse.At((sinceS - 0.22) / Math.Min(rrS / 0.7, 1));
            }

            return new BodySignals(ecg, 800 * (1 - (0.012 * pulse)));
        });

    /// <summary>A body as the chip would sample it, with no chip.</summary>
    public static (int[] Ecg, int[] Ppg) Sampled(this IBody body, double seconds)
    {
        BodySignals[] samples = [.. Enumerable.Range(0, (int)(seconds * 200)).Select(i => body.At(i / 200.0))];
        return (
            [
                .. samples.Select(s =>
                    double.IsNaN(s.EcgMicrovolts) ? 131_071 : (int)Math.Round(s.EcgMicrovolts * 76 / 12.247)
                ),
            ],
            [
                .. samples.Select(s =>
                    double.IsNaN(s.PpgNanoampsPerMilliamp) ? 0 : (int)Math.Round(s.PpgNanoampsPerMilliamp * 320)
                ),
            ]
        );
    }

    public static TrueBeat Nearest(this SimulatedWearer wearer, double timeS) =>
        wearer.Beats.MinBy(beat => Math.Abs(beat.TimeS - timeS));
}
