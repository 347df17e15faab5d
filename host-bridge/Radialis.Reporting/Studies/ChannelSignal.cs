using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>Brings a channel into memory for analysis.</summary>
internal static class ChannelSignal
{
    private const double ShortestS = 1;
    private const double LongestS = 4 * 3600;
    private const int GroupsPerBlock = 1024;

    /// <summary>Averages whole groups of samples, down to no less than the rate that is needed.</summary>
    public static Signal Load(
        this Channel channel,
        double neededHz,
        double fromS = double.NegativeInfinity,
        double untilS = double.PositiveInfinity
    )
    {
        long first = IndexAt(channel, fromS);
        long count = IndexAt(channel, untilS) - first;
        RequireUsable(channel, count);

        // The 0.1 % is for a rate that falls just short of a multiple of the one needed.
        int groupSize = Math.Max((int)(channel.RateHz / neededHz * 1.001), 1);
        double[] means = GroupMeans(channel, first, count, groupSize);
        double firstGroupMiddle = first + ((groupSize - 1) / 2.0);
        return new Signal(means, channel.RateHz / groupSize, channel.StartS + (firstGroupMiddle / channel.RateHz));
    }

    private static long IndexAt(Channel channel, double timeS) =>
        (long)Math.Clamp((timeS - channel.StartS) * channel.RateHz, 0, channel.Length);

    private static void RequireUsable(Channel channel, long count)
    {
        double lengthS = Math.Max(count, 0) / channel.RateHz;
        bool isTooSlow = channel.RateHz < Limits.LowestRateHz * 0.99;
        if (lengthS is < ShortestS or > LongestS || isTooSlow)
        {
            throw new ExplainedException(
                $"'{channel.Name}' has {lengthS:F1} s to analyse, at {channel.RateHz:G4} Hz. "
                    + "It takes from 1 s to 4 hours, at 10 Hz or more: choose a part with --from-s and --to-s."
            );
        }
    }

    private static double[] GroupMeans(Channel channel, long first, long count, int groupSize)
    {
        double[] means = new double[count / groupSize];
        double[] block = new double[GroupsPerBlock * groupSize];
        for (int done = 0; done < means.Length; done += GroupsPerBlock)
        {
            channel.Read(first + ((long)done * groupSize), block);
            int samples = Math.Min(GroupsPerBlock, means.Length - done) * groupSize;
            for (int i = 0; i < samples; i++)
            {
                means[done + (i / groupSize)] += block[i] / groupSize;
            }
        }

        return means;
    }
}
