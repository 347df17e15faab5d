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
    public Dictionary<ChannelRole, int> AssignRoles(IReadOnlyList<string> names, string path)
    {
        var indices = Map.ToDictionary(entry => entry.Key, entry => Find(entry.Value, names, path));
        foreach (ChannelRole role in Wanted.Except(Map.Keys))
        {
            int index = BestByName(role, names, indices);
            if (index >= 0)
            {
                indices[role] = index;
            }
        }

        return indices;
    }

    /// <summary>Whether a heading is one that <see cref="Map"/> names.</summary>
    public bool IsMapped(string heading) =>
        Map.Values.Any(wanted => !int.TryParse(wanted, out _) && IsSameName(wanted, heading));

    /// <summary>The index of the channel that the user named, or numbered from 1.</summary>
    public static int Find(string wanted, IReadOnlyList<string> names, string path)
    {
        int index = int.TryParse(wanted, out int number)
            ? number - 1
            : names.ToList().FindIndex(name => IsSameName(wanted, name));
        if (index < 0 || index >= names.Count)
        {
            throw new ExplainedException(
                $"{path} has no channel '{wanted}'. It has: {string.Join(", ", names)}. "
                    + "Give --map one of those, or its number from 1."
            );
        }

        return index;
    }

    /// <returns>The index of the free channel whose name suits a role best, or −1 if none does.</returns>
    private static int BestByName(ChannelRole role, IReadOnlyList<string> names, Dictionary<ChannelRole, int> taken)
    {
        int bestIndex = -1;
        int bestRank = int.MaxValue;
        for (int index = 0; index < names.Count; index++)
        {
            int rank = ChannelNames.Rank(role, names[index]);
            if (rank >= 0 && rank < bestRank && !taken.ContainsValue(index))
            {
                bestIndex = index;
                bestRank = rank;
            }
        }

        return bestIndex;
    }

    private static bool IsSameName(string wanted, string name)
    {
        string wantedKey = ChannelNames.Key(wanted);
        return wantedKey == ChannelNames.Key(name) || wantedKey == ChannelNames.KeyWithoutUnit(name);
    }
}
