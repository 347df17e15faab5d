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
);

/// <summary>What a file was understood to hold.</summary>
internal sealed record Inspection(
    string Format,
    IReadOnlyList<string> Files,
    IReadOnlyList<ChannelSummary> Channels,
    IReadOnlyList<string> OtherColumns,
    IReadOnlyList<string> Notes
)
{
    private const int GapsListed = 5;

    public static Inspection Of(IReadOnlyList<string> paths, ReadOptions options)
    {
        Source source = Source.Find(paths, options);
        Dictionary<ChannelRole, int> roles = options.Assign(source.Names, paths[0]);
        int[] indices = [.. (source.Signals ?? Enumerable.Range(0, source.Names.Count)).Union(roles.Values).Order()];
        Dictionary<int, Channel?> opened = indices.Zip(source.Open(indices)).ToDictionary();
        using Disposables files = [.. opened.Values.OfType<IDisposable>()];
        Dictionary<ChannelRole, Channel> used = RoleChannels.Prepare(
            roles.Select(entry => (entry.Key, opened[entry.Value])),
            options,
            source
        );
        var channels = new List<ChannelSummary>();
        foreach ((int index, Channel? channel) in opened)
        {
            ChannelRole? role = used.Keys.Where(one => roles[one] == index).Cast<ChannelRole?>().FirstOrDefault();
            if (channel is not null)
            {
                channels.Add(Summarise(index + 1, role, channel.Unit, role is { } known ? used[known] : channel));
            }
        }

        return new Inspection(
            source.Format,
            [.. source.Paths.Distinct()],
            channels,
            [.. source.Names.Where((_, i) => opened.GetValueOrDefault(i) is null)],
            source.Notes
        );
    }

    private static ChannelSummary Summarise(int number, ChannelRole? role, string fileUnit, Channel channel)
    {
        double[] block = new double[1 << 16];
        (double lowest, double highest) = (double.PositiveInfinity, double.NegativeInfinity);
        (long gapCount, long missing, long run) = (0, 0, 0);
        var gaps = new List<Gap>();
        void EndGap(long at)
        {
            if (run > 0 && gapCount++ < GapsListed)
            {
                gaps.Add(new Gap(channel.StartS + ((at - run) / channel.RateHz), run / channel.RateHz));
            }

            (missing, run) = (missing + run, 0);
        }

        for (long first = 0; first < channel.Length; first += block.Length)
        {
            channel.Read(first, block);
            for (int i = 0; i < Math.Min(block.Length, channel.Length - first); i++)
            {
                if (double.IsNaN(block[i]))
                {
                    run++;
                    continue;
                }

                EndGap(first + i);
                (lowest, highest) = (Math.Min(lowest, block[i]), Math.Max(highest, block[i]));
            }
        }

        EndGap(channel.Length);
        return new ChannelSummary(
            number,
            channel.Name,
            role,
            fileUnit,
            channel.Unit,
            channel.RateHz,
            channel.Length,
            channel.StartS,
            channel.Length / channel.RateHz,
            double.IsFinite(lowest) ? lowest : null,
            double.IsFinite(highest) ? highest : null,
            gapCount,
            missing / channel.RateHz,
            gaps
        );
    }
}
