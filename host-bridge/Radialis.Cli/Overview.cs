using System.CommandLine;
using Radialis.Cli.Commands;
using Radialis.Reporting.Studies;

namespace Radialis.Cli;

/// <summary>The list of commands. Showing it builds none of them, and running one builds only that.</summary>
internal static class Overview
{
    public const string Text = """
        Radialis, an open cuffless blood-pressure wearable.

        Usage: radialis COMMAND [options]
        Example: radialis demo

        With no hardware:
          demo         A simulated day, through the real firmware, in the dashboard
          simulate     Be a device, on a simulated wearer
          replay       Play a recording through the firmware

        Set up a device:
          flash        Put the firmware on a board
          scan         List the devices in range
          pair         Pair with one
          status       Its sensors, battery and log
          configure    The arm's length, and the measuring mode
          fit          Place the force dome

        Wear it:
          sync         Pull its log
          calibrate    Add, list or remove cuff readings
          standtest    The guided stand-up test
          alerts       List alerts, and set their limits
          note         Add, list or remove notes
          night        Correct a night's sleep times
          record       Save raw waveforms

        Look, print and take away:
          serve        The dashboard
          report       Two pages for a doctor
          export       CSV, FHIR, EDF+ or WFDB
          backup       Copy the store
          delete       Delete some days, or a wearer

        Study signals:
          inspect      Show how a file is understood
          pulse        The shape of a pulse
          cuff         Pressure from a cuff's trace
          transit      Transit time between two sites
          validate     The accuracy tables
          learn-prior  Learn the population's slopes

        'radialis COMMAND --help' has a command's options and an example, and 'radialis --version' the version.
        """;

    /// <returns>Null when there is no such command.</returns>
    public static Command? Create(string name, Terminal terminal) =>
        name switch
        {
            "demo" => DemoCommand.Create(terminal),
            "simulate" => SimulateCommand.Create(terminal),
            "replay" => ReplayCommand.Create(terminal),
            "flash" => FlashCommand.Create(terminal),
            "scan" => PairingCommands.Scan(terminal),
            "pair" => PairingCommands.Pair(terminal),
            "status" => StatusCommand.Create(terminal),
            "configure" => ConfigureCommand.Create(terminal),
            "fit" => FitCommand.Create(terminal),
            "sync" => SyncCommand.Create(terminal),
            "calibrate" => CalibrateCommand.Create(terminal),
            "standtest" => StandTestCommand.Create(terminal),
            "alerts" => AlertsCommand.Create(terminal),
            "note" => DiaryCommands.Note(terminal),
            "night" => DiaryCommands.Night(terminal),
            "record" => RecordCommand.Create(terminal),
            "serve" => ServeCommand.Create(terminal),
            "report" => ReportCommand.Create(terminal),
            "export" => ExportCommand.Create(terminal),
            "backup" => StoreCommands.Backup(terminal),
            "delete" => StoreCommands.Delete(terminal),
            "inspect" => InspectCommand.Create(terminal),
            "validate" => ValidateCommand.Create(terminal),
            "learn-prior" => LearnPriorCommand.Create(terminal),
            _ => Array.Find(Study.All, study => study.Name == name) is { } study
                ? StudyCommand.Create(terminal, study)
                : null,
        };
}
