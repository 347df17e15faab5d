using System.CommandLine;
using Radialis.Analysis.Oscillometry;
using Radialis.Cli.Commands.Calibrate;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Studies;
using Radialis.Validation.Replay;

namespace Radialis.Cli.Commands;

/// <summary>A bench analysis as a command, with an option for each of its settings.</summary>
internal sealed class StudyCommand(Terminal terminal, Study study)
{
    private readonly Dictionary<string, Option<string?>> _settings = study.Settings.ToDictionary(
        setting => setting.Name,
        ToOption
    );
    private readonly Option<string?> _out = Options.File("--out", "Also write a page of plots, as HTML.");
    private readonly Option<bool> _json = Options.Json();
    private readonly Option<bool> _calibrate = new("--calibrate")
    {
        Description = "Store the reading, as 'radialis calibrate' would.",
    };
    private readonly Option<bool> _offline = Options.Offline();
    private readonly Option<string?>[] _passedToCalibrate =
    [
        Options.At(),
        Options.Device(),
        Options.Wearer(),
        Options.Store(),
    ];
    private readonly RecordingOptions _recording = new();

    public Command Create()
    {
        Option[] calibrateOptions = study == CuffStudy.Study ? [_calibrate, _offline, .. _passedToCalibrate] : [];
        return CommandBuilder.Build(
            study.Name,
            study.Description,
            study.Example,
            [.. _settings.Values, _out, _json, .. calibrateOptions, .. _recording.All],
            Run
        );
    }

    private static Option<string?> ToOption(Setting setting)
    {
        var option = new Option<string?>($"--{setting.Name}") { Description = setting.Description };
        if (setting.Choices is { } choices)
        {
            option.AcceptOnlyFromAmong(choices);
        }
        else
        {
            option.HelpName = setting.Hint;
        }

        return option;
    }

    private void Run(ParseResult parsed)
    {
        StudyRequest request = ReadRequest(parsed);
        StudyResult result = study.Run(request);
        terminal.SayEach(request.Notes.Distinct());
        if (parsed.GetValue(_out) is { } path)
        {
            WritePage(path, request, result);
        }

        Print(result, parsed.GetValue(_json));
        if (result.Failure is { } failure)
        {
            throw new ExplainedException(failure);
        }

        if (result.Figures is CuffFigures reading && parsed.GetValue(_calibrate))
        {
            Calibrate(parsed, reading);
        }
    }

    private StudyRequest ReadRequest(ParseResult parsed) =>
        new(
            _recording.Files(parsed),
            _recording.Read(parsed),
            name => parsed.GetValue(_settings[name]),
            Replayer.RPeaksS
        );

    private void WritePage(string path, StudyRequest request, StudyResult result)
    {
        UserFiles.KeepApart(path, [.. request.PathsRead]);
        using var page = new OutputFile(path);
        page.Writer.Write(StudyPage.Saved(study, result, request.Notes));
        page.Commit();
    }

    private void Print(StudyResult result, bool json)
    {
        if (json)
        {
            terminal.PrintJson(result.Figures);
            return;
        }

        terminal.PrintEach(result.Lines);
        foreach (Table table in result.Tables)
        {
            terminal.Print($"\n{table.Title}");
            terminal.PrintTable(table.Headings, table.Rows);
        }
    }

    private void Calibrate(ParseResult parsed, CuffFigures reading)
    {
        if (reading.Quality == Verdict.Poor)
        {
            throw new ExplainedException(
                "A reading of poor quality is not stored as a calibration. Sit still, and measure again."
            );
        }

        // All that calibrate prints goes to standard error, so that standard output holds only the analysis.
        var messagesOnly = new Terminal(terminal.Error, terminal.Error, interactive: false, terminal.Cancel);
        Command calibrate = new CalibrateCommand(messagesOnly).Create();
        var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false };
        calibrate.Parse(CalibrateArguments(parsed, reading)).Invoke(configuration);
    }

    private List<string> CalibrateArguments(ParseResult parsed, CuffFigures reading)
    {
        List<string> arguments = [$"{reading.Sbp:F0}/{reading.Dbp:F0}"];
        if (parsed.GetValue(_offline))
        {
            arguments.Add(_offline.Name);
        }

        foreach (Option<string?> option in _passedToCalibrate)
        {
            if (parsed.GetValue(option) is { } value)
            {
                arguments.Add($"{option.Name}={value}");
            }
        }

        return arguments;
    }
}
