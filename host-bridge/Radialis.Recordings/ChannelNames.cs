using System.Text.RegularExpressions;

namespace Radialis.Recordings;

internal enum ChannelRole
{
    Ecg,
    Ppg,
    Abp,
}

/// <summary>The names that channels and columns usually go by.</summary>
internal static partial class ChannelNames
{
    // In order of preference: lead II has the tallest R wave in most people.
    private static readonly Dictionary<ChannelRole, string[]> Usual = new()
    {
        [ChannelRole.Ecg] = ["ecg", "ii", "mlii", "leadii", "ecgii", "ekg", "ecg1", "i", "mli", "iii", "mliii", "v5", "v", "v4", "v6", "v3", "v2", "v1", "mcl", "mcl1", "avf", "avl", "avr"],
        [ChannelRole.Ppg] = ["ppg", "pleth", "plethysmogram", "ppg1", "pleth1", "bvp", "ir"],
        [ChannelRole.Abp] = ["abp", "art", "arterial", "ibp"],
    };

    /// <summary>How good a name is for a role: 0 is best, and −1 no match.</summary>
    public static int Rank(ChannelRole role, string name) => Array.IndexOf(Usual[role], Key(SplitUnit(name).Name));

    public static bool IsKnown(string name) => Usual.Keys.Any(role => Rank(role, name) >= 0);

    public static string Examples(ChannelRole role) => string.Join(", ", Usual[role].Take(3).Select(name => name.ToUpperInvariant()));

    /// <summary>A name without its case, spacing, quotes and punctuation.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Splits <c>ECG (mV)</c>, <c>ECG [mV]</c> and <c>ecg_mv</c>.</summary>
    public static (string Name, string Unit) SplitUnit(string heading)
    {
        Match match = NameWithUnit().Match(heading.Trim().Trim('\''));
        return match.Success ? (match.Groups["name"].Value, match.Groups["unit"].Value.Trim()) : (heading, "");
    }

    [GeneratedRegex(@"^(?<name>.+?)\s*[(\[](?<unit>[^)\]]*)[)\]]$|^(?<name>.+?)[-_ ]+(?<unit>s|sec|seconds|ms|us|mv|uv|mmhg|kpa)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking)]
    private static partial Regex NameWithUnit();
}
