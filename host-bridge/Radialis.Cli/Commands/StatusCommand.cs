using System.CommandLine;
using Radialis.Bridge;

namespace Radialis.Cli.Commands;

internal sealed class StatusCommand(Terminal terminal)
{
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "status",
            "Show a device's sensors, rates, gaps, battery and log.",
            example: "",
            [_device, _json],
            Run
        );

    private void Run(ParseResult parsed)
    {
        using var link = new DeviceLink(terminal, parsed.GetValue(_device));
        DeviceStatus status = DeviceStatus.Ask(link.Client);
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(status);
        }
        else
        {
            terminal.PrintTable(["", ""], StatusText.Rows(status));
        }
    }
}
