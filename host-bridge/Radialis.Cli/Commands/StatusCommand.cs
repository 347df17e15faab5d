using System.CommandLine;
using Radialis.Bridge;

namespace Radialis.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string?> device = Options.Device();
        Option<bool> json = Options.Json();
        Command command = Options.Command(
            "status",
            "Show a device's sensors, rates, gaps, battery and log.",
            "",
            device,
            json
        );
        command.SetAction(given =>
        {
            using var link = new DeviceLink(terminal, given.GetValue(device));
            DeviceStatus status = DeviceStatus.Ask(link.Client);
            if (given.GetValue(json))
            {
                terminal.PrintJson(status);
            }
            else
            {
                terminal.PrintTable(["", ""], StatusText.Rows(status));
            }
        });
        return command;
    }
}
