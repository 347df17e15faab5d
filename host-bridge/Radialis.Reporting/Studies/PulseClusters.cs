using Radialis.Analysis.Pulse;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>The medians over one person's files. With no dicrotic wave, its height is NaN.</summary>
internal sealed record PulseSubject(string Name, double AreaAbove90, double DicroticPeakHeight, SubjectLabel? Label);

/// <summary>How well one way of clustering picks out the subjects labelled hypertensive.</summary>
internal sealed record MethodScore(string Method, int Count, double Sensitivity, double Specificity, double Precision);

/// <summary>Subjects split in two by the shape of their pulse, by k-means and by a competitive network.</summary>
internal sealed class PulseClusters
{
    private static readonly string[] PublishedRow =
    [
        "F\u00f6ldi 2019, on other people's radial force",
        "-",
        "0.71",
        "0.62",
        "0.30",
    ];

    private readonly PulseSubject[] _subjects;
    private readonly bool[] _broadByKMeans;
    private readonly bool[] _broadByNetwork;

    public PulseClusters(PulseSubject[] subjects)
    {
        double[][] shapes = [.. subjects.Select(subject => new[] { subject.AreaAbove90, subject.DicroticPeakHeight })];
        _subjects = subjects;
        _broadByKMeans = Clusters.KMeans(shapes);
        _broadByNetwork = Clusters.Competitive(shapes);
        Scores = ScoreMethods();
    }

    /// <summary>Empty when no subject has a label.</summary>
    public MethodScore[] Scores { get; }

    public IEnumerable<object> SubjectFigures()
    {
        foreach ((int i, PulseSubject subject) in _subjects.Index())
        {
            yield return new
            {
                subject.Name,
                subject.AreaAbove90,
                subject.DicroticPeakHeight,
                BroadByKMeans = _broadByKMeans[i],
                BroadByNetwork = _broadByNetwork[i],
                subject.Label,
            };
        }
    }

    public string Summary()
    {
        int withoutDicroticWave = _subjects.Count(subject => double.IsNaN(subject.DicroticPeakHeight));
        int byKMeans = _broadByKMeans.Count(isBroad => isBroad);
        int byNetwork = _broadByNetwork.Count(isBroad => isBroad);
        return $"from {_subjects.Length} subjects, {withoutDicroticWave} of them with no dicrotic wave. "
            + $"The cluster with the broader peak has {byKMeans} by k-means and {byNetwork} by the network.";
    }

    /// <returns>Null when there are no scores.</returns>
    public Table? ScoreTable()
    {
        if (Scores.Length == 0)
        {
            return null;
        }

        return new Table(
            "The broader, or older, cluster against the label of hypertension",
            ["Method", "Subjects", "Sensitivity", "Specificity", "Precision"],
            [.. Scores.Where(score => score.Count > 0).Select(Row), PublishedRow]
        );
    }

    public Plot ToPlot()
    {
        List<Trace> traces = [];
        foreach (bool isBroad in _broadByKMeans.Distinct())
        {
            IEnumerable<PulseSubject> cluster = _subjects.Where((_, i) => _broadByKMeans[i] == isBroad);
            string name = isBroad ? "broader" : "narrower";
            traces.Add(Trace.Of(name, cluster, subject => subject.AreaAbove90, subject => subject.DicroticPeakHeight));
        }

        return new Plot(
            "Clusters by k-means; those with no dicrotic wave are not drawn",
            "area above 0.9, ms",
            "height of the dicrotic peak",
            [.. traces]
        );
    }

    private MethodScore[] ScoreMethods()
    {
        bool?[] labels = [.. _subjects.Select(subject => subject.Label?.Hypertensive)];
        if (labels.All(label => label is null))
        {
            return [];
        }

        // Age alone is the yardstick that shape has to beat. A subject of unknown age is not scored by it.
        double[][] ages = [.. _subjects.Select(subject => new[] { subject.Label?.Age ?? double.NaN })];
        bool?[] labelsWithAge =
        [
            .. _subjects.Select(subject => subject.Label?.Age is null ? null : subject.Label.Hypertensive),
        ];
        return
        [
            Score("k-means on shape", _broadByKMeans, labels),
            Score("competitive network on shape", _broadByNetwork, labels),
            Score("k-means on age alone", Clusters.KMeans(ages), labelsWithAge),
        ];
    }

    private static MethodScore Score(string method, bool[] inCluster, bool?[] labels)
    {
        ClusterScore score = ClusterScore.Of(inCluster, labels);
        return new MethodScore(method, score.Count, score.Sensitivity, score.Specificity, score.Precision);
    }

    private static string[] Row(MethodScore score) =>
        [
            score.Method,
            $"{score.Count}",
            Table.Figure(score.Sensitivity, 2),
            Table.Figure(score.Specificity, 2),
            Table.Figure(score.Precision, 2),
        ];
}
