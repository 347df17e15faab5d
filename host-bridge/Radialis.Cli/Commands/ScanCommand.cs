using System.CommandLine;
using Radialis.Bridge.Bluetooth;
using Radialis.Reporting;

namespace Radialis.Cli.Commands;

internal sealed class ScanCommand(Terminal terminal)
{
    private const double UsualSeconds = 5;

    private readonly Option<double?> _seconds = Options.Number(
        "--seconds",
        "S",
        $"How long to listen. By default, {UsualSeconds}.",
        low: 1,
        high: 120
    );
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build("scan", "List the devices in range.", example: "", [_seconds, _json], Run);

    private void Run(ParseResult parsed)
    {
        using var connector = new DeviceConnector(terminal.Cancel);
        List<ScannedDevice> devices = Scan(connector, TimeSpan.FromSeconds(parsed.GetValue(_seconds) ?? UsualSeconds));
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(new { Devices = devices });
        }
        else if (devices.Count == 0)
        {
            terminal.Say(
                "No Radialis device is in range. Check that its LED blinks, and that nothing else is connected to it."
            );
        }
        else
        {
            terminal.PrintTable(["Name", "Address", "Signal, dBm", "Paired"], devices.Select(Row));
        }
    }

    /// <returns>The strongest signal first.</returns>
    private static List<ScannedDevice> Scan(DeviceConnector connector, TimeSpan duration)
    {
        HashSet<string> pairedAddresses = [.. Pairings.Default.All().Select(pairing => pairing.Address)];
        return connector
            .Scan(duration)
            .OrderByDescending(device => device.RssiDbm)
            .Select(device => new ScannedDevice(
                device.Name,
                device.Address,
                device.RssiDbm,
                Paired: pairedAddresses.Contains(device.Address)
            ))
            .ToList();
    }

    private static string[] Row(ScannedDevice device) =>
        [device.Name, device.Address, Table.Figure(device.RssiDbm, 0), device.Paired ? "yes" : "no"];

    /// <summary>A device as <c>--json</c> prints it.</summary>
    private sealed record ScannedDevice(string Name, string Address, int? RssiDbm, bool Paired);
}
