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
        int first = 0;
        while (first < samples.Ecg.Length)
        {
            int wanted = blockSize?.Invoke() ?? 20;
            int roundedUpToEven = (wanted + 1) & ~1;
            int end = Math.Min(first + roundedUpToEven, samples.Ecg.Length);
            pipeline.Process(ChipBytes(samples.Ecg[first..end], samples.Ppg[first..end]), end - first, first);
            pipeline.Finish();
            first = end;
        }

        pipeline.Break();
        return sink;
    }

    /// <summary>The samples as the chip's bytes.</summary>
    public static byte[] ChipBytes(int[] ecg, int[] ppg)
    {
        byte[] bytes = SamplePair.NewBuffer(ecg.Length);
        for (int i = 0; i < ecg.Length; i++)
        {
            SamplePair.Write(bytes, i, ecg[i], ppg[i]);
        }

        return bytes;
    }

    public void OnBeat(BeatRecord beat) => Beats.Add(Beat.From(Beats.Count, 1, beat));

    public void OnEvent(EventCode code, int value, long timeUs) => Events.Add((code, value, timeUs));
}
