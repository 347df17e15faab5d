namespace Radialis.Recordings;

internal sealed record Gap(double StartS, double LengthS);

/// <summary>One channel as it was understood. One with a role is described in the unit it is used in.</summary>
internal sealed record ChannelSummary(
    int Number,
    string Name,
    ChannelRole? Role,
    string FileUnit,
    string Unit,
    double RateHz,
    long Samples,
    double StartS,
    double LengthS,
    double? Lowest,
    double? Highest,
    long GapCount,
    double MissingS,
    IReadOnlyList<Gap> FirstGaps
)
{
    private const int BlockSamples = 1 << 16;
    private const int GapsListed = 5;

    /// <summary>Reads the whole channel, for its range and its gaps.</summary>
    public static ChannelSummary Of(Channel channel, int number, ChannelRole? role, string fileUnit)
    {
        double[] block = new double[BlockSamples];
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        var gaps = new GapTally(channel);
        for (long first = 0; first < channel.Length; first += block.Length)
        {
            channel.Read(first, block);
            int count = (int)Math.Min(block.Length, channel.Length - first);
            for (int i = 0; i < count; i++)
            {
                if (double.IsNaN(block[i]))
                {
                    gaps.AddMissingSample();
                    continue;
                }

                gaps.EndGapBefore(first + i);
                lowest = Math.Min(lowest, block[i]);
                highest = Math.Max(highest, block[i]);
            }
        }

        gaps.EndGapBefore(channel.Length);
        return new ChannelSummary(
            Number: number,
            Name: channel.Name,
            Role: role,
            FileUnit: fileUnit,
            Unit: channel.Unit,
            RateHz: channel.RateHz,
            Samples: channel.Length,
            StartS: channel.StartS,
            LengthS: channel.Length / channel.RateHz,
            Lowest: double.IsFinite(lowest) ? lowest : null,
            Highest: double.IsFinite(highest) ? highest : null,
            GapCount: gaps.Count,
            MissingS: gaps.MissingSamples / channel.RateHz,
            FirstGaps: gaps.Listed
        );
    }

    /// <summary>Counts a channel's gaps, and lists the first few.</summary>
    private sealed class GapTally(Channel channel)
    {
        private long _openGapSamples;

        public long Count { get; private set; }

        public long MissingSamples { get; private set; }

        public List<Gap> Listed { get; } = [];

        public void AddMissingSample() => _openGapSamples++;

        public void EndGapBefore(long sample)
        {
            if (_openGapSamples == 0)
            {
                return;
            }

            if (Listed.Count < GapsListed)
            {
                double startS = channel.StartS + ((sample - _openGapSamples) / channel.RateHz);
                Listed.Add(new Gap(startS, _openGapSamples / channel.RateHz));
            }

            Count++;
            MissingSamples += _openGapSamples;
            _openGapSamples = 0;
        }
    }
}
