using System.Globalization;
using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>Reads the options that say how to read a recording, from a command line or a form.</summary>
internal static class ReadOptionsText
{
    public static readonly string[] TimeUnits = ["s", "ms", "us", "ns", "min"];
    public static readonly string[] Polarities = ["auto", "up", "down"];

    /// <param name="text">Gives an option's text by its name without dashes, or null.</param>
    public static ReadOptions Parse(Func<string, string?> text)
    {
        var map = new Dictionary<ChannelRole, string>();
        string? timeColumn = null;
        foreach (string entry in text("map")?.Split(',') ?? [])
        {
            string[] sides = entry.Split('=', 2, StringSplitOptions.TrimEntries);
            if (sides is not [{ Length: > 0 } roleName, { Length: > 0 } channel])
            {
                throw BadMapEntry(entry);
            }

            if (roleName.Equals("time", StringComparison.OrdinalIgnoreCase))
            {
                timeColumn = channel;
            }
            else if (TryParseRole(roleName, out ChannelRole role))
            {
                map[role] = channel;
            }
            else
            {
                throw BadMapEntry(entry);
            }
        }

        return new ReadOptions
        {
            Map = map,
            TimeColumn = timeColumn,
            RateHz = ParseRateHz(text("rate")),
            TimeUnit = text("time-unit"),
            PpgPolarity = text("ppg-polarity") switch
            {
                "up" => Polarity.Up,
                "down" => Polarity.Down,
                _ => Polarity.Auto,
            },
        };
    }

    // Enum.TryParse takes numbers too. Digits and signs all come before the letters.
    private static bool TryParseRole(string name, out ChannelRole role) =>
        Enum.TryParse(name, ignoreCase: true, out role) && name[0] > '9';

    private static UsageException BadMapEntry(string entry)
    {
        string roles = string.Join(", ", Enum.GetNames<ChannelRole>()).ToLowerInvariant();
        return new UsageException($"--map takes ROLE=CHANNEL, not '{entry}'. The roles are: {roles}, time.");
    }

    private static double? ParseRateHz(string? text)
    {
        if (text is null)
        {
            return null;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double rateHz);
        if (isNumber && rateHz is >= Limits.LowestRateHz and <= Limits.HighestRateHz)
        {
            return rateHz;
        }

        throw new UsageException(
            $"--rate takes a number from {Limits.LowestRateHz} to {Limits.HighestRateHz}, not '{text}'."
        );
    }
}
