using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pulse;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>Many files' mean pulses, split into two clusters by shape.</summary>
internal static class PulseFolder
{
    private const string UsualLabels = "subjects.csv";
    private const int FewestSubjects = 4;
    private const int MostFrames = 1000;

    /// <returns>Null when the request is for one recording: a single file, or a series of LabVIEW files.</returns>
    public static string[]? FilesOf(StudyRequest request)
    {
        bool isOneFile = request.Files.Count == 1 && !Directory.Exists(request.Files[0]);
        if (isOneFile || request.Files.All(path => path.EndsWith(".lvm", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        return [.. request.Files.SelectMany(RecordingsAt).Order(StringComparer.Ordinal)];
    }

    public static StudyResult Run(StudyRequest request, string[] files)
    {
        string? labelsPath = FindLabels(request, files);
        Dictionary<string, SubjectLabel> labels = [];
        string[] recordings = files;
        request.PathsRead.AddRange(files);
        if (labelsPath is not null)
        {
            labels = SubjectLabels.Read(labelsPath);
            recordings = [.. files.Where(path => Path.GetFullPath(path) != Path.GetFullPath(labelsPath))];
            request.PathsRead.Add(labelsPath);
        }

        PulseRun[] runs = [.. recordings.Select(path => TryAnalyse(request, path)).OfType<PulseRun>()];
        PulseSubject[] subjects = GroupBySubject(runs, labels);
        if (subjects.Length < FewestSubjects)
        {
            string message =
                $"Only {subjects.Length} of {recordings.Length} files show a pulse, "
                + $"and clusters need {FewestSubjects}. Give one file to see it alone. {request.Notes.LastOrDefault()}";
            throw new ExplainedException(message.Trim());
        }

        if (labelsPath is not null)
        {
            NoteUnlabelled(request, subjects, labelsPath);
        }

        return Describe(recordings.Length, runs, new PulseClusters(subjects));
    }

    private static IEnumerable<string> RecordingsAt(string path) =>
        Directory.Exists(path)
            ? Directory.GetFiles(path, "*", SearchOption.AllDirectories).Where(RecordingFiles.IsRecording)
            : [path];

    private static string? FindLabels(StudyRequest request, string[] files) =>
        request.Text("labels") is { } name
            ? request.Locate(name)
            : files.FirstOrDefault(path => Path.GetFileName(path) == UsualLabels);

    /// <returns>Null for a file that is left out. A note says why.</returns>
    private static PulseRun? TryAnalyse(StudyRequest request, string path)
    {
        try
        {
            PulseRun run = new PulseAnalyser(request).Analyse([path]);
            if (run.Shape.Mean is not { } mean)
            {
                throw new ExplainedException($"{run.Name} shows no repeating pulse.");
            }

            // Only the mean pulse and the comparison are kept, so that a large folder fits in memory.
            return run with
            {
                Raw = mean,
                Shape = new PulseShape(mean, [], [], mean),
                Pressure = null,
                Reference = null,
            };
        }
        catch (ExplainedException error)
        {
            request.Notes.Add($"Left out: {error.Message}");
            return null;
        }
    }

    private static PulseSubject[] GroupBySubject(PulseRun[] runs, Dictionary<string, SubjectLabel> labels)
    {
        List<PulseSubject> subjects = [];
        foreach (IGrouping<string, PulseRun> files in runs.GroupBy(run => SubjectName(run.Name, labels)))
        {
            PulseFeatures?[] features = [.. files.Select(run => run.Shape.Features)];
            double area = features.Select(file => file?.AreaAbove90).Median();
            double dicroticHeight = features.Select(file => file?.DicroticPeakHeight).Median();
            subjects.Add(new PulseSubject(files.Key, area, dicroticHeight, labels.GetValueOrDefault(files.Key)));
        }

        return [.. subjects];
    }

    /// <summary>The file 12_3 belongs to subject 12, if the labels have that subject and no 12_3.</summary>
    private static string SubjectName(string fileName, Dictionary<string, SubjectLabel> labels)
    {
        int underscore = fileName.LastIndexOf('_');
        if (underscore <= 0 || labels.ContainsKey(fileName))
        {
            return fileName;
        }

        string stem = fileName[..underscore];
        return labels.ContainsKey(stem) ? stem : fileName;
    }

    private static void NoteUnlabelled(StudyRequest request, PulseSubject[] subjects, string labelsPath)
    {
        PulseSubject[] unlabelled = [.. subjects.Where(subject => subject.Label?.Hypertensive is null)];
        if (unlabelled.Length > 0)
        {
            request.Notes.Add(
                $"{unlabelled.Length} of {subjects.Length} subjects, such as '{unlabelled[0].Name}', "
                    + $"have no label in {labelsPath} and are not scored. "
                    + "Its subject column must match the files' names."
            );
        }
    }

    private static StudyResult Describe(int fileCount, PulseRun[] runs, PulseClusters clusters)
    {
        PulseAgreement? agreement = PulseAgreement.Of(runs);
        var figures = new
        {
            Files = fileCount,
            WithAPulse = runs.Length,
            Subjects = clusters.SubjectFigures(),
            clusters.Scores,
            Records = runs.Select(RecordFigures),
            Agreement = agreement,
        };
        string summary =
            $"{runs.Length} of {fileCount} files show a pulse, {clusters.Summary()} "
            + "This describes shape, and diagnoses nothing.";
        Table?[] tables = [clusters.ScoreTable(), agreement?.ToTable()];
        Plot[] plots = [clusters.ToPlot(), MeanPulses(runs), .. PulseAgreement.Plots(runs)];
        return new StudyResult(figures, [summary], [.. tables.OfType<Table>()], plots);
    }

    private static object RecordFigures(PulseRun run) =>
        new
        {
            run.Name,
            run.Shape.Points,
            run.Shape.Features,
        };

    private static Plot MeanPulses(PulseRun[] runs)
    {
        Frame[] frames = [.. runs.Take(MostFrames).Select(MeanPulse)];
        return PulsePlots.OfPulses("Mean pulses") with { Frames = frames };
    }

    // Here a run's raw signal is its mean pulse.
    private static Frame MeanPulse(PulseRun run) => new(run.Name, PulsePlots.Marked(run.Raw, PulsePoints.Of(run.Raw)));
}
