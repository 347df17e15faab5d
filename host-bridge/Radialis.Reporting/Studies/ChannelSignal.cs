using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>Brings a channel into memory for analysis.</summary>
internal static class ChannelSignal
{
    private const double LongestS = 4 * 3600;

    /// <summary>Averages whole groups of samples, down to no less than the rate that is needed.</summary>
    public static Signal Load(
        this Channel channel,
        double neededHz,
        double fromS = double.NegativeInfinity,
        double untilS = double.PositiveInfinity
    )
    {
        long Index(double timeS) => (long)Math.Clamp((timeS - channel.StartS) * channel.RateHz, 0, channel.Length);
        (long first, long count) = (Index(fromS), Index(untilS) - Index(fromS));
        if (count / channel.RateHz is > LongestS or < 1 || channel.RateHz < Limits.LowestRateHz * 0.99)
        {
            throw new ExplainedException(
                $"'{channel.Name}' has {Math.Max(count, 0) / channel.RateHz:F1} s to analyse, at {channel.RateHz:G4} Hz. It takes from 1 s to 4 hours, at 10 Hz or more: choose a part with --from-s and --to-s."
            );
        }

        int group = Math.Max((int)(channel.RateHz / neededHz * 1.001), 1);
        double[] values = new double[count / group];
        double[] block = new double[1024 * group];
        for (int done = 0; done < values.Length; done += 1024)
        {
            channel.Read(first + ((long)done * group), block);
            for (int i = 0; i < Math.Min(1024, values.Length - done) * group; i++)
            {
                values[done + (i / group)] += block[i] / group;
            }
        }

        return new Signal(
            values,
            channel.RateHz / group,
            channel.StartS + ((first + ((group - 1) / 2.0)) / channel.RateHz)
        );
    }
}
