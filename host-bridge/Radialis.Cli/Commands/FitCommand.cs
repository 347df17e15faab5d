using System.CommandLine;
using Radialis.Bridge;
using Radialis.Bridge.Guidance;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Cli.Commands;

internal static class FitCommand
{
    private const int HangS = 5;
    private const int GoodSeconds = 5;

    public static Command Create(Terminal terminal)
    {
        Option<string?> device = Options.Device();
        var orient = new Option<bool>("--orient")
        {
            Description = "Let the arm hang, so that the device learns which way round it is worn.",
        };
        Option<double?> seconds = Options.Number(
            "--seconds",
            "S",
            "Stop after this long. By default, once the fit has been good for 5 s.",
            1,
            3600
        );
        Option<bool> json = Options.Json();
        Command command = Options.Command(
            "fit",
            "Place the force dome: see its angle, pulse and quality live, and what to adjust.",
            "--orient",
            device,
            orient,
            seconds,
            json
        );
        command.SetAction(given =>
        {
            using var link = new DeviceLink(terminal, given.GetValue(device));
            if (given.GetValue(orient))
            {
                Orient(terminal, link.Client, given.GetValue(json));
            }
            else
            {
                Watch(terminal, link.Client, given.GetValue(seconds), given.GetValue(json));
            }
        });
        return command;
    }

    private static void Orient(Terminal terminal, DeviceClient client, bool json)
    {
        terminal.Say($"Let the arm hang straight down, and keep it still for {HangS} s.");
        client.Listen(TimeSpan.FromSeconds(HangS));
        Mounting mounting = client.TryConfigure(new DeviceOptions { Mounting = Mounting.FromHangingArm })
            ? DeviceStatus.Ask(client).Mounting
            : throw new ExplainedException(
                "The arm was not hanging still, or the motion sensor is not running. Nothing was changed: see 'radialis status', and try again."
            );
        terminal.Report(
            json,
            new { Mounting = mounting },
            $"The device is worn {(mounting == Mounting.Reversed ? "the other way round" : "the usual way round")}, and will remember it."
        );
    }

    private static void Watch(Terminal terminal, DeviceClient client, double? seconds, bool json)
    {
        DomeFit? fit = null;
        try
        {
            for (int elapsed = 0, good = 0; seconds is null ? good < GoodSeconds : elapsed < seconds; elapsed++)
            {
                DeviceStatus status = DeviceStatus.Ask(client);
                fit = status.Dome
                    ?? (
                        status.Force == SensorHealth.Starting
                            ? null
                            : throw new ExplainedException(
                                "The force sensor is not running, so there is nothing to place. Run 'radialis status' to see why."
                            )
                    );
                good = fit?.IsGood == true ? good + 1 : 0;
                Action<string> show = json ? terminal.Say : terminal.Print;
                show(
                    fit is null
                        ? "The force sensor is starting."
                        : $"Angle {fit.AngleDeg, 3:F0}°  pressed {fit.HoldDownMt, 3:F0} mT  pulse {fit.AmplitudeMicrotesla, 4:F0} µT  quality {fit.Quality, 3}  {fit.Advice}"
                );
                client.Listen(TimeSpan.FromSeconds(1));
            }
        }
        catch (OperationCanceledException)
        {
            // The wearer has seen enough.
        }

        if (json)
        {
            terminal.PrintJson(fit);
        }
    }
}
