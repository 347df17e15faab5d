using System.CommandLine;
using Radialis.Analysis.Rhythm;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting;
using Radialis.Validation.Rhythm;

namespace Radialis.Cli.Commands;

internal sealed class RhythmCommand(Terminal terminal)
{
    private const string Caveat =
        "This goes by the timing of the beats, and is not a diagnosis. Show an irregular rhythm to a doctor.";

    private readonly RecordingOptions _recording = new(
        description: "Recordings with an ECG or PPG, or folders of them. A folder's LabVIEW files are one series."
    );
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "rhythm",
            "Say whether the rhythm in each recording is regular, irregular or unreadable.",
            example: "records --json",
            [_json, .. _recording.All],
            Run
        );

    /// <summary>The paths of each recording. Only a series of LabVIEW files has more than one.</summary>
    private static string[][] FindRecordings(string[] paths) =>
        paths.All(IsLabView) ? [paths] : [.. paths.SelectMany(RecordingsAt).Distinct().Select(path => new[] { path })];

    private static bool IsLabView(string path) => path.EndsWith(".lvm", StringComparison.OrdinalIgnoreCase);

    private static string[] RecordingsAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        string[] files = Directory.GetFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true });
        string[] recordings = Array.FindAll(files, RecordingFiles.IsRecording);
        if (recordings.Length == 0)
        {
            throw new ExplainedException(
                $"{path} holds no recording. Name a folder of WFDB (.hea), EDF, LabVIEW or CSV files, or one such file."
            );
        }

        // A series goes by its folder.
        string PathOf(string file) => IsLabView(file) ? Path.GetDirectoryName(file) ?? path : file;
        return [.. recordings.Select(PathOf).Order(StringComparer.Ordinal)];
    }

    private static Outcome Read(string[] files, ReadOptions options, Action<double> onProgress)
    {
        using Recording recording = Recording.Open(files, options);
        RhythmSummary rhythm = RecordedRhythm.Replay(recording, onProgress).Judge(RhythmModel.Shipped);
        var figures = new RecordFigures(
            recording.Name,
            rhythm.Verdict,
            files[0],
            rhythm.Range.Seconds,
            rhythm.ReadableS,
            rhythm.IrregularPercent,
            ByPulse: rhythm.HalfMinutes.Exists(half => half.IsReadable && half.IsByPulse),
            rhythm.Episodes.ConvertAll(RecordedEpisode.Of)
        );
        return new Outcome(figures, LeftOut: null, [.. recording.Notes.Select(note => $"{recording.Name}: {note}")]);
    }

    private static Outcome TryRead(string[] files, ReadOptions options, Action<double> onProgress)
    {
        try
        {
            return Read(files, options, onProgress);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Whatever is wrong with one file, the others still get their verdicts.
            string reason = Program.Explain(error);
            string named = reason.Contains(files[0], StringComparison.Ordinal) ? reason : $"{files[0]}: {reason}";
            return new Outcome(Figures: null, new LeftOutFile(files[0], reason), [$"Left out: {named}"]);
        }
    }

    private static string[] Row(RecordFigures record) =>
        [
            record.Record,
            EnumText.Spell(record.Verdict) + (record.ByPulse ? ", by the pulse" : ""),
            Table.Figure(record.Seconds, 0),
            Table.Figure(record.ReadableS, 0),
            Table.Figure(record.IrregularPercent, 0),
            $"{record.Episodes.Count}",
        ];

    private static string[] Row(RecordFigures record, RecordedEpisode episode) =>
        [
            record.Record,
            Table.Figure(episode.FromS, 0),
            Table.Figure(episode.UntilS, 0),
            Table.Figure(episode.HeartRate, 0),
        ];

    private void Run(ParseResult parsed)
    {
        ReadOptions options = _recording.Read(parsed);
        string[][] recordings = FindRecordings(_recording.Files(parsed));
        Action<double> progress = terminal.Progress("Reading the rhythm");
        Outcome[] outcomes = recordings is [var only]
            ? [Read(only, options, progress)]
            : ReadMany(recordings, options, progress);

        terminal.SayEach(outcomes.SelectMany(outcome => outcome.Messages));
        RecordFigures[] records = [.. outcomes.Select(outcome => outcome.Figures).OfType<RecordFigures>()];
        if (records.Length == 0)
        {
            throw new ExplainedException($"None of the {recordings.Length} files could be read. See why above.");
        }

        if (parsed.GetValue(_json))
        {
            LeftOutFile[] leftOut = [.. outcomes.Select(outcome => outcome.LeftOut).OfType<LeftOutFile>()];
            terminal.PrintJson(new { Records = records, LeftOut = leftOut });
        }
        else
        {
            PrintTables(records);
        }
    }

    private Outcome[] ReadMany(string[][] recordings, ReadOptions options, Action<double> progress)
    {
        var outcomes = new Outcome[recordings.Length];
        int done = 0;
        void ReadOne(int index)
        {
            outcomes[index] = TryRead(recordings[index], options, _ => terminal.Cancel.ThrowIfCancellationRequested());
            lock (outcomes)
            {
                progress((double)++done / recordings.Length);
            }
        }

        Parallel.For(0, recordings.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, ReadOne);
        return outcomes;
    }

    private void PrintTables(RecordFigures[] records)
    {
        string[] headings = ["Record", "Rhythm", "Length, s", "Readable, s", "Irregular, % of that", "Episodes"];
        terminal.PrintTable(headings, records.Select(Row));

        string[][] episodes = [.. records.SelectMany(record => record.Episodes, Row)];
        if (episodes.Length > 0)
        {
            terminal.Print();
            terminal.PrintTable(["Episode in", "From, s", "Until, s", "Heart rate"], episodes);
        }

        terminal.Print();
        terminal.Print(Caveat);
    }

    private sealed record Outcome(RecordFigures? Figures, LeftOutFile? LeftOut, string[] Messages);

    private sealed record LeftOutFile(string Path, string Reason);

    private sealed record RecordFigures(
        string Record,
        RhythmVerdict Verdict,
        string Path,
        double Seconds,
        double ReadableS,
        double? IrregularPercent,
        bool ByPulse,
        List<RecordedEpisode> Episodes
    );

    private sealed record RecordedEpisode(double FromS, double UntilS, double? HeartRate)
    {
        public static RecordedEpisode Of(Episode episode) =>
            new(episode.Span.FromS, episode.Span.UntilS, episode.HeartRate);
    }
}
