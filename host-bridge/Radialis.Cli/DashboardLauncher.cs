using System.CommandLine;
using Radialis.Dashboard;
using Radialis.Validation.Replay;

namespace Radialis.Cli;

/// <summary>The <c>--port</c> option of a command that shows the dashboard, and the server that it starts.</summary>
internal sealed class DashboardLauncher(Terminal terminal)
{
    private const int UsualPort = 7254;
    private const int AnyFreePort = 0;

    public Option<double?> Port { get; } =
        Options.Number(
            "--port",
            "PORT",
            $"By default {UsualPort}, or any free one if that is taken; 0 takes any free one.",
            low: 0,
            high: ushort.MaxValue
        );

    /// <summary>Starts the dashboard, says where it is, and opens it for a person at a terminal.</summary>
    public DashboardServer Start(ParseResult parsed, string storePath, string? device, bool asLogged = false)
    {
        DashboardServer server = Listen(parsed.GetValue(Port), storePath, device, asLogged);
        terminal.Print($"Ctrl+C stops it. Open {server.Url}");
        if (server.UrlWithToken is { } withToken)
        {
            terminal.Print($"Other accounts on this computer are refused, unless you give them {withToken}");
        }
        else
        {
            terminal.Say(
                "This system cannot tell which account a connection belongs to, "
                    + "so other accounts on this computer can open the page while it runs."
            );
        }

        // The token stays out of the browser's command line, which other accounts can read.
        terminal.Browse(server.Url);
        return server;
    }

    private static DashboardServer Listen(double? port, string storePath, string? device, bool asLogged)
    {
        try
        {
            return new DashboardServer((int)(port ?? UsualPort), storePath, Replayer.RPeaksS, device, asLogged);
        }
        catch (PortTakenException) when (port is null)
        {
            return new DashboardServer(AnyFreePort, storePath, Replayer.RPeaksS, device, asLogged);
        }
    }
}
