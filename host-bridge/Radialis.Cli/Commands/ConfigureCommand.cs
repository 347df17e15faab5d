using System.CommandLine;
using Radialis.Bridge;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Cli.Commands;

internal static class ConfigureCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<double?> arm = Options.Number(
            "--arm-cm",
            "CM",
            "From the shoulder to the wrist.",
            DeviceOptions.ShortestArmCm,
            DeviceOptions.LongestArmCm
        );
        Option<string?> mode = new Option<string?>("--mode")
        {
            Description = "Interval measures for a minute and then sleeps, to save the battery.",
        }.AcceptOnlyFromAmong("continuous", "interval");
        Option<string?> mounting = new Option<string?>("--mounting")
        {
            Description = "Which way round it is worn. 'radialis fit --orient' finds out.",
        }.AcceptOnlyFromAmong("usual", "reversed");
        (Option<string?> device, Option<bool> json) = (Options.Device(), Options.Json());
        Command command = Options.Command(
            "configure",
            "Show or change what a device knows of its wearer's arm, and its mode.",
            "--arm-cm 62 --mode interval",
            arm,
            mode,
            mounting,
            device,
            json
        );
        command.SetAction(given =>
        {
            var options = new DeviceOptions
            {
                ArmLengthCm = (int)Math.Round(given.GetValue(arm) ?? 0),
                Mode = Enum.Parse<MeasuringMode>(
                    given.GetValue(mode) ?? nameof(MeasuringMode.Unchanged),
                    ignoreCase: true
                ),
                Mounting = Enum.Parse<Mounting>(
                    given.GetValue(mounting) ?? nameof(Mounting.Unchanged),
                    ignoreCase: true
                ),
            };
            using var link = new DeviceLink(terminal, given.GetValue(device));
            if (
                options is not { ArmLengthCm: 0, Mode: MeasuringMode.Unchanged, Mounting: Mounting.Unchanged }
                && !link.Client.TryConfigure(options)
            )
            {
                throw new ExplainedException(
                    $"{link.Client.Name} refused these settings. Update its firmware with 'radialis flash'."
                );
            }

            DeviceStatus status = DeviceStatus.Ask(link.Client);
            terminal.Report(
                given.GetValue(json),
                new
                {
                    status.ArmLengthCm,
                    status.Mode,
                    status.Mounting,
                },
                $"{status.Name}: an arm of {status.ArmLengthCm} cm, {EnumText.Spell(status.Mounting)} mounting, {EnumText.Spell(status.Mode)} mode."
                    + (
                        status.Mode == MeasuringMode.Interval
                            ? " While it sleeps it cannot be reached: hold its button for a second to wake it."
                            : ""
                    )
            );
        });
        return command;
    }
}
