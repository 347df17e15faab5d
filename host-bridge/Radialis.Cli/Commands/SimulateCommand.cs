using System.CommandLine;
using System.Net;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Validation.Demo;

namespace Radialis.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var listen = new Option<string>("--listen")
        {
            Description = "Where to listen. Port 0 takes any free one.",
            HelpName = "127.0.0.1:PORT",
            Required = true,
        };
        Option<double?> hours = Options.Number(
            "--worn-hours",
            "H",
            "How long it has already been worn. By default, 1.",
            0,
            14 * 24
        );
        var seed = new Option<long>("--seed")
        {
            Description = "Decides the device, its wearer and the log.",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var frozen = new Option<bool>("--frozen") { Description = "Log nothing further." };
        Option<double?> kbps = Options.Number(
            "--link-kbps",
            "K",
            "Limit the link's speed, in kilobits a second.",
            1,
            1e6
        );
        Command command = Options.Command(
            "simulate",
            "Be a device, on a simulated wearer, until stopped.",
            "--listen 127.0.0.1:7700 --worn-hours 24",
            listen,
            hours,
            seed,
            frozen,
            kbps
        );
        command.SetAction(given =>
        {
            IPEndPoint endPoint = TcpTransport.ParseLoopback(given.GetRequiredValue(listen))
                ?? throw new UsageException(
                    "--listen takes 127.0.0.1:PORT. The link has no pairing, so it is offered to this computer only."
                );
            SimulatedWearer wearer = SimulatedWearer.Living(given.GetValue(seed));
            using var server = new DeviceServer(
                endPoint,
                new SimulatedDevice(wearer, DemoDay.Hardware(given.GetValue(seed)))
            );
            server.Wear(wearer, given.GetValue(hours) ?? 1, given.GetValue(frozen), terminal.Progress("Wearing"));
            server.Device.Radio.Kbps = given.GetValue(kbps);
            terminal.Print(
                $"Simulated {server.Device.Radio.Name} with {server.Device.Firmware.Store.Log.NextSeq} records is listening on {TcpTransport.Scheme}{server.EndPoint}"
            );
            server.Serve(terminal.Cancel);
        });
        return command;
    }
}
