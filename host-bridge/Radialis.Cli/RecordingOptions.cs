using System.CommandLine;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Cli;

/// <summary>The argument and options of a command that reads a recording.</summary>
internal sealed class RecordingOptions(bool required = true, string? description = null)
{
    private readonly Argument<string[]> _files = new("recording")
    {
        Description = description
            ?? "A WFDB header (.hea), an EDF, LabVIEW or CSV file, or a series of LabVIEW files or their folder.",
        Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> _map = new("--map")
    {
        Description = "Which channel is which, by name or number from 1: ecg=V5,ppg=3,time=1.",
        HelpName = "ROLE=CHANNEL",
    };
    private readonly Option<string?> _rate = new("--rate")
    {
        Description = "The sample rate of a CSV file with no time column.",
        HelpName = "HZ",
    };
    private readonly Option<string?> _timeUnit = new Option<string?>("--time-unit")
    {
        Description = "The unit of a CSV file's time column.",
    }.AcceptOnlyFromAmong(ReadOptionsText.TimeUnits);
    private readonly Option<string?> _polarity = new Option<string?>("--ppg-polarity")
    {
        Description = "Which way the PPG's pulses point. By default, auto.",
    }.AcceptOnlyFromAmong(ReadOptionsText.Polarities);

    public Symbol[] All => [_files, _map, _rate, _timeUnit, _polarity];

    public string[] Files(ParseResult parsed)
    {
        string[] files = parsed.GetValue(_files) ?? [];

        // An argument that takes several files would also take a mistyped option.
        string? mistyped = Array.Find(files, file => file.StartsWith("--", StringComparison.Ordinal));
        if (mistyped is not null)
        {
            throw new UsageException($"Unrecognized option '{mistyped}'. See --help.");
        }

        return files;
    }

    public ReadOptions Read(ParseResult parsed) => ReadOptionsText.Parse(name => TextOf(name, parsed));

    private string? TextOf(string optionName, ParseResult parsed) =>
        optionName switch
        {
            "map" => MapText(parsed),
            "rate" => parsed.GetValue(_rate),
            "time-unit" => parsed.GetValue(_timeUnit),
            _ => parsed.GetValue(_polarity),
        };

    private string? MapText(ParseResult parsed)
    {
        string[] entries = parsed.GetValue(_map) ?? [];
        return entries.Length == 0 ? null : string.Join(',', entries);
    }
}
