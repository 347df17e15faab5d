using System.CommandLine;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting.Pages;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal sealed class ReportCommand(Terminal terminal)
{
    private readonly Option<string?> _out = Options.File(
        "--out",
        "The report, a page that needs nothing else. It prints on two sheets, and one for each ECG strip."
    );
    private readonly RangeOptions _range = new("the last 24 hours stored");
    private readonly BasisOptions _basis = new();
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "report",
            "Write a report to hand to a doctor.",
            example: "--from 2030-01-25 --to today --out week.html",
            [_out, .. _range.All, .. _basis.All, _wearer, _store, _json],
            parsed => StoreRescue.Guard(terminal, parsed.GetValue(_store), () => Run(parsed))
        );

    private void Run(ParseResult parsed)
    {
        string? path = parsed.GetValue(_out);
        bool json = parsed.GetValue(_json);
        if (path is null && !json)
        {
            throw new UsageException("Name the report with --out, or ask for its figures with --json.");
        }

        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        UserFiles.KeepApart(path, database.Path);
        History history = History.Of(database, parsed.GetValue(_wearer), _basis.IsAsLogged(parsed));
        var report = new Report(database, history, _range.ReadOrLatest(parsed, history));
        if (path is not null)
        {
            WritePage(report, path);
        }

        string sentence = $"The report is in {path}. Open it in a browser, and print it from there.";
        terminal.Report(json, report.Figures(), sentence);
    }

    private static void WritePage(Report report, string path)
    {
        using var file = new OutputFile(path);
        file.Writer.Write(report.Page());
        file.Commit();
    }
}
