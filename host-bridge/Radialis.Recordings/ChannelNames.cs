using System.Text.RegularExpressions;

namespace Radialis.Recordings;

/// <summary>The names that channels and columns usually go by.</summary>
internal static partial class ChannelNames
{
    // In order of preference: lead II has the tallest R wave in most people.
    private static readonly Dictionary<ChannelRole, string[]> UsualNames = new()
    {
        [ChannelRole.Ecg] =
        [
            "ecg",
            "ii",
            "mlii",
            "leadii",
            "ecgii",
            "ekg",
            "ecg1",
            "i",
            "mli",
            "iii",
            "mliii",
            "v5",
            "v",
            "v4",
            "v6",
            "v3",
            "v2",
            "v1",
            "mcl",
            "mcl1",
            "avf",
            "avl",
            "avr",
        ],
        [ChannelRole.Ppg] = ["ppg", "pleth", "plethysmogram", "ppg1", "pleth1", "bvp", "ir"],
        [ChannelRole.Abp] = ["abp", "art", "arterial", "ibp"],
        [ChannelRole.Fx] = ["fx", "forcex"],
        [ChannelRole.Fy] = ["fy", "forcey"],
        [ChannelRole.Fz] = ["fz", "force", "forcez"],
        [ChannelRole.Ax] = ["ax", "accx", "accelx", "accelerationx", "accelerometerx"],
        [ChannelRole.Ay] = ["ay", "accy", "accely", "accelerationy", "accelerometery"],
        [ChannelRole.Az] = ["az", "accz", "accelz", "accelerationz", "accelerometerz"],
        [ChannelRole.Gx] = ["gx", "gyrx", "gyrox", "gyroscopex"],
        [ChannelRole.Gy] = ["gy", "gyry", "gyroy", "gyroscopey"],
        [ChannelRole.Gz] = ["gz", "gyrz", "gyroz", "gyroscopez"],
        [ChannelRole.Pressure] = ["baro", "barometer", "airpressure", "barometricpressure", "pressure"],
        [ChannelRole.Cuff] = ["cuff", "cuffpressure", "nibpcuff"],
        [ChannelRole.Pulse] = ["radial", "pulsewave", "tonometer", "tonometry"],
        [ChannelRole.Chest] = ["chest", "sternum", "proximal"],
        [ChannelRole.Neck] = ["neck", "carotid", "distal"],
    };

    /// <summary>How good a name is for a role: 0 is best, and −1 no match.</summary>
    public static int Rank(ChannelRole role, string name)
    {
        string[] words = SplitUnit(name).Name.Split(' ', 2, StringSplitOptions.TrimEntries);
        int rank = Array.IndexOf(UsualNames[role], Key(string.Concat(words)));

        // EDF puts the type of signal first, as in "ECG V5".
        if (rank < 0 && words.Length == 2 && IsSignalType(role, words[0]))
        {
            return Array.IndexOf(UsualNames[role], Key(words[1]));
        }

        return rank;
    }

    public static bool IsKnown(string name) => UsualNames.Keys.Any(role => Rank(role, name) >= 0);

    public static string Examples(ChannelRole role) =>
        string.Join(", ", UsualNames[role].Take(3).Select(name => name.ToUpperInvariant()));

    /// <summary>A name without its case, spacing, quotes and punctuation.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The <see cref="Key"/> of a heading's name: <c>ecg</c> for <c>ECG (mV)</c>.</summary>
    public static string KeyWithoutUnit(string heading) => Key(SplitUnit(heading).Name);

    /// <summary>Splits <c>ECG (mV)</c>, <c>ECG [mV]</c> and <c>ecg_mv</c>.</summary>
    public static (string Name, string Unit) SplitUnit(string heading)
    {
        Match match = NameWithUnit().Match(heading.Trim().Trim('\''));
        return match.Success ? (match.Groups["name"].Value, match.Groups["unit"].Value.Trim()) : (heading, "");
    }

    private static bool IsSignalType(ChannelRole role, string word) =>
        role switch
        {
            ChannelRole.Ecg => Key(word) is "ecg" or "ekg" or "lead",
            ChannelRole.Ppg => Key(word) is "ppg" or "pleth",
            _ => false,
        };

    [GeneratedRegex(
        """
            # Any unit, in round, square or full-width brackets.
            ^ (?<name> .+? ) \s* [(\[\uFF08] (?<unit> [^)\]]* ) [)\]\uFF09] $
            |
            # A usual unit, after a dash, an underscore or a space.
            ^ (?<name> .+? ) [-_ ]+
            (?<unit>
                s | sec | seconds | ms | us     # time
                | mv | uv                       # voltage
                | mmhg | kpa | hpa | pa         # pressure
                | g | mg | ms2                  # acceleration
                | n                             # force
                | dps | rads                    # rate of turn
            ) $
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.NonBacktracking
    )]
    private static partial Regex NameWithUnit();
}
