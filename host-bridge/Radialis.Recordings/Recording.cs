namespace Radialis.Recordings;

/// <summary>What the user says about a file that does not say it itself.</summary>
internal sealed record ReadOptions
{
    /// <summary>For each role, a channel's name or its number from 1.</summary>
    public IReadOnlyDictionary<ChannelRole, string> Map { get; init; } = new Dictionary<ChannelRole, string>();

    /// <summary>The sample rate of a text file with no time column.</summary>
    public double? RateHz { get; init; }

    /// <summary>Picks the channel for each role: by <see cref="Map"/>, or else by its usual names.</summary>
    /// <returns>Indices into the names.</returns>
    public Dictionary<ChannelRole, int> Assign(IReadOnlyList<string> names, string path)
    {
        var indices = Map.ToDictionary(entry => entry.Key, entry => Find(entry.Value, names, path));
        foreach (ChannelRole role in Enum.GetValues<ChannelRole>().Except(Map.Keys))
        {
            int[] named = [.. Enumerable.Range(0, names.Count)
                .Where(i => ChannelNames.Rank(role, names[i]) >= 0 && !indices.ContainsValue(i))
                .OrderBy(i => ChannelNames.Rank(role, names[i]))];
            if (named.Length > 0)
            {
                indices[role] = named[0];
            }
        }

        return indices;
    }

    /// <summary>Whether a heading is one that <see cref="Map"/> names.</summary>
    public bool Names(string heading) => Map.Values.Any(wanted => !int.TryParse(wanted, out _) && IsSame(wanted, heading));

    private static bool IsSame(string wanted, string name) =>
        ChannelNames.Key(wanted) == ChannelNames.Key(name) || ChannelNames.Key(wanted) == ChannelNames.Key(ChannelNames.SplitUnit(name).Name);

    private static int Find(string wanted, IReadOnlyList<string> names, string path)
    {
        int index = int.TryParse(wanted, out int number) ? number - 1 : names.ToList().FindIndex(name => IsSame(wanted, name));
        return index >= 0 && index < names.Count
            ? index
            : throw new ExplainedException($"{path} has no channel '{wanted}'. It has: {string.Join(", ", names)}. Give --map one of those, or its number from 1.");
    }
}

/// <summary>An open recording: its channels, by what each is of.</summary>
internal sealed class Recording(string name, IReadOnlyDictionary<ChannelRole, Channel> channels, IReadOnlyList<string> allNames, IDisposable? files = null) : IDisposable
{
    /// <summary>Longer than the log holds several times over; beyond it, a time column is probably in the wrong unit.</summary>
    public const double LongestS = 31 * 86_400;

    public const double LowestRateHz = 10;
    public const double HighestRateHz = 50_000;

    public string Name { get; } = name;

    /// <summary>Every channel in the file, used or not.</summary>
    public IReadOnlyList<string> AllNames { get; } = allNames;

    /// <summary>The files it was read from.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    public double StartS => channels.Count == 0 ? 0 : channels.Values.Min(channel => channel.StartS);

    public double EndS => channels.Count == 0 ? 0 : channels.Values.Max(channel => channel.EndS);

    public Channel? this[ChannelRole role] => channels.GetValueOrDefault(role);

    /// <summary>Opens WFDB, named with or without <c>.hea</c>, or delimited text.</summary>
    public static Recording Open(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        string extension = Path.GetExtension(path).ToLowerInvariant();
        string header = extension is ".dat" or ".mat" ? Path.ChangeExtension(path, ".hea") : extension == ".hea" ? path : path + ".hea";
        if (File.Exists(header) && (extension is ".hea" or ".dat" or ".mat" || !File.Exists(path)))
        {
            return Wfdb.WfdbReader.Open(header, options);
        }

        return Text.WaveformTable.Open(path, options);
    }

    /// <summary>Pieces end to end, from time 0, with a gap between them. Only channels that all of them have are kept.</summary>
    public static Recording Join(string name, IReadOnlyList<Recording> pieces, double gapS, IDisposable? files = null)
    {
        var joined = new Dictionary<ChannelRole, Channel>();
        foreach (ChannelRole role in Enum.GetValues<ChannelRole>().Where(role => pieces.All(piece => piece[role] is not null)))
        {
            Channel[] parts = [.. pieces.Select(piece => piece[role]).OfType<Channel>()];
            joined[role] = parts.All(part => part.RateHz == parts[0].RateHz)
                ? new JoinedChannel(parts, (long)Math.Round(gapS * parts[0].RateHz))
                : throw new ExplainedException($"The pieces of {name} have different sample rates, and cannot be joined. List them as separate subjects.");
        }

        return new Recording(name, joined, pieces[0].AllNames, files);
    }

    /// <summary>A view with only some of the channels. The files stay this recording's.</summary>
    public Recording Only(params ChannelRole[] roles) => new(Name, channels.Where(entry => roles.Contains(entry.Key)).ToDictionary(), AllNames);

    public void Dispose() => files?.Dispose();
}

/// <summary>Disposes several things as one.</summary>
internal sealed class Disposables : List<IDisposable>, IDisposable
{
    public void Dispose() => ForEach(item => item.Dispose());
}
