using System.CommandLine;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting;
using Radialis.Store;
using Radialis.Validation.Pages;
using Radialis.Validation.Scoring;
using Radialis.Validation.Scoring.Wrist;

namespace Radialis.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string?>("folder")
        {
            Description = "A folder of recordings, or of such folders. By default, ../shared/data.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var own = new Option<bool>("--own")
        {
            Description = "Score the stored cuff readings instead, each predicted before it is used.",
        };
        (Option<string?> store, Option<string?> wearer) = (
            Options.Store("The store, which implies --own."),
            Options.Wearer()
        );
        var records = new Option<bool>("--records") { Description = "Show beat scores for each record too." };
        var all = new Option<bool>("--all")
        {
            Description = "Show every model and statistic. JSON and the page always have them.",
        };
        Option<string?> page = Options.File("--out", "Also write an HTML page, with plots.");
        Option<bool> json = Options.Json();
        Command command = Options.Command(
            "validate",
            "Score the firmware on real recordings, or on your own cuff readings.",
            "../shared/data --out accuracy.html",
            own,
            store,
            wearer,
            records,
            all,
            page,
            json
        );
        command.Arguments.Add(folder);
        command.SetAction(given =>
        {
            bool fromStore =
                given.GetValue(own) || given.GetValue(store) is not null || given.GetValue(wearer) is not null;
            if (fromStore && given.GetValue(folder) is not null)
            {
                throw new UsageException("Give a folder of recordings, or --own, not both.");
            }

            using Database? database = fromStore ? Options.OpenStore(given.GetValue(store), create: false) : null;
            Options.KeepApart(given.GetValue(page), database?.Path);
            using OutputFile? file = given.GetValue(page) is { } path ? new OutputFile(path) : null;
            List<SetReport> sets = database is not null
                ? WearerValidation.Run(database, given.GetValue(wearer))
                : new FolderValidation(terminal.Progress("Validating"), terminal.Say).Run(
                    given.GetValue(folder) ?? Path.Combine("..", "shared", "data")
                );
            if (sets.Exists(set => set.Wrist?.Any(figure => figure.Name == "arm_class") == true))
            {
                // No recording has both a moving arm and a pulse.
                sets.Add(new SetReport("simulation", null, null, null, SimulatedArm.Score()));
            }

            if (file is not null)
            {
                ValidationPage.Write(file.Writer, sets);
                file.Commit();
            }

            if (given.GetValue(json))
            {
                terminal.PrintJson(new { Sets = sets, PriorCredit = PriorFile.Shipped.Credit });
                return;
            }

            IEnumerable<Table> pressure =
                given.GetValue(all) || fromStore
                    ? sets.SelectMany(ValidationTables.Models)
                    : [ValidationTables.Headline(sets)];
            foreach (
                Table table in ValidationTables
                    .Detection(sets, given.GetValue(records))
                    .Concat(pressure)
                    .Append(ValidationTables.Wrist(sets))
                    .Where(table => table.Rows.Count > 0)
            )
            {
                terminal.Print(table.Title);
                terminal.PrintTable(table.Headings, table.Rows);
                terminal.Print();
            }
        });
        return command;
    }
}
