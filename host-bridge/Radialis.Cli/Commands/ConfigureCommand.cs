using System.CommandLine;
using Radialis.Bridge;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Cli.Commands;

internal sealed class ConfigureCommand(Terminal terminal)
{
    private const int UnchangedArmCm = 0;

    private readonly Option<double?> _armCm = Options.Number(
        "--arm-cm",
        "CM",
        "From the shoulder to the wrist.",
        low: DeviceOptions.ShortestArmCm,
        high: DeviceOptions.LongestArmCm
    );
    private readonly Option<string?> _mode = new Option<string?>("--mode")
    {
        Description = "Interval measures for a minute and then sleeps, to save the battery.",
    }.AcceptOnlyFromAmong("continuous", "interval");
    private readonly Option<string?> _mounting = new Option<string?>("--mounting")
    {
        Description = "Which way round it is worn. 'radialis fit --orient' finds out.",
    }.AcceptOnlyFromAmong("usual", "reversed");
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "configure",
            "Show or change what a device knows of its wearer's arm, and its mode.",
            example: "--arm-cm 62 --mode interval",
            [_armCm, _mode, _mounting, _device, _json],
            Run
        );

    private void Run(ParseResult parsed)
    {
        DeviceOptions changes = ReadChanges(parsed);
        using var link = new DeviceLink(terminal, parsed.GetValue(_device));
        if (ChangesAnything(changes) && !link.Client.TryConfigure(changes))
        {
            throw new ExplainedException(
                $"{link.Client.Name} refused these settings. Update its firmware with 'radialis flash'."
            );
        }

        DeviceStatus status = DeviceStatus.Ask(link.Client);
        var figures = new
        {
            status.ArmLengthCm,
            status.Mode,
            status.Mounting,
        };
        terminal.Report(parsed.GetValue(_json), figures, Describe(status));
    }

    private DeviceOptions ReadChanges(ParseResult parsed)
    {
        string mode = parsed.GetValue(_mode) ?? nameof(MeasuringMode.Unchanged);
        string mounting = parsed.GetValue(_mounting) ?? nameof(Mounting.Unchanged);
        return new DeviceOptions
        {
            ArmLengthCm = (int)Math.Round(parsed.GetValue(_armCm) ?? UnchangedArmCm),
            Mode = Enum.Parse<MeasuringMode>(mode, ignoreCase: true),
            Mounting = Enum.Parse<Mounting>(mounting, ignoreCase: true),
        };
    }

    private static bool ChangesAnything(DeviceOptions changes) =>
        changes.ArmLengthCm != UnchangedArmCm
        || changes.Mode != MeasuringMode.Unchanged
        || changes.Mounting != Mounting.Unchanged;

    private static string Describe(DeviceStatus status)
    {
        string settings =
            $"{status.Name}: an arm of {status.ArmLengthCm} cm, "
            + $"{EnumText.Spell(status.Mounting)} mounting, {EnumText.Spell(status.Mode)} mode.";
        return status.Mode == MeasuringMode.Interval
            ? $"{settings} While it sleeps it cannot be reached: hold its button for a second to wake it."
            : settings;
    }
}
