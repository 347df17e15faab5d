using System.CommandLine;
using Radialis.Dashboard;

namespace Radialis.Cli.Commands;

internal static class ServeCommand
{
    private const int UsualPort = 7254;

    public static Command Create(Terminal terminal)
    {
        Option<double?> port = Options.Number("--port", "PORT", $"By default, {UsualPort}; 0 takes any free one.", 0, ushort.MaxValue);
        Command command = Options.Command("serve", "Offer the pulse, cuff and transit analyses in this computer's browser.", "--port 8080", port);
        command.SetAction(given =>
        {
            using var server = new DashboardServer((int)(given.GetValue(port) ?? UsualPort));
            terminal.Print($"Ctrl+C stops it. Open {server.Url}");
            terminal.Out.Flush();
            terminal.Cancel.WaitHandle.WaitOne();
        });
        return command;
    }
}
