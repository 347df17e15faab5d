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

internal sealed class ValidateCommand(Terminal terminal)
{
    private readonly Argument<string?> _folder = new("folder")
    {
        Description = "A folder of recordings, or of such folders. By default, ../shared/data.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> _ownReadings = new("--own")
    {
        Description = "Score the stored cuff readings instead, each predicted before it is used.",
    };
    private readonly Option<string?> _store = Options.Store("The store, which implies --own.");
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<bool> _records = new("--records") { Description = "Show beat scores for each record too." };
    private readonly Option<bool> _allModels = new("--all")
    {
        Description = "Show every model and statistic. JSON and the page always have them.",
    };
    private readonly Option<string?> _repair = new("--monitor-repair")
    {
        Description = "How much of a monitor's PPG delay to take out: full (the default), constant or none.",
        HelpName = "HOW",
    };
    private readonly Option<string?> _out = Options.File("--out", "Also write an HTML page, with plots.");
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "validate",
            "Score the firmware on real recordings, or on your own cuff readings.",
            example: "../shared/data --out accuracy.html",
            [_folder, _ownReadings, _store, _wearer, _records, _allModels, _repair, _out, _json],
            Run
        );

    private void Run(ParseResult parsed)
    {
        bool fromStore = ScoresStore(parsed);
        if (fromStore && parsed.GetValue(_folder) is not null)
        {
            throw new UsageException("Give a folder of recordings, or --own, not both.");
        }

        using Database? database = fromStore
            ? UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false)
            : null;
        UserFiles.KeepApart(parsed.GetValue(_out), database?.Path);
        using OutputFile? page = UserFiles.OptionalOutput(parsed.GetValue(_out));

        List<SetReport> sets = database is null
            ? ScoreFolder(parsed)
            : WearerValidation.Run(database, parsed.GetValue(_wearer));
        AddSimulatedArm(sets);
        if (page is not null)
        {
            ValidationPage.Write(page.Writer, sets);
            page.Commit();
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(new { Sets = sets, PriorCredit = PriorFile.Shipped.Credit });
        }
        else
        {
            PrintTables(parsed, sets);
        }
    }

    private bool ScoresStore(ParseResult parsed) =>
        parsed.GetValue(_ownReadings) || parsed.GetValue(_store) is not null || parsed.GetValue(_wearer) is not null;

    private List<SetReport> ScoreFolder(ParseResult parsed)
    {
        string folder = parsed.GetValue(_folder) ?? Path.Combine("..", "shared", "data");
        MonitorRepair repair = ParseRepair(parsed.GetValue(_repair));
        return new FolderValidation(terminal.Progress("Validating"), terminal.Say) { Repair = repair }.Run(folder);
    }

    private static MonitorRepair ParseRepair(string? text) =>
        text switch
        {
            null or "full" => MonitorRepair.Full,
            "constant" => MonitorRepair.Constant,
            "none" => MonitorRepair.None,
            _ => throw new UsageException($"--monitor-repair takes full, constant or none, not '{text}'."),
        };

    /// <summary>No recording has both a moving arm and a pulse, so a simulation joins the arm's scores.</summary>
    private static void AddSimulatedArm(List<SetReport> sets)
    {
        bool scoresArm = sets.SelectMany(set => set.Wrist ?? []).Any(figure => figure.Name == "arm_class");
        if (scoresArm)
        {
            sets.Add(new SetReport("simulation", RPeaks: null, Feet: null, Pressure: null, SimulatedArm.Score()));
        }
    }

    private void PrintTables(ParseResult parsed, List<SetReport> sets)
    {
        bool showsEveryModel = parsed.GetValue(_allModels) || ScoresStore(parsed);
        IEnumerable<Table> pressure = showsEveryModel
            ? sets.SelectMany(ValidationTables.Models)
            : [ValidationTables.Headline(sets)];
        IEnumerable<Table> detection = ValidationTables.Detection(sets, parsed.GetValue(_records));
        IEnumerable<Table> tables =
        [
            .. detection,
            .. pressure,
            FallTable.Of(sets),
            HindsightTable.Of(sets),
            ValidationTables.Wrist(sets),
        ];
        foreach (Table table in tables.Where(table => table.Rows.Count > 0))
        {
            terminal.Print(table.Title);
            terminal.PrintTable(table.Headings, table.Rows);
            terminal.Print();
        }
    }
}
