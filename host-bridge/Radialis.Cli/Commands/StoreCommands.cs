using System.CommandLine;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

/// <summary>Copying the store, and deleting from it.</summary>
internal static class StoreCommands
{
    public static Command Backup(Terminal terminal)
    {
        Option<string?> outPath = Options.File("--out", "The copy, which must be a new file.", required: true);
        Option<string?> store = Options.Store();
        Command command = Options.Command(
            "backup",
            "Copy the store, safely even during a sync. Any command opens the copy with --db.",
            "--out radialis-january.db",
            outPath,
            store
        );
        command.SetAction(given =>
        {
            using Database database = Options.OpenStore(given.GetValue(store), create: false);
            Store.Backup.Write(database, given.GetValue(outPath) ?? "");
            terminal.Print($"{database.Path} is copied to {given.GetValue(outPath)}.");
        });
        return command;
    }

    public static Command Delete(Terminal terminal)
    {
        var range = new RangeOptions("the wearer that --wearer names is deleted whole");
        Option<string?> wearer = Options.Wearer();
        var yes = new Option<bool>("--yes")
        {
            Description = "Do it. Without this, the command only says what would go.",
        };
        Option<string?> store = Options.Store();
        Command command = Options.Command(
            "delete",
            "Delete some days, or a wearer, from the store for good.",
            "--from 2030-01-30 --to 2030-01-31 --yes",
            [.. range.All, wearer, yes, store]
        );
        command.SetAction(given =>
        {
            if (!range.AreGiven(given) && given.GetValue(wearer) is null)
            {
                throw new UsageException("Say what to delete: days with --from and --to, or a wearer with --wearer.");
            }

            using Database database = Options.OpenStore(given.GetValue(store), create: false);
            History history = History.Of(database, given.GetValue(wearer));
            ZonedRange stretch = range.Read(given, history);
            string what = range.AreGiven(given)
                ? $"of {history.Wearer.Name} {stretch}, with the cuff readings and notes of that time"
                : $"and all else of {history.Wearer.Name}";
            if (!given.GetValue(yes))
            {
                throw new ExplainedException(
                    $"Nothing was deleted. Add --yes to delete {history.Minutes(stretch.Range).Sum(minute => (long)minute.Sums.Beats):N0} beats {what}. 'radialis backup' makes a copy first."
                );
            }

            long beats = range.AreGiven(given)
                ? new Eraser(database).Delete(history, stretch.Range)
                : new Eraser(database).Delete(history.Wearer);
            terminal.Print($"Deleted {beats:N0} beats {what}. The device keeps its own log until that is overwritten.");
        });
        return command;
    }
}
