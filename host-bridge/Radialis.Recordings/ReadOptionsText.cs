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
        string? time = null;
        foreach (string entry in text("map")?.Split(',') ?? [])
        {
            switch (entry.Split('=', 2, StringSplitOptions.TrimEntries))
            {
                case [string role, [_, ..] column] when role.Equals("time", StringComparison.OrdinalIgnoreCase):
                    time = column;
                    break;
                case [[> '9', ..] role, [_, ..] channel]
                    when Enum.TryParse(role, ignoreCase: true, out ChannelRole known):
                    map[known] = channel;
                    break;
                default:
                    throw new UsageException(
                        $"--map takes ROLE=CHANNEL, not '{entry}'. The roles are: {string.Join(", ", Enum.GetNames<ChannelRole>()).ToLowerInvariant()}, time."
                    );
            }
        }

        return new ReadOptions
        {
            Map = map,
            TimeColumn = time,
            RateHz =
                text("rate") is not { } rate ? null
                : double.TryParse(rate, NumberStyles.Float, CultureInfo.InvariantCulture, out double hz)
                && hz is >= Limits.LowestRateHz and <= Limits.HighestRateHz
                    ? hz
                : throw new UsageException(
                    $"--rate takes a number from {Limits.LowestRateHz} to {Limits.HighestRateHz}, not '{rate}'."
                ),
            TimeUnit = text("time-unit"),
            PpgPolarity = text("ppg-polarity") switch
            {
                "up" => Polarity.Up,
                "down" => Polarity.Down,
                _ => Polarity.Auto,
            },
        };
    }
}
