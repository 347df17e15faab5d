using System.CommandLine;
using System.Globalization;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Core;

namespace Radialis.Cli.Commands;

internal sealed class PairCommand(Terminal terminal)
{
    private const int PasskeyDigits = 6;

    private readonly Option<string?> _device = new("--device")
    {
        Description = "Which device. By default, the only one in range.",
        HelpName = "NAME|ADDRESS",
    };
    private readonly Option<string?> _passkey = new("--passkey")
    {
        Description = "The six digits the device shows over USB. By default, you are asked.",
        HelpName = "DIGITS",
    };

    public Command Create() =>
        CommandBuilder.Build(
            "pair",
            "Pair this computer with a device.",
            example: "--device Radialis-3F7A",
            [_device, _passkey],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string? wanted = parsed.GetValue(_device);
        if (wanted is not null && wanted.StartsWith(TcpTransport.Scheme, StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException(
                "A simulated device needs no pairing: use 'radialis sync' with the same --device."
            );
        }

        int? passkey = parsed.GetValue(_passkey) is { } text ? ParsePasskey(text) : null;
        using var connector = new DeviceConnector(terminal.Cancel);
        NearbyDevice device = connector.FindToPair(wanted);
        using ITransport transport = connector.Pair(device, passkey ?? AskPasskey(device));
        new DeviceClient(transport, TimeProvider.System, terminal.Cancel).Hello();
        terminal.Print(
            $"Paired with {device.Name} ({device.Address}). Run 'radialis sync' now, which also sets its clock."
        );
    }

    private int AskPasskey(NearbyDevice device)
    {
        string? line = terminal.Ask($"Type the passkey that {device.Name} shows on its USB serial port:");
        return ParsePasskey(line ?? "");
    }

    private static int ParsePasskey(string text)
    {
        string digits = string.Concat(text.Where(c => !char.IsWhiteSpace(c)));
        if (digits.Length != PasskeyDigits || !digits.All(char.IsAsciiDigit))
        {
            throw new UsageException("The passkey is six digits.");
        }

        return int.Parse(digits, CultureInfo.InvariantCulture);
    }
}
