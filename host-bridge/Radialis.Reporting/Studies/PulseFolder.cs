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

    /// <returns>Null when the request is for one recording.</returns>
    public static string[]? FilesOf(StudyRequest request) =>
        request.Files is [string one] && !Directory.Exists(one) ? null
        : request.Files.All(path => path.EndsWith(".lvm", StringComparison.OrdinalIgnoreCase)) ? null
        :
        [
            .. request
                .Files.SelectMany(path =>
                    Directory.Exists(path)
                        ? Directory.GetFiles(path, "*", SearchOption.AllDirectories).Where(RecordingFiles.IsRecording)
                        : [path]
                )
                .Order(StringComparer.Ordinal),
        ];

    public static StudyResult Run(StudyRequest request, string[] files)
    {
        string? labelsPath = request.Text("labels") is { } given
            ? request.Locate(given)
            : files.FirstOrDefault(path => Path.GetFileName(path) == UsualLabels);
        Dictionary<string, SubjectLabel> labels = labelsPath is null ? [] : SubjectLabels.Read(labelsPath);
        request.PathsRead.AddRange(labelsPath is null ? files : [.. files, labelsPath]);
        string[] recordings =
        [
            .. files.Where(path => labelsPath is null || Path.GetFullPath(path) != Path.GetFullPath(labelsPath)),
        ];
        PulseRun[] runs = [.. recordings.SelectMany(path => Try(request, path))];
        string SubjectOf(string name) =>
            !labels.ContainsKey(name) && name.LastIndexOf('_') is > 0 and var cut && labels.ContainsKey(name[..cut])
                ? name[..cut]
                : name;
        Subject[] subjects =
        [
            .. runs.GroupBy(run => SubjectOf(run.Name), run => run.Shape.Features)
                .Select(files => new Subject(
                    files.Key,
                    files.Select(one => one?.AreaAbove90).Median(),
                    files.Select(one => one?.DicroticPeakHeight).Median(),
                    labels.GetValueOrDefault(files.Key)
                )),
        ];
        if (subjects.Length < FewestSubjects)
        {
            throw new ExplainedException(
                $"Only {subjects.Length} of {recordings.Length} files show a pulse, and clusters need {FewestSubjects}. Give one file to see it alone. {request.Notes.LastOrDefault()}".Trim()
            );
        }

        double[][] points = [.. subjects.Select(subject => new[] { subject.AreaAbove90, subject.DicroticPeakHeight })];
        (bool[] byMeans, bool[] byNetwork) = (Clusters.KMeans(points), Clusters.Competitive(points));
        bool?[] known = [.. subjects.Select(subject => subject.Label?.Hypertensive)];
        if (
            labelsPath is not null
            && subjects.Where(subject => subject.Label?.Hypertensive is null).ToArray() is [var unlabelled, ..] all
        )
        {
            request.Notes.Add(
                $"{all.Length} of {subjects.Length} subjects, such as '{unlabelled.Name}', have no label in {labelsPath} and are not scored. Its subject column must match the files' names."
            );
        }

        bool[] byAge = Clusters.KMeans([.. subjects.Select(subject => new[] { subject.Label?.Age ?? double.NaN })]);
        (string Method, ClusterScore Score)[] scores = known.All(label => label is null)
            ? []
            :
            [
                ("k-means on shape", ClusterScore.Of(byMeans, known)),
                ("competitive network on shape", ClusterScore.Of(byNetwork, known)),
                (
                    "k-means on age alone",
                    ClusterScore.Of(
                        byAge,
                        subjects.Select(subject => subject.Label?.Age is null ? null : subject.Label.Hypertensive)
                    )
                ),
            ];
        var figures = new
        {
            Files = recordings.Length,
            WithAPulse = runs.Length,
            Subjects = subjects.Select(
                (one, i) =>
                    new
                    {
                        one.Name,
                        one.AreaAbove90,
                        one.DicroticPeakHeight,
                        BroadByKMeans = byMeans[i],
                        BroadByNetwork = byNetwork[i],
                        one.Label,
                    }
            ),
            Scores = scores.Select(one => new
            {
                one.Method,
                one.Score.Count,
                one.Score.Sensitivity,
                one.Score.Specificity,
                one.Score.Precision,
            }),
            Records = runs.Select(run => new
            {
                run.Name,
                run.Shape.Points,
                run.Shape.Features,
            }),
            Agreement = PulseAgreement.Of(runs),
        };
        string summary =
            $"{runs.Length} of {recordings.Length} files show a pulse, from {subjects.Length} subjects, {points.Count(point => double.IsNaN(point[1]))} of them with no dicrotic wave. "
            + $"The cluster with the broader peak has {byMeans.Count(broad => broad)} by k-means and {byNetwork.Count(broad => broad)} by the network. This describes shape, and diagnoses nothing.";
        return new StudyResult(
            figures,
            [summary],
            [.. ScoreTable(scores), .. figures.Agreement?.Tables() ?? []],
            [.. Plots(subjects, byMeans, runs), .. PulseAgreement.Plots(runs)]
        );
    }

    private static PulseRun[] Try(StudyRequest request, string path)
    {
        try
        {
            // Only the mean pulse and the comparison are kept, so that a large folder fits in memory.
            PulseRun run = PulseStudy.Analyse(request, [path]);
            return run.Shape.Mean is { } mean
                ?
                [
                    run with
                    {
                        Raw = mean,
                        Shape = new PulseShape(mean, [], [], mean),
                        Pressure = null,
                        Reference = null,
                    },
                ]
                : throw new ExplainedException($"{run.Name} shows no repeating pulse.");
        }
        catch (ExplainedException error)
        {
            request.Notes.Add($"Left out: {error.Message}");
            return [];
        }
    }

    private static Table[] ScoreTable((string Method, ClusterScore Score)[] scores) =>
        scores.Length == 0
            ? []
            :
            [
                new(
                    "The broader, or older, cluster against the label of hypertension",
                    ["Method", "Subjects", "Sensitivity", "Specificity", "Precision"],
                    [
                        .. scores
                            .Where(one => one.Score.Count > 0)
                            .Select(one =>
                                new[]
                                {
                                    one.Method,
                                    $"{one.Score.Count}",
                                    Table.Figure(one.Score.Sensitivity, 2),
                                    Table.Figure(one.Score.Specificity, 2),
                                    Table.Figure(one.Score.Precision, 2),
                                }
                            ),
                        ["F\u00f6ldi 2019, on other people's radial force", "-", "0.71", "0.62", "0.30"],
                    ]
                ),
            ];

    private static Plot[] Plots(Subject[] subjects, bool[] broad, PulseRun[] runs) =>
        [
            new(
                "Clusters by k-means; those with no dicrotic wave are not drawn",
                "area above 0.9, ms",
                "height of the dicrotic peak",
                [
                    .. subjects
                        .Zip(broad)
                        .GroupBy(one => one.Second)
                        .Select(cluster =>
                            Trace.Of(
                                cluster.Key ? "broader" : "narrower",
                                cluster,
                                one => one.First.AreaAbove90,
                                one => one.First.DicroticPeakHeight
                            )
                        ),
                ]
            ),
            new("Mean pulses", "ms from the onset", "share of its height")
            {
                Frames =
                [
                    .. runs.Take(1000)
                        .Select(run => new Frame(run.Name, PulsePlots.Marked(run.Raw, PulsePoints.Of(run.Raw)))),
                ],
            },
        ];

    private sealed record Subject(string Name, double AreaAbove90, double DicroticPeakHeight, SubjectLabel? Label);
}
