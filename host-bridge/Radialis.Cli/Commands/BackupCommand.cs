using System.CommandLine;
using Radialis.Store;

namespace Radialis.Cli.Commands;

internal sealed class BackupCommand(Terminal terminal)
{
    private readonly Option<string?> _out = Options.File(
        "--out",
        "The copy, which must be a new file.",
        required: true
    );
    private readonly Option<string?> _store = Options.Store();

    public Command Create() =>
        CommandBuilder.Build(
            "backup",
            "Copy the store, safely even during a sync. Any command opens the copy with --db.",
            example: "--out radialis-january.db",
            [_out, _store],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string copyPath = parsed.GetValue(_out) ?? "";
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        Backup.Write(database, copyPath);
        terminal.Print($"{database.Path} is copied to {copyPath}.");
    }
}
