namespace Radialis.Recordings;

/// <summary>The units that files give, and the one each role is read in.</summary>
internal static class Units
{
    private const double PascalsPerMmHg = 133.322387415;
    private const double StandardGravity = 9.80665;

    // Each unit as so many of a base unit. Those with the same base can be turned into each other.
    private static readonly Dictionary<string, (string Base, double Size)> ByKey = new()
    {
        ["v"] = ("V", 1),
        ["volt"] = ("V", 1),
        ["volts"] = ("V", 1),
        ["mv"] = ("V", 1e-3),
        ["uv"] = ("V", 1e-6),
        ["pa"] = ("Pa", 1),
        ["hpa"] = ("Pa", 100),
        ["mbar"] = ("Pa", 100),
        ["kpa"] = ("Pa", 1000),
        ["mmhg"] = ("Pa", PascalsPerMmHg),
        ["g"] = ("g", 1),
        ["mg"] = ("g", 1e-3),
        ["ms2"] = ("g", 1 / StandardGravity),
        ["mss"] = ("g", 1 / StandardGravity),
        ["dps"] = ("dps", 1),
        ["degs"] = ("dps", 1),
        ["rads"] = ("dps", 180 / Math.PI),
        ["n"] = ("N", 1),
        ["mn"] = ("N", 1e-3),
    };

    /// <summary>Empty for those whose size does not matter.</summary>
    public static string Of(ChannelRole role) =>
        role switch
        {
            ChannelRole.Ecg => "mV",
            ChannelRole.Abp or ChannelRole.Cuff => "mmHg",
            ChannelRole.Fx or ChannelRole.Fy or ChannelRole.Fz => "N",
            ChannelRole.Ax or ChannelRole.Ay or ChannelRole.Az => "g",
            ChannelRole.Gx or ChannelRole.Gy or ChannelRole.Gz => "dps",
            ChannelRole.Pressure => "Pa",
            _ => "",
        };

    /// <returns>Null when one cannot be turned into the other.</returns>
    public static double? Factor(string from, string to)
    {
        string fromKey = Key(from);
        string toKey = Key(to);
        if (fromKey == toKey)
        {
            return 1;
        }

        if (!ByKey.TryGetValue(fromKey, out var fromUnit) || !ByKey.TryGetValue(toKey, out var toUnit))
        {
            return null;
        }

        return fromUnit.Base == toUnit.Base ? fromUnit.Size / toUnit.Size : null;
    }

    /// <summary>Spells the degree sign as deg, and both the micro sign and the Greek mu as u.</summary>
    public static string SpellSymbols(string text) =>
        text.Replace("\u00b0", "deg", StringComparison.Ordinal).Replace('\u00b5', 'u').Replace('\u03bc', 'u');

    // The raised 2 of m/s² counts as a digit.
    private static string Key(string unit) => ChannelNames.Key(SpellSymbols(unit).Replace('\u00b2', '2'));
}
