using System.CommandLine;
using Radialis.Recordings;

namespace Radialis.Cli.Commands;

internal sealed class InspectCommand(Terminal terminal)
{
    private readonly Option<bool> _json = Options.Json();
    private readonly RecordingOptions _recording = new();

    public Command Create() =>
        CommandBuilder.Build(
            "inspect",
            "Show how a recording is understood: channels, roles, units, rate, length and gaps.",
            example: "night.edf",
            [_json, .. _recording.All],
            Run
        );

    private void Run(ParseResult parsed)
    {
        Inspection inspection = Inspection.Of(_recording.Files(parsed), _recording.Read(parsed));
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(inspection);
            return;
        }

        PrintChannels(inspection);
        terminal.PrintEach(inspection.Channels.Where(channel => channel.GapCount > 0).Select(DescribeGaps));
        PrintRemarks(inspection);
    }

    private void PrintChannels(Inspection inspection)
    {
        double startS = inspection.Channels.Select(channel => channel.StartS).DefaultIfEmpty().Min();
        terminal.Print($"{inspection.Files[0]}: {inspection.Format}, from {startS:0.###} s on its own clock.");
        terminal.PrintTable(
            ["No.", "Channel", "Role", "Unit", "Hz", "Length, s", "Range", "Gaps"],
            inspection.Channels.Select(Row)
        );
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

    private static string DescribeGaps(ChannelSummary channel)
    {
        IEnumerable<string> gaps = channel.FirstGaps.Select(gap => $"{gap.LengthS:0.###} s at {gap.StartS:0.###} s");
        string andMore = channel.GapCount > channel.FirstGaps.Count ? ", and more" : "";
        return $"{channel.Name} lacks {channel.MissingS:0.###} s: {string.Join(", ", gaps)}{andMore}.";
    }

    private void PrintRemarks(Inspection inspection)
    {
        if (inspection.OtherColumns.Count > 0)
        {
            terminal.Print($"Not signals, or empty: {string.Join(", ", inspection.OtherColumns)}.");
        }

        terminal.PrintEach(inspection.Notes);
        if (!inspection.Channels.Any(channel => channel.Role is ChannelRole.Ecg or ChannelRole.Ppg))
        {
            terminal.Print(
                "No channel is known as an ECG or PPG. Say which is which with --map, such as --map ecg=2,ppg=3."
            );
        }
    }
}
