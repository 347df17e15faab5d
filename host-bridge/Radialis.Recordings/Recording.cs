using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>An open recording: its channels, by role.</summary>
internal sealed class Recording(
    string name,
    IReadOnlyDictionary<ChannelRole, Channel> channels,
    IReadOnlyList<string> allNames,
    IDisposable? files = null
) : IDisposable
{
    /// <summary>A column of this name marks what a simulated device gave.</summary>
    public const string SimulatedColumn = "simulated";

    public string Name { get; } = name;

    /// <summary>Every channel in the file, used or not.</summary>
    public IReadOnlyList<string> ChannelNamesInFile { get; } = allNames;

    /// <summary>The files it was read from.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    /// <summary>What the user should know of how it was read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public double StartS => channels.Count == 0 ? 0 : channels.Values.Min(channel => channel.StartS);

    public double EndS => channels.Count == 0 ? 0 : channels.Values.Max(channel => channel.EndS);

    public Channel? this[ChannelRole role] => channels.GetValueOrDefault(role);

    public static Recording Open(string path, ReadOptions? options = null) =>
        Open([path], options ?? new ReadOptions());

    /// <summary>Opens any format, with each channel in its role's unit and the PPG's pulses pointing up.</summary>
    public static Recording Open(IReadOnlyList<string> paths, ReadOptions options)
    {
        Source source = Source.Find(paths, options);
        Dictionary<ChannelRole, int> roles = options.AssignRoles(source.Names, paths[0]);
        Channel?[] opened = roles.Count == 0 ? [] : source.Open([.. roles.Values]);
        Disposables files = [.. opened.OfType<IDisposable>()];
        try
        {
            string name = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(paths[0]));
            Dictionary<ChannelRole, Channel> channels = RoleChannels.Prepare(roles.Keys.Zip(opened), options, source);
            return new Recording(name, channels, source.Names, files) { Paths = source.Paths, Notes = source.Notes };
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Pieces end to end, from time 0, with a gap between them. Only channels that all of them have are kept.
    /// </summary>
    public static Recording Join(string name, IReadOnlyList<Recording> pieces, double gapS, IDisposable? files = null)
    {
        var joined = new Dictionary<ChannelRole, Channel>();
        foreach (ChannelRole role in Enum.GetValues<ChannelRole>())
        {
            Channel[] parts = [.. pieces.Select(piece => piece[role]).OfType<Channel>()];
            if (parts.Length < pieces.Count)
            {
                continue;
            }

            double rateHz = parts[0].RateHz;
            if (parts.Any(part => part.RateHz != rateHz))
            {
                throw new ExplainedException(
                    $"The pieces of {name} have different sample rates, and cannot be joined. "
                        + "List them as separate subjects."
                );
            }

            joined[role] = PiecedChannel.EndToEnd(parts, gapSamples: (long)Math.Round(gapS * rateHz));
        }

        return new Recording(name, joined, pieces[0].ChannelNamesInFile, files);
    }

    /// <summary>A view with only some of the channels. The files stay this recording's.</summary>
    public Recording Only(params ChannelRole[] roles) =>
        new(Name, channels.Where(entry => roles.Contains(entry.Key)).ToDictionary(), ChannelNamesInFile);

    public void Dispose() => files?.Dispose();
}
