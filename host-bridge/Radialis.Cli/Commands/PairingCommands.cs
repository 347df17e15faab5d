using System.CommandLine;
using System.Globalization;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Reporting;

namespace Radialis.Cli.Commands;

internal static class PairingCommands
{
    public static Command Scan(Terminal terminal)
    {
        Option<double?> seconds = Options.Number("--seconds", "S", "How long to listen. By default, 5.", 1, 120);
        Option<bool> json = Options.Json();
        Command command = Options.Command("scan", "List the devices in range.", "", seconds, json);
        command.SetAction(given =>
        {
            using var connector = new DeviceConnector(terminal.Cancel);
            HashSet<string> paired = [.. Pairings.Default.All().Select(pairing => pairing.Address)];
            var devices = connector
                .Scan(TimeSpan.FromSeconds(given.GetValue(seconds) ?? 5))
                .Select(device => new
                {
                    device.Name,
                    device.Address,
                    device.RssiDbm,
                    Paired = paired.Contains(device.Address),
                })
                .OrderByDescending(device => device.RssiDbm)
                .ToList();
            if (given.GetValue(json))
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
                terminal.PrintTable(
                    ["Name", "Address", "Signal, dBm", "Paired"],
                    devices.Select(device =>
                        new[]
                        {
                            device.Name,
                            device.Address,
                            Table.Figure(device.RssiDbm, 0),
                            device.Paired ? "yes" : "no",
                        }
                    )
                );
            }
        });
        return command;
    }

    public static Command Pair(Terminal terminal)
    {
        var device = new Option<string?>("--device")
        {
            Description = "Which device. By default, the only one in range.",
            HelpName = "NAME|ADDRESS",
        };
        var passkey = new Option<string?>("--passkey")
        {
            Description = "The six digits the device shows over USB. By default, you are asked.",
            HelpName = "DIGITS",
        };
        Command command = Options.Command(
            "pair",
            "Pair this computer with a device.",
            "--device Radialis-3F7A",
            device,
            passkey
        );
        command.SetAction(given =>
        {
            if (given.GetValue(device)?.StartsWith(TcpTransport.Scheme, StringComparison.OrdinalIgnoreCase) == true)
            {
                throw new UsageException(
                    "A simulated device needs no pairing: use 'radialis sync' with the same --device."
                );
            }

            int? known = given.GetValue(passkey) is { } digits ? ParsePasskey(digits) : null;
            using var connector = new DeviceConnector(terminal.Cancel);
            NearbyDevice found = connector.FindToPair(given.GetValue(device));
            using ITransport link = connector.Pair(found, known ?? AskPasskey(terminal, found));
            new DeviceClient(link, TimeProvider.System, terminal.Cancel).Hello();
            terminal.Print(
                $"Paired with {found.Name} ({found.Address}). Run 'radialis sync' now, which also sets its clock."
            );
        });
        return command;
    }

    private static int AskPasskey(Terminal terminal, NearbyDevice device)
    {
        terminal.Say($"Type the passkey that {device.Name} shows on its USB serial port:");
        return ParsePasskey(Task.Run(terminal.In.ReadLine).WaitAsync(terminal.Cancel).GetAwaiter().GetResult() ?? "");
    }

    private static int ParsePasskey(string text) =>
        string.Concat(text.Where(c => !char.IsWhiteSpace(c))) is { Length: 6 } digits && digits.All(char.IsAsciiDigit)
            ? int.Parse(digits, CultureInfo.InvariantCulture)
            : throw new UsageException("The passkey is six digits.");
}
