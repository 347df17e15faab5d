using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>What the user says about a file that does not say it itself.</summary>
internal sealed record ReadOptions
{
    /// <summary>For each role, a channel's name or its number from 1.</summary>
    public IReadOnlyDictionary<ChannelRole, string> Map { get; init; } = new Dictionary<ChannelRole, string>();

    /// <summary>The sample rate of a text file with no time column.</summary>
    public double? RateHz { get; init; }

    /// <summary>A text file's time column, by name or number from 1.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The unit of that column, whatever its heading says.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The roles to look for by name. A fault in a channel nobody needs should stop nothing.</summary>
    public IReadOnlyList<ChannelRole> Wanted { get; init; } = Enum.GetValues<ChannelRole>();

    public Polarity PpgPolarity { get; init; }

    /// <summary>Picks the channel for each role: by <see cref="Map"/>, or else by its usual names.</summary>
    /// <returns>Indices into the names.</returns>
    public Dictionary<ChannelRole, int> Assign(IReadOnlyList<string> names, string path)
    {
        var indices = Map.ToDictionary(entry => entry.Key, entry => Find(entry.Value, names, path));
        foreach (ChannelRole role in Wanted.Except(Map.Keys))
        {
            int[] named =
            [
                .. Enumerable
                    .Range(0, names.Count)
                    .Where(i => ChannelNames.Rank(role, names[i]) >= 0 && !indices.ContainsValue(i))
                    .OrderBy(i => ChannelNames.Rank(role, names[i])),
            ];
            if (named.Length > 0)
            {
                indices[role] = named[0];
            }
        }

        return indices;
    }

    /// <summary>Whether a heading is one that <see cref="Map"/> names.</summary>
    public bool Names(string heading) =>
        Map.Values.Any(wanted => !int.TryParse(wanted, out _) && IsSame(wanted, heading));

    private static bool IsSame(string wanted, string name) =>
        ChannelNames.Key(wanted) == ChannelNames.Key(name)
        || ChannelNames.Key(wanted) == ChannelNames.Key(ChannelNames.SplitUnit(name).Name);

    public static int Find(string wanted, IReadOnlyList<string> names, string path)
    {
        int index = int.TryParse(wanted, out int number)
            ? number - 1
            : names.ToList().FindIndex(name => IsSame(wanted, name));
        return index >= 0 && index < names.Count
            ? index
            : throw new ExplainedException(
                $"{path} has no channel '{wanted}'. It has: {string.Join(", ", names)}. Give --map one of those, or its number from 1."
            );
    }
}
