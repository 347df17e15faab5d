using Radialis.Analysis;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;

namespace Radialis.Validation.Replay;

/// <summary>
/// How late a monitor recorded the PPG at each moment: a constant, and perhaps a sawtooth with a value for each second.
/// </summary>
internal sealed class MonitorDelay(double meanS, float[]? teethMs = null)
{
    // The constant is sought in chunks of this length, until one shows it.
    private const double LagChunkS = 600;
    private const int SawtoothChunkS = 7200;

    // The sawtooth goes on a little past the recording's end, as the replay does.
    private const int SpareSeconds = 3;

    // A second's value comes from its R peaks, whose pulses are on average this far into it.
    private const double PulseIntoSecondS = 0.75;

    public double MeanS => meanS;

    public bool HasSawtooth => teethMs is not null;

    /// <summary>The lag that was found, if it is too short for an arrival time. No delay explains that.</summary>
    public double? ImpossibleLagS { get; private init; }

    /// <summary>
    /// Finds it from the ECG and PPG alone, by running the firmware on them and seeing when the pulses come.
    /// </summary>
    public static MonitorDelay Find(RecordedBody body, double durationS, Action<double>? progress = null)
    {
        body.Delay = new MonitorDelay(0);
        double? lagS = FindLagS(body, durationS);
        double constantS = PulseLag.MonitorDelayS(lagS);
        body.Delay = new MonitorDelay(constantS) { ImpossibleLagS = lagS < PulseLag.ShortestNaturalS ? lagS : null };
        if (constantS == 0)
        {
            return body.Delay;
        }

        // With the constant taken out, the firmware matches the beats and their arrival times show the sawtooth.
        float[] sawtoothMs = FindSawtoothMs(body, durationS, progress);
        bool hasSawtooth = sawtoothMs.AsSpan().ContainsAnyExcept(0);
        return new MonitorDelay(constantS, hasSawtooth ? sawtoothMs : null);
    }

    /// <summary>A drop is spread over a second, so that it puts no step into the signal.</summary>
    public double At(double timeS)
    {
        if (teethMs is null)
        {
            return meanS;
        }

        double position = Math.Clamp(timeS - PulseIntoSecondS, 0, teethMs.Length - 2);
        int second = (int)position;
        return meanS + (double.Lerp(teethMs[second], teethMs[second + 1], position % 1) / 1000);
    }

    private static double? FindLagS(RecordedBody body, double durationS)
    {
        foreach (List<Beat> beats in PlayInChunks(body, durationS, LagChunkS, progress: null))
        {
            double[] peaksS = [.. beats.Select(beat => beat.RS).OfType<double>()];
            double[] feetS = [.. beats.Select(beat => beat.FootS).OfType<double>().Order()];
            if (PulseLag.Find(peaksS, feetS) is { } lagS)
            {
                return lagS;
            }
        }

        return null;
    }

    private static float[] FindSawtoothMs(RecordedBody body, double durationS, Action<double>? progress)
    {
        float[] sawtoothMs = new float[(int)durationS + SpareSeconds];
        int firstSecond = 0;
        foreach (List<Beat> beats in PlayInChunks(body, durationS, SawtoothChunkS, progress))
        {
            int seconds = Math.Min(SawtoothChunkS, sawtoothMs.Length - firstSecond);
            double[] chunkMs = SawtoothOfChunkMs(beats, firstSecond, seconds);
            for (int i = 0; i < chunkMs.Length; i++)
            {
                sawtoothMs[firstSecond + i] = (float)chunkMs[i];
            }

            firstSecond += SawtoothChunkS;
        }

        return sawtoothMs;
    }

    /// <returns>Each chunk's beats, in a list that is emptied for the next.</returns>
    private static IEnumerable<List<Beat>> PlayInChunks(
        RecordedBody body,
        double durationS,
        double chunkS,
        Action<double>? progress
    )
    {
        var bridge = new InProcessBridge(new SimulatedDevice(body, new ReplayOptions().Hardware));
        var beats = new List<Beat>();
        bridge.Pulled += (_, pulled) => beats.AddRange(pulled);
        for (double doneS = 0; doneS < durationS; doneS += chunkS)
        {
            progress?.Invoke(doneS / durationS);
            bridge.RunUntil(Math.Min(doneS + chunkS, durationS + 1));
            bridge.Pull();
            yield return beats;
            beats.Clear();
        }
    }

    private static double[] SawtoothOfChunkMs(List<Beat> beats, int firstSecond, int seconds)
    {
        double[] lagsMs = [.. Enumerable.Repeat(double.NaN, seconds)];
        bool[] gaps = new bool[seconds];
        foreach (IGrouping<int, Beat> second in beats.GroupBy(beat => (int)beat.TimeS - firstSecond))
        {
            if (second.Key >= 0 && second.Key < seconds)
            {
                IEnumerable<Beat> regular = second.Where(beat => !beat.Flags.HasFlag(BeatFlags.Irregular));
                lagsMs[second.Key] = regular.Average(beat => beat.PatMs) ?? double.NaN;
                gaps[second.Key] = second.Any(beat => beat.Flags.HasFlag(BeatFlags.Gap));
            }
        }

        return Sawtooth.Find(lagsMs, gaps);
    }
}
