using System.CommandLine;
using Radialis.Bridge.Export;
using Radialis.Bridge.Store;
using Radialis.Recordings;
using Radialis.Simulator;

namespace Radialis.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string?> store = Options.Store();
        Option<string> format = new Option<string>("--format") { Description = "The kind of file.", DefaultValueFactory = _ => "csv" }.AcceptOnlyFromAmong("csv");
        Option<string?> outPath = Options.File("--out", "Where to write. By default, standard output.");
        var device = new Option<string?>("--device") { Description = "Only this device's beats.", HelpName = "NAME" };
        var wearer = new Option<string?>("--wearer") { Description = "Only this wearer's beats.", HelpName = "NAME" };
        var again = new Option<bool>("--re-estimate") { Description = "Estimate pressure again from all the cuff readings stored now, and add what the device said." };
        Command command = Options.Command("export", "Write the stored beats to a file.", "--format csv --out beats.csv", store, format, outPath, device, wearer, again);
        command.SetAction(given =>
        {
            using Database database = Options.OpenStore(given.GetValue(store), create: false);
            string? path = given.GetValue(outPath);
            Options.KeepApart(path, database.Path);
            using OutputFile? file = path is null ? null : new OutputFile(path);
            long beats = StoreExport.WriteCsv(
                database, file?.Writer ?? terminal.Out, given.GetValue(device), given.GetValue(wearer), terminal.Progress("Exporting"), given.GetValue(again) ? new StoreReestimator(database) : null);
            file?.Commit();
            terminal.Out.Flush();
            terminal.Say($"{beats:N0} beats exported.");
        });
        return command;
    }
}
