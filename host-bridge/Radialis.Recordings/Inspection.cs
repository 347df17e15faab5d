namespace Radialis.Recordings;

/// <summary>What a file was understood to hold.</summary>
internal sealed record Inspection(
    string Format,
    IReadOnlyList<string> Files,
    IReadOnlyList<ChannelSummary> Channels,
    IReadOnlyList<string> OtherColumns,
    IReadOnlyList<string> Notes
)
{
    public static Inspection Of(IReadOnlyList<string> paths, ReadOptions options)
    {
        Source source = Source.Find(paths, options);
        Dictionary<ChannelRole, int> indexByRole = options.AssignRoles(source.Names, paths[0]);

        // Every signal is opened, whether it has a role or not.
        IEnumerable<int> signals = source.Signals ?? Enumerable.Range(0, source.Names.Count);
        int[] indices = [.. signals.Union(indexByRole.Values).Order()];
        Dictionary<int, Channel?> opened = indices.Zip(source.Open(indices)).ToDictionary();
        using Disposables files = [.. opened.Values.OfType<IDisposable>()];

        var withRoles = indexByRole.Select(entry => (entry.Key, opened[entry.Value]));
        Dictionary<ChannelRole, Channel> prepared = RoleChannels.Prepare(withRoles, options, source);

        ChannelSummary Summarise(int index, Channel channel)
        {
            foreach ((ChannelRole role, Channel preparedChannel) in prepared)
            {
                if (indexByRole[role] == index)
                {
                    return ChannelSummary.Of(preparedChannel, number: index + 1, role, fileUnit: channel.Unit);
                }
            }

            return ChannelSummary.Of(channel, number: index + 1, role: null, fileUnit: channel.Unit);
        }

        var summaries = new List<ChannelSummary>();
        foreach ((int index, Channel? channel) in opened)
        {
            if (channel is not null)
            {
                summaries.Add(Summarise(index, channel));
            }
        }

        string[] otherColumns = [.. source.Names.Where((_, index) => opened.GetValueOrDefault(index) is null)];
        return new Inspection(source.Format, [.. source.Paths.Distinct()], summaries, otherColumns, source.Notes);
    }
}
