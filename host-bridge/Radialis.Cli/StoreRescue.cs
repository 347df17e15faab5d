using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Files;
using Radialis.Store.Ownership;

namespace Radialis.Cli;

/// <summary>Saves what can be read of a damaged store, and says what that was.</summary>
internal static class StoreRescue
{
    /// <summary>
    /// Runs a job that only reads the store. If that proves damaged, it is salvaged, and the job fails.
    /// </summary>
    public static void Guard(Terminal terminal, string? storePath, Action read)
    {
        try
        {
            read();
        }
        catch (StoreException damage) when (damage.Fault == StoreFault.Damaged)
        {
            throw new ExplainedException(
                TrySave(terminal, storePath ?? Database.DefaultPath) ?? damage.Message,
                damage
            );
        }
    }

    /// <returns>What was saved, and how to go on.</returns>
    public static string Save(Terminal terminal, string storePath, string rescuedPath)
    {
        Salvaged salvaged = Salvage.Write(storePath, rescuedPath, terminal.Progress("Saving what can be read"));
        string losses =
            salvaged.DamagedTables.Count == 0
                ? "Nothing was lost."
                : $"Parts of these tables are lost: {string.Join(", ", salvaged.DamagedTables).Replace('_', ' ')}.";
        return $"What could be read is saved in {rescuedPath}: {Describe(salvaged.Wearers)}. {losses} "
            + HowToGoOn(storePath, rescuedPath);
    }

    public static string Describe(List<WearerTotals> wearers) =>
        string.Join("; ", wearers.Select(totals => $"{totals} of {totals.Wearer.Name}").DefaultIfEmpty("no wearer"));

    private static string HowToGoOn(string storePath, string rescuedPath) =>
        "Use that with --db, or put it or a backup in the store's place: "
        + $"'radialis restore {ShellText.Quote(rescuedPath)} --db {ShellText.Quote(storePath)} --yes'.";

    /// <returns>Null if there is no room or no right to write beside the store.</returns>
    private static string? TrySave(Terminal terminal, string storePath)
    {
        // The store's time is in the name, so that the same store is not saved again and again.
        DateTime changedAt = File.GetLastWriteTime(storePath);
        string rescuedPath = $"{Path.ChangeExtension(storePath, null)}-rescued-{changedAt:yyyy-MM-dd-HHmmss}.db";
        if (File.Exists(rescuedPath))
        {
            return $"{storePath} is damaged. What could be read is saved in {rescuedPath}. "
                + HowToGoOn(storePath, rescuedPath);
        }

        try
        {
            return $"{storePath} is damaged. {Save(terminal, storePath, rescuedPath)}";
        }
        catch (Exception error) when (error is StoreException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
