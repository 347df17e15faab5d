using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Validation.Scoring.Wrist;

namespace Radialis.Validation.Scoring;

internal sealed record NamedScore(string Record, BeatScore Score);

/// <summary>Beat scores for each record of a set, and over all of them.</summary>
internal sealed record DetectionReport(IReadOnlyList<NamedScore> Records)
{
    public BeatScore Overall => BeatScore.Pool([.. Records.Select(record => record.Score)]);

    public double MedianF1Percent => Records.Select(record => record.Score.F1Percent).Median();
}

/// <summary>Each part is null when the set lacks what it needs.</summary>
internal sealed record SetReport(
    string Set,
    DetectionReport? RPeaks,
    DetectionReport? Feet,
    PressureReport? Pressure,
    IReadOnlyList<WristFigure>? Wrist = null
);

/// <summary>Scores every folder of recordings in whichever ways its channels and labels allow.</summary>
/// <param name="progress">Told the share done, from any thread but one at a time.</param>
/// <param name="warn">Told of each file that is left out.</param>
internal sealed class FolderValidation(Action<double>? progress = null, Action<string>? warn = null)
{
    private readonly Lock _reporting = new();
    private int _jobs;
    private int _done;

    /// <param name="root">A folder of recordings, or of such folders.</param>
    public List<SetReport> Run(string root)
    {
        RecordingSet[] sets = [.. RecordingSet.Under(root, warn)];
        _jobs = sets.Sum(set =>
            set.Labelled.Count() + set.With(ChannelRole.Ecg, ChannelRole.Ppg).Count() + set.Patients.Count
        );
        List<SetReport> reports =
        [
            .. sets.Select(Score)
                .Where(report => report is not { RPeaks: null, Feet: null, Pressure: null, Wrist: null }),
        ];
        return reports.Count > 0
            ? reports
            : throw new ExplainedException(
                $"{root} has nothing to score. That takes recordings of ECG and PPG together, or WFDB ones of an ECG with beat labels (.atr)."
            );
    }

    /// <summary>Learns the prior from a folder's patients, and again without each of them.</summary>
    public PriorFile LearnPrior(string folder, string credit)
    {
        List<PatientRecords> all = [.. RecordingSet.Under(folder, warn).SelectMany(set => set.Patients)];
        _jobs = 2 * all.Count;
        (string[] Records, CalibrationPoint[] Points)[] patients =
        [
            .. InParallel(all, records =>
                {
                    using var patient = new Patient(records);
                    return (
                        patient.RecordNames,
                        Points: patient.Windows.Select(patient.Point).OfType<CalibrationPoint>().ToArray()
                    );
                })
                .Where(patient => patient.Points.Length > 1),
        ];
        return patients.Length < 5
            ? throw new ExplainedException(
                $"{folder} has {patients.Length} usable patients with ECG, PPG and arterial pressure. A prior needs at least five."
            )
            : new PriorFile(
                credit,
                PriorLearner.Learn(patients.Select(patient => patient.Points)),
                InParallel(patients, left => new HeldOutPrior(
                    left.Records,
                    PriorLearner.Learn(patients.Where(other => other != left).Select(other => other.Points))
                ))
            );
    }

    private static List<Trial> Trials(PatientRecords records)
    {
        using var patient = new Patient(records);
        var thesis = new ThesisProtocols(patient);
        return
        [
            .. Enum.GetValues<ModelKind>()
                .SelectMany(kind => CuffProtocols.Run(patient, kind).Concat(thesis.Run(kind))),
        ];
    }

    private SetReport Score(RecordingSet set) =>
        new(
            set.Name,
            Detection(set.Labelled, DetectionValidation.RPeaks),
            Detection(set.With(ChannelRole.Ecg, ChannelRole.Ppg), DetectionValidation.Feet),
            new PressureReport([.. InParallel(set.Patients, Trials).SelectMany(trials => trials)])
                is { Subjects: > 0 } report
                ? report
                : null,
            WristValidation.Score(set.Folder, [.. set.With(ChannelRole.Abp)]) is [_, ..] figures ? figures : null
        );

    private DetectionReport? Detection(IEnumerable<string> paths, Func<string, BeatScore> score) =>
        InParallel(paths, path => new NamedScore(Path.GetFileNameWithoutExtension(path), score(path))) is [_, ..] scores
            ? new DetectionReport(scores)
            : null;

    private TResult[] InParallel<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> work) =>
        [
            .. items
                .ToArray()
                .AsParallel()
                .AsOrdered()
                .Select(item =>
                {
                    lock (_reporting)
                    {
                        progress?.Invoke((double)_done++ / _jobs);
                    }

                    return work(item);
                }),
        ];
}
