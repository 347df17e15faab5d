using System.CommandLine;
using System.Net;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Validation.Demo;

namespace Radialis.Cli.Commands;

internal sealed class SimulateCommand(Terminal terminal)
{
    private const double UsualWornHours = 1;

    private readonly Option<string> _listen = new("--listen")
    {
        Description = "Where to listen. Port 0 takes any free one.",
        HelpName = "127.0.0.1:PORT",
        Required = true,
    };
    private readonly Option<double?> _wornHours = Options.Number(
        "--worn-hours",
        "H",
        $"How long it has already been worn. By default, {UsualWornHours}.",
        low: 0,
        high: 14 * 24
    );
    private readonly Option<long> _seed = new("--seed")
    {
        Description = "Decides the device, its wearer and the log.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<bool> _frozen = new("--frozen") { Description = "Log nothing further." };
    private readonly Option<double?> _linkKbps = Options.Number(
        "--link-kbps",
        "K",
        "Limit the link's speed, in kilobits a second.",
        low: 1,
        high: 1e6
    );

    public Command Create() =>
        CommandBuilder.Build(
            "simulate",
            "Be a device, on a simulated wearer, until stopped.",
            example: "--listen 127.0.0.1:7700 --worn-hours 24",
            [_listen, _wornHours, _seed, _frozen, _linkKbps],
            Run
        );

    private void Run(ParseResult parsed)
    {
        IPEndPoint endPoint = ReadEndPoint(parsed);
        long seed = parsed.GetValue(_seed);
        SimulatedWearer wearer = SimulatedWearer.Living(seed);
        using var server = new DeviceServer(endPoint, new SimulatedDevice(wearer, DemoDay.Hardware(seed)));

        double wornHours = parsed.GetValue(_wornHours) ?? UsualWornHours;
        server.Wear(wearer, wornHours, parsed.GetValue(_frozen), terminal.Progress("Wearing"));
        server.Device.Radio.Kbps = parsed.GetValue(_linkKbps);

        terminal.Print(
            $"Simulated {server.Device.Radio.Name} with {server.Device.Firmware.Store.Log.NextSeq} records "
                + $"is listening on {TcpTransport.Scheme}{server.EndPoint}"
        );
        server.Serve(terminal.Cancel);
    }

    private IPEndPoint ReadEndPoint(ParseResult parsed) =>
        TcpTransport.ParseLoopback(parsed.GetRequiredValue(_listen))
        ?? throw new UsageException(
            "--listen takes 127.0.0.1:PORT. The link has no pairing, so it is offered to this computer only."
        );
}
