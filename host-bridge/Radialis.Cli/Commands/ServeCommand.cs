using System.CommandLine;
using Radialis.Dashboard;
using Radialis.Store;

namespace Radialis.Cli.Commands;

internal sealed class ServeCommand(Terminal terminal)
{
    private readonly DashboardLauncher _dashboard = new(terminal);
    private readonly BasisOptions _basis = new();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<string?> _device = Options.Device();

    public Command Create() =>
        CommandBuilder.Build(
            "serve",
            "Show the dashboard in this computer's browser: days, trends, live traces, calibration and the device.",
            example: "--port 8080",
            [_dashboard.Port, _store, _device, .. _basis.All],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string storePath = parsed.GetValue(_store) ?? Database.DefaultPath;
        bool asLogged = _basis.IsAsLogged(parsed);

        // An older store is upgraded here, where its progress can be shown.
        if (File.Exists(storePath))
        {
            UserFiles.OpenStore(terminal, storePath, create: false).Dispose();
        }

        using DashboardServer server = _dashboard.Start(parsed, storePath, parsed.GetValue(_device), asLogged);
        terminal.Cancel.WaitHandle.WaitOne();
    }
}
