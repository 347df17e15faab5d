using System.CommandLine;
using Radialis.Bridge;
using Radialis.Bridge.Guidance;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Cli.Commands;

internal sealed class FitCommand(Terminal terminal)
{
    private const int HangS = 5;
    private const int GoodForS = 5;

    private readonly Option<string?> _device = Options.Device();
    private readonly Option<bool> _orient = new("--orient")
    {
        Description = "Let the arm hang, so that the device learns which way round it is worn.",
    };
    private readonly Option<double?> _seconds = Options.Number(
        "--seconds",
        "S",
        $"Stop after this long. By default, once the fit has been good for {GoodForS} s.",
        low: 1,
        high: 3600
    );
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "fit",
            "Place the force dome: see its angle, pulse and quality live, and what to adjust.",
            example: "--orient",
            [_device, _orient, _seconds, _json],
            Run
        );

    private void Run(ParseResult parsed)
    {
        using var link = new DeviceLink(terminal, parsed.GetValue(_device));
        if (parsed.GetValue(_orient))
        {
            Orient(link.Client, parsed.GetValue(_json));
        }
        else
        {
            Watch(link.Client, parsed.GetValue(_seconds), parsed.GetValue(_json));
        }
    }

    private void Orient(DeviceClient client, bool json)
    {
        terminal.Say($"Let the arm hang straight down, and keep it still for {HangS} s.");
        client.Listen(TimeSpan.FromSeconds(HangS));
        if (!client.TryConfigure(new DeviceOptions { Mounting = Mounting.FromHangingArm }))
        {
            throw new ExplainedException(
                "The arm was not hanging still, or the motion sensor is not running. "
                    + "Nothing was changed: see 'radialis status', and try again."
            );
        }

        Mounting mounting = DeviceStatus.Ask(client).Mounting;
        string wayRound = mounting == Mounting.Reversed ? "the other way round" : "the usual way round";
        terminal.Report(json, new { Mounting = mounting }, $"The device is worn {wayRound}, and will remember it.");
    }

    /// <summary>Shows the fit each second, until the time is up or, with no time given, until it stays good.</summary>
    private void Watch(DeviceClient client, double? seconds, bool json)
    {
        // With --json, standard output holds only the last fit.
        Action<string> show = json ? terminal.Say : terminal.Print;
        DomeFit? fit = null;
        int elapsedS = 0;
        int goodS = 0;
        try
        {
            while (seconds is null ? goodS < GoodForS : elapsedS < seconds)
            {
                fit = AskFit(client);
                goodS = fit is { IsGood: true } ? goodS + 1 : 0;
                show(fit is null ? "The force sensor is starting." : Describe(fit));
                client.Listen(TimeSpan.FromSeconds(1));
                elapsedS++;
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

    /// <returns>Null while the force sensor is starting.</returns>
    private static DomeFit? AskFit(DeviceClient client)
    {
        DeviceStatus status = DeviceStatus.Ask(client);
        if (status.Dome is null && status.Force != SensorHealth.Starting)
        {
            throw new ExplainedException(
                "The force sensor is not running, so there is nothing to place. Run 'radialis status' to see why."
            );
        }

        return status.Dome;
    }

    private static string Describe(DomeFit fit)
    {
        string angle = $"{fit.AngleDeg:F0}".PadLeft(3);
        string holdDown = $"{fit.HoldDownMt:F0}".PadLeft(3);
        string pulse = $"{fit.AmplitudeMicrotesla:F0}".PadLeft(4);
        string quality = $"{fit.Quality}".PadLeft(3);
        return $"Angle {angle}°  pressed {holdDown} mT  pulse {pulse} µT  quality {quality}  {fit.Advice}";
    }
}
