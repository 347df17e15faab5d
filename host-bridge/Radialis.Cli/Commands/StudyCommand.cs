using System.CommandLine;
using Radialis.Analysis.Oscillometry;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Studies;
using Radialis.Validation.Replay;

namespace Radialis.Cli.Commands;

/// <summary>A bench analysis as a command, with an option for each of its settings.</summary>
internal sealed class StudyCommand(Terminal terminal, Study study)
{
    private readonly RecordingOptions _recording = new();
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
    private readonly Option<string?>[] _passedOn = [Options.At(), Options.Device(), Options.Wearer(), Options.Store()];

    public static Command Create(Terminal terminal, Study study)
    {
        var it = new StudyCommand(terminal, study);
        Option[] calibrating = study == CuffStudy.Study ? [it._calibrate, it._offline, .. it._passedOn] : [];
        Command command = Options.Command(
            study.Name,
            study.Description,
            study.Example,
            [.. it._settings.Values, it._out, it._json, .. calibrating]
        );
        it._recording.AddTo(command);
        command.SetAction(it.Run);
        return command;
    }

    private static Option<string?> ToOption(Setting setting) =>
        setting.Choices is { } choices
            ? new Option<string?>($"--{setting.Name}") { Description = setting.Description }.AcceptOnlyFromAmong(
                choices
            )
            : new Option<string?>($"--{setting.Name}") { Description = setting.Description, HelpName = setting.Hint };

    private void Run(ParseResult given)
    {
        var request = new StudyRequest(
            _recording.Files(given),
            _recording.Read(given),
            name => given.GetValue(_settings[name]),
            Replayer.RPeaksS
        );
        StudyResult result = study.Run(request);
        request.Notes.Distinct().ToList().ForEach(terminal.Say);
        if (given.GetValue(_out) is { } path)
        {
            Options.KeepApart(path, [.. request.PathsRead]);
            using var page = new OutputFile(path);
            page.Writer.Write(StudyPage.Saved(study, result, request.Notes));
            page.Commit();
        }

        if (given.GetValue(_json))
        {
            terminal.PrintJson(result.Figures);
        }
        else
        {
            result.Lines.ToList().ForEach(terminal.Print);
            foreach (Reporting.Table table in result.Tables)
            {
                terminal.Print($"\n{table.Title}");
                terminal.PrintTable(table.Headings, table.Rows);
            }
        }

        if (result.Failure is { } failure)
        {
            throw new ExplainedException(failure);
        }

        if (result.Figures is CuffFigures reading && given.GetValue(_calibrate))
        {
            Calibrate(given, reading);
        }
    }

    private void Calibrate(ParseResult given, CuffFigures reading)
    {
        string[] args =
            reading.Quality == Verdict.Poor
                ? throw new ExplainedException(
                    "A reading of poor quality is not stored as a calibration. Sit still, and measure again."
                )
                :
                [
                    $"{reading.Sbp:F0}/{reading.Dbp:F0}",
                    .. given.GetValue(_offline) ? [_offline.Name] : (string[])[],
                    .. _passedOn.SelectMany(option =>
                        given.GetValue(option) is { } value ? [$"{option.Name}={value}"] : (string[])[]
                    ),
                ];

        // Its words are messages here, so that standard output holds only the analysis.
        CalibrateCommand
            .Create(new Terminal(terminal.Error, terminal.Error, interactive: false, terminal.Cancel))
            .Parse(args)
            .Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    }
}
