using System.CommandLine;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Files;

namespace Radialis.Cli.Commands;

internal sealed class RestoreCommand(Terminal terminal)
{
    private readonly Argument<string> _backup = new("backup") { Description = "A file that 'radialis backup' made." };
    private readonly Option<bool> _yes = Options.Yes(otherwise: "whether the backup is sound, and what it holds");
    private readonly Option<string?> _store = Options.Store();

    public Command Create() =>
        CommandBuilder.Build(
            "restore",
            "Check a backup, and put it in the store's place. The old store is kept beside it.",
            example: "radialis-january.db --yes",
            [_backup, _yes, _store],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string backupPath = parsed.GetRequiredValue(_backup);
        string storePath = parsed.GetValue(_store) ?? Database.DefaultPath;
        if (backupPath.Length > 0 && UserFiles.AreSame(backupPath, storePath))
        {
            throw new ExplainedException(
                $"{backupPath} is the store itself. Name a backup, or another store with --db."
            );
        }

        using var restore = new Restore(backupPath, storePath, terminal.Progress("Upgrading a copy of the backup"));
        string contents = StoreRescue.Describe(restore.Contents);
        if (restore.ReplacesStore && !parsed.GetValue(_yes))
        {
            throw new ExplainedException(
                $"Nothing was restored. {backupPath} is sound, and holds {contents}. "
                    + $"Add --yes to put it in the place of {storePath}, which will be kept beside it."
            );
        }

        terminal.Cancel.ThrowIfCancellationRequested();
        UserFiles.SetStaleLogAside(terminal, storePath);
        string? asidePath = restore.Commit(DateTimeOffset.Now);
        terminal.Print($"{storePath} is restored from {backupPath}, and holds {contents}.");
        if (asidePath is not null)
        {
            terminal.Print($"The old store is kept as {asidePath}.");
        }

        terminal.Print(
            "Run 'radialis sync' to pull what the device has logged since. "
                + "Cuff readings and notes from after the backup must be entered again."
        );
    }
}
