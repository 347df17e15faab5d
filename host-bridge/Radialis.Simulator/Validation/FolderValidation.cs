using MathNet.Numerics.Statistics;
using Radialis.Analysis;
using Radialis.Recordings;

namespace Radialis.Simulator.Validation;

internal sealed record NamedScore(string Record, BeatScore Score);

/// <summary>Beat scores for each record of a set, and over all of them.</summary>
internal sealed record DetectionReport(IReadOnlyList<NamedScore> Records)
{
    public BeatScore Overall => BeatScore.Pool([.. Records.Select(record => record.Score)]);

    public double MedianF1Percent => Records.Select(record => record.Score.F1Percent).Median();
}

internal sealed record PressureReport(int Patients, TrackingScore Sbp, TrackingScore Dbp);

/// <summary>Each part is null when the set lacks what it needs.</summary>
internal sealed record SetReport(string Set, DetectionReport? RPeaks, DetectionReport? Feet, PressureReport? Pressure);

/// <summary>Scores every folder of WFDB recordings in whichever ways its channels and labels allow.</summary>
internal static class FolderValidation
{
    /// <param name="root">A folder of recordings, or of such folders.</param>
    /// <param name="progress">Told the share done.</param>
    public static List<SetReport> Run(string root, Action<double>? progress = null)
    {
        if (!Directory.Exists(root))
        {
            throw new ExplainedException($"There is no folder {root}. Name one that holds WFDB recordings; docs/accuracy.md says where to get them.");
        }

        string[] folders = [.. Directory.GetDirectories(root).Order(StringComparer.Ordinal).Prepend(root).Where(folder => Headers(folder).Length > 0)];
        var reports = new List<SetReport>();
        foreach (string folder in folders)
        {
            progress?.Invoke((double)reports.Count / folders.Length);
            reports.Add(Score(folder));
        }

        reports.RemoveAll(report => report is { RPeaks: null, Feet: null, Pressure: null });
        return reports.Count > 0
            ? reports
            : throw new ExplainedException($"{root} has nothing to score. That takes WFDB recordings of an ECG with beat labels (.atr), or of ECG and PPG together.");
    }

    private static string[] Headers(string folder) => [.. Directory.GetFiles(folder, "*.hea").Order(StringComparer.Ordinal)];

    private static SetReport Score(string folder)
    {
        string[] headers = Headers(folder);
        List<TrackingWindow>[] patients = InParallel(
            PatientRecords.In(folder, headers.Where(path => Has(path, ChannelRole.Ecg, ChannelRole.Ppg, ChannelRole.Abp))), PressureValidation.OneReading);
        TrackingWindow[] windows = [.. patients.SelectMany(patient => patient)];
        return new SetReport(
            new DirectoryInfo(folder).Name,
            Detection(headers.Where(path => File.Exists(Path.ChangeExtension(path, ".atr")) && Has(path, ChannelRole.Ecg)), DetectionValidation.RPeaks),
            Detection(headers.Where(path => Has(path, ChannelRole.Ecg, ChannelRole.Ppg)), DetectionValidation.Feet),
            windows.Length == 0 ? null : new PressureReport(
                patients.Count(patient => patient.Count > 0), TrackingScore.Of([.. windows.Select(window => window.Sbp)]), TrackingScore.Of([.. windows.Select(window => window.Dbp)])));
    }

    private static bool Has(string path, params ChannelRole[] roles)
    {
        using Recording recording = Recording.Open(path);
        return roles.All(role => recording[role] is not null);
    }

    private static DetectionReport? Detection(IEnumerable<string> paths, Func<string, BeatScore> score) =>
        InParallel(paths, path => new NamedScore(Path.GetFileNameWithoutExtension(path), score(path))) is [_, ..] scores ? new DetectionReport(scores) : null;

    private static TResult[] InParallel<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> work) => [.. items.ToArray().AsParallel().AsOrdered().Select(work)];
}
