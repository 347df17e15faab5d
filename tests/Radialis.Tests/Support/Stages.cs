using Radialis.Analysis;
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
            count = Math.Min(blockSize?.Invoke() ?? 15, samples.Ecg.Length - done);
            pipeline.Process(samples.Ecg[done..(done + count)], samples.Ppg[done..(done + count)], count, done);
        }

        pipeline.Break();
        return sink;
    }

    public void OnBeat(BeatRecord beat) => Beats.Add(Beat.From(Beats.Count, 1, beat));

    public void OnEvent(EventCode code, int value, long timeUs) => Events.Add((code, value, timeUs));
}
