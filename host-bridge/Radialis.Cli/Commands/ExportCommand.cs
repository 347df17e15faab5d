using System.CommandLine;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Recordings.Writing;
using Radialis.Reporting.Export;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal sealed class ExportCommand(Terminal terminal)
{
    private const double FhirMinutes = 15;

    private readonly Option<string> _format = new Option<string>("--format")
    {
        Description = "From the store, csv or fhir; from a recording, edf or wfdb.",
        DefaultValueFactory = _ => "csv",
    }.AcceptOnlyFromAmong("csv", "fhir", "edf", "wfdb");

    private readonly Option<string?> _out = Options.File("--out", "Where to write. By default, standard output.");
    private readonly Option<double?> _every = Options.Number(
        "--every",
        "MINUTES",
        $"Write means over intervals this long, not beats. For fhir it is {FhirMinutes} by default.",
        1,
        1440
    );
    private readonly RangeOptions _range = new("all that is stored");
    private readonly Option<string?> _device = new("--device")
    {
        Description = "Only this device's beats.",
        HelpName = "NAME",
    };
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<bool> _again = new("--re-estimate")
    {
        Description =
            "Estimate each beat's pressure again from all the cuff readings stored now, and add what the device said.",
    };
    private readonly Option<string?> _store = Options.Store();
    private readonly RecordingOptions _recording = new(required: false);

    public static Command Create(Terminal terminal)
    {
        var it = new ExportCommand(terminal);
        Command command = Options.Command(
            "export",
            "Write the stored beats or their means to a file, or a raw recording in another format.",
            "--format fhir --from yesterday --to today --out days.json",
            [it._format, it._out, it._every, .. it._range.All, it._device, it._wearer, it._again, it._store]
        );
        it._recording.AddTo(command);
        command.SetAction(it.Run);
        return command;
    }

    private void Run(ParseResult given)
    {
        (string format, string? path, string[] files) = (
            given.GetRequiredValue(_format),
            given.GetValue(_out),
            _recording.Files(given)
        );
        double? minutes = given.GetValue(_every) ?? (format == "fhir" ? FhirMinutes : null);
        bool ofBeats = given.GetValue(_again) || given.GetValue(_device) is not null;
        if (format is "edf" or "wfdb" || files.Length > 0)
        {
            Convert(
                given,
                files,
                format,
                format is "edf" or "wfdb"
                && files.Length > 0
                && path is not null
                && minutes is null
                && !ofBeats
                && !_range.AreGiven(given)
                    ? path
                    : throw new UsageException(
                        "The store holds beats, not waveforms, and a recording is converted whole. Make one with 'radialis record', and then run 'radialis export raw.csv --format edf --out raw.edf'."
                    )
            );
            return;
        }

        if (minutes is not null && (ofBeats || minutes % 1 != 0))
        {
            throw new UsageException(
                ofBeats ? "--device and --re-estimate are for beats, not for means." : "--every takes whole minutes."
            );
        }

        using Database database = Options.OpenStore(given.GetValue(_store), create: false);
        Options.KeepApart(path, database.Path);
        using OutputFile? file = path is null ? null : new OutputFile(path);
        TextWriter writer = file?.Writer ?? terminal.Out;
        string done = minutes is { } every
            ? WriteMeans(given, database, writer, format, 60 * every)
            : WriteBeats(given, database, writer);
        file?.Commit();
        terminal.Out.Flush();
        terminal.Say($"{done} exported.");
    }

    private string WriteBeats(ParseResult given, Database database, TextWriter writer)
    {
        var choice = new BeatChoice(
            given.GetValue(_device),
            given.GetValue(_wearer),
            _range.AreGiven(given) ? history => _range.Read(given, history) : null
        );
        return $"{StoreExport.WriteCsv(database, writer, choice, terminal.Progress("Exporting"), given.GetValue(_again) ? new StoreReestimator(database) : null):N0} beats";
    }

    private string WriteMeans(ParseResult given, Database database, TextWriter writer, string format, double intervalS)
    {
        History history = History.Of(database, given.GetValue(_wearer));
        ZonedRange stretch = _range.Read(given, history);
        if (history.UndatedHours > 0)
        {
            terminal.Say(
                $"Up to {history.UndatedHours} hours cannot be dated, and are left out. An export of all the beats has them."
            );
        }

        return format == "fhir"
            ? $"{new FhirBundle(history).Write(writer, stretch, intervalS):N0} observations"
            : $"{MeansCsv.Write(writer, history, stretch, intervalS):N0} intervals";
    }

    private void Convert(ParseResult given, string[] files, string format, string path)
    {
        using Recording recording = Recording.Open(files, _recording.Read(given));
        string[] paths = format == "edf" ? [path] : WfdbWriter.PathsOf(path);
        Array.ForEach(paths, one => Options.KeepApart(one, [.. recording.Paths, .. files]));
        var framed = new FramedRecording(recording);
        Action<FramedRecording, string, Action<double>> write = format == "edf" ? EdfWriter.Write : WfdbWriter.Write;
        write(framed, path, terminal.Progress("Exporting"));
        Array.ForEach(framed.Notes, terminal.Say);
        terminal.Say($"{framed.Channels.Length} channels exported to {string.Join(" and ", paths)}.");
    }
}
