using System.CommandLine;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting.Pages;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string?> outPath = Options.File(
            "--out",
            "The report, a page that needs nothing else and prints on two sheets."
        );
        var range = new RangeOptions("the last 24 hours stored");
        (Option<string?> wearer, Option<string?> store, Option<bool> json) = (
            Options.Wearer(),
            Options.Store(),
            Options.Json()
        );
        Command command = Options.Command(
            "report",
            "Write a report to hand to a doctor.",
            "--from 2030-01-25 --to today --out week.html",
            [outPath, .. range.All, wearer, store, json]
        );
        command.SetAction(given =>
        {
            string? path = given.GetValue(outPath);
            if (path is null && !given.GetValue(json))
            {
                throw new UsageException("Name the report with --out, or ask for its figures with --json.");
            }

            using Database database = Options.OpenStore(given.GetValue(store), create: false);
            Options.KeepApart(path, database.Path);
            History history = History.Of(database, given.GetValue(wearer));
            var report = new Report(database, history, range.ReadOrLatest(given, history));
            if (path is not null)
            {
                using var file = new OutputFile(path);
                file.Writer.Write(report.Page());
                file.Commit();
            }

            terminal.Report(
                given.GetValue(json),
                report.Figures(),
                $"The report is in {path}. Open it in a browser, and print it from there."
            );
        });
        return command;
    }
}
