using System.CommandLine;
using Radialis.Recordings;

namespace Radialis.Cli;

/// <summary>The argument and options of a command that reads a recording.</summary>
internal sealed class RecordingOptions
{
    private readonly Argument<string[]> _files = new("recording")
    {
        Description = "A WFDB header (.hea), an EDF, LabVIEW or CSV file, or a series of LabVIEW files or their folder.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> _map = new("--map") { Description = "Which channel is which, by name or number from 1: ecg=V5,ppg=3,time=1.", HelpName = "ROLE=CHANNEL" };
    private readonly Option<double?> _rate = Options.Number("--rate", "HZ", "The sample rate of a CSV file with no time column.", Limits.LowestRateHz, Limits.HighestRateHz);
    private readonly Option<string?> _timeUnit = new Option<string?>("--time-unit") { Description = "The unit of a CSV file's time column." }.AcceptOnlyFromAmong("s", "ms", "us", "ns", "min");
    private readonly Option<string?> _polarity = new Option<string?>("--ppg-polarity") { Description = "Which way the PPG's pulses point. By default, auto." }.AcceptOnlyFromAmong("auto", "up", "down");

    public void AddTo(Command command)
    {
        command.Arguments.Add(_files);
        Array.ForEach<Option>([_map, _rate, _timeUnit, _polarity], command.Options.Add);
    }

    // An argument that takes several files would also take a mistyped option.
    public string[] Files(ParseResult given) => given.GetRequiredValue(_files) is var files && files.FirstOrDefault(file => file.StartsWith("--", StringComparison.Ordinal)) is { } option
        ? throw new UsageException($"Unrecognized option '{option}'. See --help.")
        : files;

    public ReadOptions Read(ParseResult given)
    {
        var map = new Dictionary<ChannelRole, string>();
        string? time = null;
        foreach (string entry in (given.GetValue(_map) ?? []).SelectMany(text => text.Split(',')))
        {
            switch (entry.Split('=', 2, StringSplitOptions.TrimEntries))
            {
                case [string role, [_, ..] column] when role.Equals("time", StringComparison.OrdinalIgnoreCase):
                    time = column;
                    break;
                case [[> '9', ..] role, [_, ..] channel] when Enum.TryParse(role, ignoreCase: true, out ChannelRole known):
                    map[known] = channel;
                    break;
                default:
                    throw new UsageException($"--map takes ROLE=CHANNEL, not '{entry}'. The roles are: {string.Join(", ", Enum.GetNames<ChannelRole>()).ToLowerInvariant()}, time.");
            }
        }

        return new ReadOptions
        {
            Map = map,
            TimeColumn = time,
            RateHz = given.GetValue(_rate),
            TimeUnit = given.GetValue(_timeUnit),
            PpgPolarity = Enum.Parse<Polarity>(given.GetValue(_polarity) ?? "auto", ignoreCase: true),
        };
    }
}
