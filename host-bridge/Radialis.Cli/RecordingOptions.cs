using System.CommandLine;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Cli;

/// <summary>The argument and options of a command that reads a recording.</summary>
internal sealed class RecordingOptions(bool required = true)
{
    private readonly Argument<string[]> _files = new("recording")
    {
        Description =
            "A WFDB header (.hea), an EDF, LabVIEW or CSV file, or a series of LabVIEW files or their folder.",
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

    public void AddTo(Command command)
    {
        command.Arguments.Add(_files);
        Array.ForEach<Option>([_map, _rate, _timeUnit, _polarity], command.Options.Add);
    }

    // An argument that takes several files would also take a mistyped option.
    public string[] Files(ParseResult given) =>
        (given.GetValue(_files) ?? []) is var files
        && files.FirstOrDefault(file => file.StartsWith("--", StringComparison.Ordinal)) is { } option
            ? throw new UsageException($"Unrecognized option '{option}'. See --help.")
            : files;

    public ReadOptions Read(ParseResult given) =>
        ReadOptionsText.Parse(name =>
            name switch
            {
                "map" => given.GetValue(_map) is [_, ..] entries ? string.Join(',', entries) : null,
                "rate" => given.GetValue(_rate),
                "time-unit" => given.GetValue(_timeUnit),
                _ => given.GetValue(_polarity),
            }
        );
}
