using Radialis.Core;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Tests.Support;

/// <summary>Runs the signal stages on samples, with no chip and a perfect clock. Sample n is at n × 5 ms.</summary>
internal sealed class Stages : IBeatSink
{
    public List<Beat> Beats { get; } = [];

    public List<(EventCode Code, int Value, long TimeUs)> Events { get; } = [];

    public static Stages Run((int[] Ecg, int[] Ppg) samples, Func<int>? blockSize = null)
    {
        var sink = new Stages();
        var pipeline = new BeatPipeline(sink);
        for (int done = 0, count; done < samples.Ecg.Length; done += count)
        {
            count = Math.Min(((blockSize?.Invoke() ?? 20) + 1) & ~1, samples.Ecg.Length - done);
            pipeline.Process(Pairs(samples.Ecg[done..(done + count)], samples.Ppg[done..(done + count)]), count, done);
            pipeline.Finish();
        }

        pipeline.Break();
        return sink;
    }

    public static byte[] Pairs(int[] ecg, int[] ppg)
    {
        byte[] pairs = SamplePair.NewBuffer(ecg.Length);
        for (int i = 0; i < ecg.Length; i++)
        {
            SamplePair.Write(pairs, i, ecg[i], ppg[i]);
        }

        return pairs;
    }

    public void OnBeat(BeatRecord beat) => Beats.Add(Beat.From(Beats.Count, 1, beat));

    public void OnEvent(EventCode code, int value, long timeUs) => Events.Add((code, value, timeUs));
}
