using System.CommandLine;
using Radialis.Store;
using Radialis.Store.Files;

namespace Radialis.Cli.Commands;

internal sealed class BackupCommand(Terminal terminal)
{
    private readonly Option<string?> _out = Options.File(
        "--out",
        "The copy, which must be a new file.",
        required: true
    );
    private readonly Option<bool> _salvage = new("--salvage")
    {
        Description = "Copy what can be read of a damaged store, and say what is lost.",
    };
    private readonly Option<string?> _store = Options.Store();

    public Command Create() =>
        CommandBuilder.Build(
            "backup",
            "Copy the store, safely even during a sync. 'radialis restore' puts the copy back.",
            example: "--out radialis-january.db",
            [_out, _salvage, _store],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string copyPath = parsed.GetValue(_out) ?? "";
        if (parsed.GetValue(_salvage))
        {
            string storePath = parsed.GetValue(_store) ?? Database.DefaultPath;
            UserFiles.SetStaleLogAside(terminal, storePath);
            terminal.Print(StoreRescue.Save(terminal, storePath, copyPath));
            return;
        }

        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        Backup.Write(database, copyPath);
        terminal.Print($"{database.Path} is copied to {copyPath}.");
    }
}
