using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Tests.Signals.Plain;

/// <summary>What <see cref="HumFilter"/> computes, for one whole signal and one step at a time.</summary>
internal static class PlainHumFilter
{
    public const int EcgOffset = 131_072;

    private const int SpoiltTicks = 4;
    private static readonly int[] Taps = [8, 13, 21, 21, 13, 8];

    public static int[] Ecg(int[] samples)
    {
        int[] values = Filter([.. samples.Select(sample => sample + EcgOffset)]);
        MarkHoles(values, samples, -WaveBlock.EcgRailCounts, WaveBlock.EcgRailCounts);
        return values;
    }

    public static int[] Ppg(int[] samples)
    {
        int[] values = Filter(samples);
        MarkHoles(values, samples, WaveBlock.PpgDarkCounts, WaveBlock.PpgRailCounts);
        return values;
    }

    /// <summary>Convolves with the taps at every second sample. The first sample stands for those before it.</summary>
    public static int[] Filter(int[] samples)
    {
        int[] values = new int[samples.Length / 2];
        for (int tick = 0; tick < values.Length; tick++)
        {
            for (int age = 0; age < Taps.Length; age++)
            {
                values[tick] += Taps[age] * samples[Math.Max(NewestSample(tick) - age, 0)];
            }
        }

        return values;
    }

    private static void MarkHoles(int[] values, int[] samples, int lowest, int highest)
    {
        for (int tick = 0; tick < values.Length; tick++)
        {
            int sample = samples[NewestSample(tick)];
            if (sample < lowest || sample > highest)
            {
                Array.Fill(values, Trace.Off, tick, Math.Min(SpoiltTicks, values.Length - tick));
            }
        }
    }

    private static int NewestSample(int tick) => (2 * tick) + 1;
}
