using System.CommandLine;
using Radialis.Recordings;

namespace Radialis.Cli.Commands;

internal sealed class InspectCommand(Terminal terminal)
{
    private readonly RecordingOptions _recording = new();
    private readonly Option<bool> _json = Options.Json();

    public static Command Create(Terminal terminal)
    {
        var inspect = new InspectCommand(terminal);
        Command command = Options.Command(
            "inspect",
            "Show how a recording is understood: channels, roles, units, rate, length and gaps.",
            "night.edf",
            inspect._json
        );
        inspect._recording.AddTo(command);
        command.SetAction(inspect.Run);
        return command;
    }

    private static string[] Row(ChannelSummary channel) =>
        [
            $"{channel.Number}",
            channel.Name,
            channel.Role?.ToString().ToLowerInvariant() ?? "-",
            channel.FileUnit == channel.Unit ? channel.Unit : $"{channel.Unit}, from {channel.FileUnit}",
            $"{channel.RateHz:0.###}",
            $"{channel.LengthS:0.###}",
            channel.Lowest is null ? "no samples" : $"{channel.Lowest:G6} to {channel.Highest:G6}",
            $"{channel.GapCount}",
        ];

    private void Run(ParseResult given)
    {
        Inspection found = Inspection.Of(_recording.Files(given), _recording.Read(given));
        if (given.GetValue(_json))
        {
            terminal.PrintJson(found);
            return;
        }

        terminal.Print(
            $"{found.Files[0]}: {found.Format}, from {found.Channels.Select(channel => channel.StartS).DefaultIfEmpty().Min():0.###} s on its own clock."
        );
        terminal.PrintTable(
            ["No.", "Channel", "Role", "Unit", "Hz", "Length, s", "Range", "Gaps"],
            found.Channels.Select(Row)
        );
        foreach (ChannelSummary channel in found.Channels.Where(channel => channel.GapCount > 0))
        {
            string gaps = string.Join(
                ", ",
                channel.FirstGaps.Select(gap => $"{gap.LengthS:0.###} s at {gap.StartS:0.###} s")
            );
            terminal.Print(
                $"{channel.Name} lacks {channel.MissingS:0.###} s: {gaps}{(channel.GapCount > channel.FirstGaps.Count ? ", and more" : "")}."
            );
        }

        if (found.OtherColumns.Count > 0)
        {
            terminal.Print($"Not signals, or empty: {string.Join(", ", found.OtherColumns)}.");
        }

        found.Notes.ToList().ForEach(terminal.Print);
        if (!found.Channels.Any(channel => channel.Role is ChannelRole.Ecg or ChannelRole.Ppg))
        {
            terminal.Print(
                "No channel is known as an ECG or PPG. Say which is which with --map, such as --map ecg=2,ppg=3."
            );
        }
    }
}
