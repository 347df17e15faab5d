namespace Radialis.Analysis.Pulse;

/// <summary>How well a split into two meets known labels.</summary>
internal sealed record ClusterScore(int Count, double Sensitivity, double Specificity, double Precision)
{
    /// <param name="clusters">Whether each subject is in the cluster taken as positive.</param>
    /// <param name="labels">The truth. A subject with none is left out.</param>
    public static ClusterScore Of(IEnumerable<bool> clusters, IEnumerable<bool?> labels)
    {
        (bool Cluster, bool? Label)[] labelled = [.. clusters.Zip(labels).Where(subject => subject.Second is not null)];
        double truePositives = labelled.Count(subject => subject is { Cluster: true, Label: true });
        double falsePositives = labelled.Count(subject => subject is { Cluster: true, Label: false });
        double trueNegatives = labelled.Count(subject => subject is { Cluster: false, Label: false });
        double falseNegatives = labelled.Count(subject => subject is { Cluster: false, Label: true });
        return new ClusterScore(
            labelled.Length,
            Sensitivity: truePositives / (truePositives + falseNegatives),
            Specificity: trueNegatives / (trueNegatives + falsePositives),
            Precision: truePositives / (truePositives + falsePositives)
        );
    }
}
