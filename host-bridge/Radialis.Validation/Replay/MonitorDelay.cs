using Radialis.Analysis;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;

namespace Radialis.Validation.Replay;

/// <summary>How late a monitor recorded the PPG at each moment: a constant, and perhaps a sawtooth with a value for each second.</summary>
internal sealed class MonitorDelay(double meanS, float[]? teethMs = null)
{
    // The constant is sought in stretches of this length, until one shows it.
    private const double LagSearchS = 600;
    private const int SawtoothStretchS = 7200;

    public double MeanS => meanS;

    public bool HasSawtooth => teethMs is not null;

    /// <summary>Finds it from the ECG and PPG alone, by running the firmware on them and seeing when the pulses come.</summary>
    public static MonitorDelay Find(RecordedBody body, double durationS, Action<double>? progress = null)
    {
        body.Delay = new MonitorDelay(0);
        double? lagS = Stretches(body, durationS, LagSearchS, null)
            .Select(beats =>
                PulseLag.Find(
                    [.. beats.Select(beat => beat.RS).OfType<double>()],
                    [.. beats.Select(beat => beat.FootS).OfType<double>().Order()]
                )
            )
            .FirstOrDefault(found => found is not null);
        body.Delay = new MonitorDelay(PulseLag.MonitorDelayS(lagS));
        if (body.Delay.MeanS == 0)
        {
            return body.Delay;
        }

        float[] teethMs = new float[(int)durationS + 3];
        int firstSecond = 0;
        foreach (List<Beat> beats in Stretches(body, durationS, SawtoothStretchS, progress))
        {
            Teeth(beats, firstSecond, Math.Min(SawtoothStretchS, teethMs.Length - firstSecond))
                .Select(ms => (float)ms)
                .ToArray()
                .CopyTo(teethMs, firstSecond);
            firstSecond += SawtoothStretchS;
        }

        return new MonitorDelay(body.Delay.MeanS, teethMs.AsSpan().ContainsAnyExcept(0) ? teethMs : null);
    }

    /// <summary>A drop is spread over a second, so that it puts no step into the signal.</summary>
    public double At(double timeS)
    {
        if (teethMs is null)
        {
            return meanS;
        }

        // A second's value comes from its R peaks, whose pulses are on average 0.75 s into it.
        double place = Math.Clamp(timeS - 0.75, 0, teethMs.Length - 2);
        return meanS + (double.Lerp(teethMs[(int)place], teethMs[(int)place + 1], place % 1) / 1000);
    }

    private static IEnumerable<List<Beat>> Stretches(
        RecordedBody body,
        double durationS,
        double stretchS,
        Action<double>? progress
    )
    {
        var bench = new InProcessBridge(new SimulatedDevice(body, new ReplayOptions().Hardware));
        var beats = new List<Beat>();
        bench.Pulled += (_, pulled) => beats.AddRange(pulled);
        for (double doneS = 0; doneS < durationS; doneS += stretchS)
        {
            progress?.Invoke(doneS / durationS);
            bench.RunUntil(Math.Min(doneS + stretchS, durationS + 1));
            bench.Pull();
            yield return beats;
            beats.Clear();
        }
    }

    private static double[] Teeth(List<Beat> beats, int firstSecond, int seconds)
    {
        double[] lagsMs = [.. Enumerable.Repeat(double.NaN, seconds)];
        bool[] gaps = new bool[seconds];
        foreach (
            IGrouping<int, Beat> second in beats
                .GroupBy(beat => (int)beat.TimeS - firstSecond)
                .Where(second => second.Key >= 0 && second.Key < seconds)
        )
        {
            lagsMs[second.Key] = second
                .Where(beat => !beat.Flags.HasFlag(BeatFlags.Irregular))
                .Average(beat => beat.PatMs)
                ?? double.NaN;
            gaps[second.Key] = second.Any(beat => beat.Flags.HasFlag(BeatFlags.Gap));
        }

        return Sawtooth.Find(lagsMs, gaps);
    }
}
