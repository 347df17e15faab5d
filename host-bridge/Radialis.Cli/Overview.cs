using System.CommandLine;
using Radialis.Cli.Commands;
using Radialis.Cli.Commands.Calibrate;
using Radialis.Cli.Commands.People;
using Radialis.Cli.Commands.Replay;
using Radialis.Cli.Commands.Sync;
using Radialis.Reporting.Studies;

namespace Radialis.Cli;

/// <summary>
/// The list of commands. Showing it builds none of them, and running one builds only that one. A new command needs a
/// line in <see cref="Text"/> and a line in <see cref="Create"/>.
/// </summary>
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
          calibrate    Add, list, confirm or remove cuff readings
          standtest    The guided stand-up test
          alerts       List alerts, and set their limits
          note         Add, list or remove notes
          night        Correct a night's sleep times
          wearers      List or rename wearers, or hand the device over
          record       Save raw waveforms

        Look, print and take away:
          serve        The dashboard
          report       Two pages for a doctor, and any ECG strips
          export       CSV, FHIR, EDF+ or WFDB
          backup       Copy the store
          restore      Put a backup in its place
          delete       Delete some days, or a wearer

        Study signals:
          inspect      Show how a file is understood
          rhythm       Whether the rhythm is regular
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
            "demo" => new DemoCommand(terminal).Create(),
            "simulate" => new SimulateCommand(terminal).Create(),
            "replay" => new ReplayCommand(terminal).Create(),
            "flash" => new FlashCommand(terminal).Create(),
            "scan" => new ScanCommand(terminal).Create(),
            "pair" => new PairCommand(terminal).Create(),
            "status" => new StatusCommand(terminal).Create(),
            "configure" => new ConfigureCommand(terminal).Create(),
            "fit" => new FitCommand(terminal).Create(),
            "sync" => new SyncCommand(terminal).Create(),
            "calibrate" => new CalibrateCommand(terminal).Create(),
            "standtest" => new StandTestCommand(terminal).Create(),
            "alerts" => new AlertsCommand(terminal).Create(),
            "note" => new NoteCommand(terminal).Create(),
            "night" => new NightCommand(terminal).Create(),
            "record" => new RecordCommand(terminal).Create(),
            "serve" => new ServeCommand(terminal).Create(),
            "report" => new ReportCommand(terminal).Create(),
            "export" => new ExportCommand(terminal).Create(),
            "backup" => new BackupCommand(terminal).Create(),
            "restore" => new RestoreCommand(terminal).Create(),
            "wearers" => new WearersCommand(terminal).Create(),
            "delete" => new DeleteCommand(terminal).Create(),
            "inspect" => new InspectCommand(terminal).Create(),
            "rhythm" => new RhythmCommand(terminal).Create(),
            "validate" => new ValidateCommand(terminal).Create(),
            "learn-prior" => new LearnPriorCommand(terminal).Create(),
            _ => CreateStudy(name, terminal),
        };

    private static Command? CreateStudy(string name, Terminal terminal)
    {
        Study? study = Array.Find(Study.All, candidate => candidate.Name == name);
        return study is null ? null : new StudyCommand(terminal, study).Create();
    }
}
