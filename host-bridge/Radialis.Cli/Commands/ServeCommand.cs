using System.CommandLine;
using Radialis.Dashboard;
using Radialis.Store;
using Radialis.Validation.Replay;

namespace Radialis.Cli.Commands;

internal static class ServeCommand
{
    private const int UsualPort = 7254;

    public static Option<double?> Port() =>
        Options.Number(
            "--port",
            "PORT",
            $"By default {UsualPort}, or any free one if that is taken; 0 takes any free one.",
            0,
            ushort.MaxValue
        );

    public static Command Create(Terminal terminal)
    {
        (Option<double?> port, Option<string?> store, Option<string?> device) = (
            Port(),
            Options.Store(),
            Options.Device()
        );
        Command command = Options.Command(
            "serve",
            "Show the dashboard in this computer's browser: days, trends, live traces, calibration and the device.",
            "--port 8080",
            port,
            store,
            device
        );
        command.SetAction(given =>
        {
            using DashboardServer server = Start(
                terminal,
                given.GetValue(port),
                given.GetValue(store) ?? Database.DefaultPath,
                given.GetValue(device)
            );
            terminal.Cancel.WaitHandle.WaitOne();
        });
        return command;
    }

    /// <summary>Starts the dashboard, says where it is, and opens it for a person at a terminal.</summary>
    public static DashboardServer Start(Terminal terminal, double? port, string store, string? device)
    {
        DashboardServer server;
        try
        {
            server = new DashboardServer((int)(port ?? UsualPort), store, Replayer.RPeaksS, device);
        }
        catch (PortTakenException) when (port is null)
        {
            server = new DashboardServer(0, store, Replayer.RPeaksS, device);
        }

        terminal.Print($"Ctrl+C stops it. Open {server.Url}");
        terminal.Browse(server.Url);
        return server;
    }
}
