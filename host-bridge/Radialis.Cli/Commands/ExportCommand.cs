using System.CommandLine;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Recordings.Writing;
using Radialis.Reporting.Export;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal sealed class ExportCommand(Terminal terminal)
{
    private const double UsualFhirMinutes = 15;

    private readonly Option<string> _format = new Option<string>("--format")
    {
        Description = "From the store, csv or fhir; from a recording, edf or wfdb.",
        DefaultValueFactory = _ => "csv",
    }.AcceptOnlyFromAmong("csv", "fhir", "edf", "wfdb");
    private readonly Option<string?> _out = Options.File("--out", "Where to write. By default, standard output.");
    private readonly Option<double?> _every = Options.Number(
        "--every",
        "MINUTES",
        $"Write means over intervals this long, not beats. For fhir it is {UsualFhirMinutes} by default.",
        low: 1,
        high: 1440
    );
    private readonly RangeOptions _range = new("all that is stored");
    private readonly Option<string?> _device = new("--device")
    {
        Description = "Only this device's beats.",
        HelpName = "NAME",
    };
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly BasisOptions _basis = new(
        "Estimate each beat from all the cuff readings, and add what the device said. Means always are."
    );
    private readonly Option<string?> _store = Options.Store();
    private readonly RecordingOptions _recording = new(required: false);

    public Command Create() =>
        CommandBuilder.Build(
            "export",
            "Write the stored beats or their means to a file, or a raw recording in another format.",
            example: "--format fhir --from yesterday --to today --out days.json",
            [_format, _out, _every, .. _range.All, _device, _wearer, .. _basis.All, _store, .. _recording.All],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string[] files = _recording.Files(parsed);
        if (WantsWaveforms(parsed) || files.Length > 0)
        {
            ConvertRecording(parsed, files);
        }
        else
        {
            StoreRescue.Guard(terminal, parsed.GetValue(_store), () => ExportStore(parsed));
        }
    }

    private bool WantsWaveforms(ParseResult parsed) => parsed.GetRequiredValue(_format) is "edf" or "wfdb";

    private bool WantsFhir(ParseResult parsed) => parsed.GetRequiredValue(_format) == "fhir";

    private void ExportStore(ParseResult parsed)
    {
        double? intervalS = ReadIntervalS(parsed);
        string? path = parsed.GetValue(_out);
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        UserFiles.KeepApart(path, database.Path);

        using OutputFile? file = UserFiles.OptionalOutput(path);
        TextWriter writer = file?.Writer ?? terminal.Out;
        string amount = intervalS is null
            ? WriteBeats(parsed, database, writer)
            : WriteMeans(parsed, database, writer, intervalS.Value);
        file?.Commit();
        terminal.Out.Flush();
        terminal.Say($"{amount} exported.");
    }

    /// <returns>Null when single beats are wanted, and not means.</returns>
    private double? ReadIntervalS(ParseResult parsed)
    {
        double? usualMinutes = WantsFhir(parsed) ? UsualFhirMinutes : null;
        double? minutes = parsed.GetValue(_every) ?? usualMinutes;
        if (minutes is null)
        {
            return null;
        }

        if (parsed.GetValue(_device) is not null)
        {
            throw new UsageException("--device is for beats, not for means.");
        }

        if (minutes % 1 != 0)
        {
            throw new UsageException("--every takes whole minutes.");
        }

        return 60 * minutes;
    }

    /// <returns>How many were written, in words.</returns>
    private string WriteBeats(ParseResult parsed, Database database, TextWriter writer)
    {
        var choice = new BeatChoice(
            Device: parsed.GetValue(_device),
            Wearer: parsed.GetValue(_wearer),
            Range: _range.AreGiven(parsed) ? history => _range.Read(parsed, history) : null
        );
        Action<double> progress = terminal.Progress("Exporting");
        bool inHindsight = _basis.Reestimates(parsed);
        long beats = StoreExport.WriteCsv(database, writer, choice, progress, inHindsight);
        bool HasOnlyDevice(Wearer wearer) => !wearer.HasHadReading && (choice.Wearer ?? wearer.Name) == wearer.Name;

        foreach (Wearer wearer in new Wearers(database).All().Where(wearer => inHindsight && HasOnlyDevice(wearer)))
        {
            terminal.Say($"{wearer.Name}: {DayText.Describe(PressureBasis.DeviceOnly)}");
        }

        return $"{beats:N0} beats";
    }

    /// <returns>How many were written, in words.</returns>
    private string WriteMeans(ParseResult parsed, Database database, TextWriter writer, double intervalS)
    {
        History history = History.Of(database, parsed.GetValue(_wearer), _basis.IsAsLogged(parsed));
        ZonedRange range = _range.Read(parsed, history);
        if (history.Basis == PressureBasis.DeviceOnly)
        {
            terminal.Say(DayText.Describe(history.Basis));
        }

        if (history.UndatedHours > 0)
        {
            terminal.Say(
                $"Up to {history.UndatedHours} hours cannot be dated, and are left out. "
                    + "An export of all the beats has them."
            );
        }

        if (WantsFhir(parsed))
        {
            int observations = new FhirBundle(history).Write(writer, range, intervalS);
            return $"{observations:N0} observations";
        }

        int intervals = MeansCsv.Write(writer, history, range, intervalS);
        return $"{intervals:N0} intervals";
    }

    private void ConvertRecording(ParseResult parsed, string[] files)
    {
        string? path = parsed.GetValue(_out);
        bool hasStoreOptions =
            parsed.GetValue(_every) is not null || parsed.GetValue(_device) is not null || _range.AreGiven(parsed);
        if (!WantsWaveforms(parsed) || files.Length == 0 || path is null || hasStoreOptions)
        {
            throw new UsageException(
                "The store holds beats, not waveforms, and a recording is converted whole. "
                    + "Make one with 'radialis record', "
                    + "and then run 'radialis export raw.csv --format edf --out raw.edf'."
            );
        }

        using Recording recording = Recording.Open(files, _recording.Read(parsed));
        bool isEdf = parsed.GetRequiredValue(_format) == "edf";
        string[] outputs = isEdf ? [path] : WfdbWriter.PathsOf(path);
        foreach (string output in outputs)
        {
            UserFiles.KeepApart(output, [.. recording.Paths, .. files]);
        }

        var framed = new FramedRecording(recording);
        Action<FramedRecording, string, Action<double>> write = isEdf ? EdfWriter.Write : WfdbWriter.Write;
        write(framed, path, terminal.Progress("Exporting"));
        terminal.SayEach(framed.Notes);
        terminal.Say($"{framed.Channels.Length} channels exported to {string.Join(" and ", outputs)}.");
    }
}
