using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Validation.Scoring.Wrist;

namespace Radialis.Validation.Scoring;

/// <summary>Scores every folder of recordings in whichever ways its channels and labels allow.</summary>
/// <param name="progress">Told the share done, from any thread but one at a time.</param>
/// <param name="warn">Told of files that are left out, and of how others were read.</param>
internal sealed class FolderValidation(Action<double>? progress = null, Action<string>? warn = null)
{
    private const int FewestPatientsForPrior = 5;

    private readonly Lock _reporting = new();
    private int _jobs;
    private int _jobsBegun;

    public MonitorRepair Repair { get; init; }

    /// <param name="root">A folder of recordings, or of such folders.</param>
    public List<SetReport> Run(string root)
    {
        RecordingSet[] sets = [.. RecordingSet.Under(root, warn)];
        _jobs = sets.Sum(set => set.Labelled.Count() + set.WithEcgAndPpg.Count() + set.Patients.Count);
        List<SetReport> reports = [.. sets.Select(Score).Where(HasScores)];
        if (reports.Count == 0)
        {
            throw new ExplainedException(
                $"{root} has nothing to score. That takes recordings of ECG and PPG together, "
                    + "of ECG and arterial pressure, or WFDB ones of an ECG with beat labels (.atr)."
            );
        }

        return reports;
    }

    /// <summary>Learns the prior from the people in some folders, and again without each of them.</summary>
    public PriorFile LearnPrior(IReadOnlyList<string> folders, string credit)
    {
        PatientPoints[] people = ReadPeople(folders);
        HeldOutPrior HoldOut(PatientPoints heldOut) =>
            new(heldOut.Records, PatientPoints.Learn(people.Where(person => person != heldOut)));

        return new PriorFile(credit, PatientPoints.Learn(people), InParallel(people, HoldOut));
    }

    /// <summary>Those whom a prior can learn from. Each folder with recordings in it is one population.</summary>
    public PatientPoints[] ReadPeople(IReadOnlyList<string> folders)
    {
        RecordingSet[] sets =
        [
            .. folders
                .SelectMany(folder => RecordingSet.Under(folder, warn))
                .Where(set => set.Patients.Count > 0)
                .DistinctBy(set => Path.TrimEndingDirectorySeparator(Path.GetFullPath(set.Folder))),
        ];
        if (sets.Length == 0)
        {
            throw TooFewPatients(string.Join(", ", folders), count: 0);
        }

        // Each person is read once, and held out once.
        _jobs = 2 * sets.Sum(set => set.People.Count());
        var people = new List<PatientPoints>();
        foreach (RecordingSet set in sets)
        {
            PatientPoints[] read = InParallel(set.People, sessions => PatientPoints.Of(set.Folder, sessions));
            PatientPoints[] usable = Array.FindAll(read, person => person.Sessions.Length > 0);
            if (usable.Length < FewestPatientsForPrior)
            {
                throw TooFewPatients(set.Folder, usable.Length);
            }

            people.AddRange(usable);
        }

        return [.. people];
    }

    private static ExplainedException TooFewPatients(string folder, int count) =>
        new(
            $"{folder} has {count} usable patients with ECG and arterial pressure. "
                + "A prior needs at least five in each folder that it learns from, so name only such folders."
        );

    private static bool HasScores(SetReport report) =>
        report is not { RPeaks: null, Feet: null, Pressure: null, Wrist: null };

    private PatientTrials Trials(PatientRecords records)
    {
        using var patient = new Patient(records, Repair);
        var thesis = new ThesisProtocols(patient);
        var trials = new List<Trial>();
        foreach (ModelKind kind in Enum.GetValues<ModelKind>())
        {
            trials.AddRange(CuffProtocols.Run(patient, kind));
            trials.AddRange(thesis.Run(kind));
        }

        return new PatientTrials(trials, CuffProtocols.RunHindsight(patient));
    }

    private static DetectionReport? ReportOf(IEnumerable<string> paths, IEnumerable<BeatScore> scores)
    {
        static NamedScore Name(string path, BeatScore score) => new(Path.GetFileNameWithoutExtension(path), score);

        NamedScore[] named = [.. paths.Zip(scores, Name)];
        return named.Length > 0 ? new DetectionReport(named) : null;
    }

    private SetReport Score(RecordingSet set)
    {
        string[] labelled = [.. set.Labelled];
        string[] withEcgAndPpg = [.. set.WithEcgAndPpg];
        PeakScores[] peaks = InParallel(labelled, DetectionValidation.RPeaks);
        DetectionReport? rPeaks = ReportOf(labelled, peaks.Select(scores => scores.All));
        DetectionReport? feet = ReportOf(withEcgAndPpg, InParallel(withEcgAndPpg, DetectionValidation.Feet));
        PatientTrials[] patients = InParallel(set.Patients, Trials);
        var pressure = new PressureReport([.. patients.SelectMany(patient => patient.Trials)]);
        var hindsight = HindsightReport.Of(patients.Select(patient => patient.Hindsight).OfType<HindsightTrial>());
        List<WristFigure> wrist = WristValidation.Score(set.Folder, [.. set.WithArterialLine]);
        return new SetReport(
            set.Name,
            rPeaks,
            feet,
            pressure.Subjects > 0 ? pressure : null,
            wrist.Count > 0 ? wrist : null,
            hindsight
        )
        {
            TimedOnReference = set.IsTimedOnReference,
            UnflaggedRPeaks = ReportOf(labelled, peaks.Select(scores => scores.Unflagged)),
        };
    }

    /// <summary>Each item is one job. The results are in the items' order.</summary>
    private TResult[] InParallel<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> work)
    {
        TResult RunJob(TItem item)
        {
            lock (_reporting)
            {
                progress?.Invoke((double)_jobsBegun / _jobs);
                _jobsBegun++;
            }

            return work(item);
        }

        return [.. items.ToArray().AsParallel().AsOrdered().Select(RunJob)];
    }

    private sealed record PatientTrials(List<Trial> Trials, HindsightTrial? Hindsight);
}
