using Radialis.Core;
using Radialis.Recordings;
using Radialis.Validation.Scoring.Wrist;

namespace Radialis.Validation.Scoring;

/// <summary>The recordings in one folder, and the channels each has.</summary>
internal sealed class RecordingSet
{
    // A data set can hold hundreds of text files that are no recordings, so any more are only counted.
    private const int MostLeftOutNamed = 5;

    private readonly Dictionary<string, ChannelRole[]> _rolesByPath = [];

    private RecordingSet(string folder, Action<string>? warn)
    {
        Folder = folder;
        Name = new DirectoryInfo(folder).Name;
        Survey(warn);
        Patients = PatientRecords.In(folder, With(ChannelRole.Ecg, ChannelRole.Ppg, ChannelRole.Abp));

        // A set's figures never mix the two ways of timing a pulse.
        if (Patients.Count == 0)
        {
            List<PatientRecords> people = PatientRecords.In(folder, With(ChannelRole.Ecg, ChannelRole.Abp));
            Patients = [.. people.SelectMany(person => person.AsSessionsWithoutPpg())];
        }
    }

    public string Folder { get; }

    public string Name { get; }

    /// <summary>The sessions in which pressure can be scored.</summary>
    public List<PatientRecords> Patients { get; }

    /// <summary>The same sessions, by person.</summary>
    public IEnumerable<IGrouping<string, PatientRecords>> People => Patients.GroupBy(session => session.Subject);

    public bool IsTimedOnReference => Patients.Exists(session => session.IsTimedOnReference);

    /// <summary>Those with an ECG and reference beat labels.</summary>
    public IEnumerable<string> Labelled => With(ChannelRole.Ecg).Where(HasLabels);

    public IEnumerable<string> WithEcgAndPpg => With(ChannelRole.Ecg, ChannelRole.Ppg);

    public IEnumerable<string> WithArterialLine => With(ChannelRole.Abp);

    /// <summary>The set in a folder, and those in the folders directly inside it.</summary>
    public static IEnumerable<RecordingSet> Under(string root, Action<string>? warn)
    {
        if (!Directory.Exists(root))
        {
            throw new ExplainedException(
                $"There is no folder {root}. Name one that holds recordings; docs/accuracy.md says where to get them."
            );
        }

        string[] folders = [root, .. Directory.GetDirectories(root).Order(StringComparer.Ordinal)];
        return folders.Select(folder => new RecordingSet(folder, warn));
    }

    private static bool IsPlainRecording(string path) =>
        RecordingFiles.IsRecording(path) && !WristValidation.Claims(path);

    private static bool HasLabels(string path) =>
        path.EndsWith(".hea", StringComparison.Ordinal) && File.Exists(Path.ChangeExtension(path, ".atr"));

    private void Survey(Action<string>? warn)
    {
        int leftOut = 0;
        foreach (string path in Directory.GetFiles(Folder).Where(IsPlainRecording).Order(StringComparer.Ordinal))
        {
            try
            {
                Add(path, warn);
            }
            catch (ExplainedException error)
            {
                leftOut++;
                if (leftOut <= MostLeftOutNamed)
                {
                    warn?.Invoke($"Left out: {error.Message}");
                }
            }
        }

        int unnamed = leftOut - MostLeftOutNamed;
        if (unnamed > 0)
        {
            string files = unnamed == 1 ? "file" : "files";
            warn?.Invoke($"Left out: {unnamed} more {files} in {Folder}.");
        }
    }

    private void Add(string path, Action<string>? warn)
    {
        var options = new ReadOptions { Wanted = [ChannelRole.Ecg, ChannelRole.Ppg, ChannelRole.Abp] };
        using Recording recording = Recording.Open(path, options);
        _rolesByPath[path] = [.. Enum.GetValues<ChannelRole>().Where(role => recording[role] is not null)];
        foreach (string note in recording.Notes)
        {
            warn?.Invoke($"{recording.Name}: {note}");
        }
    }

    private IEnumerable<string> With(params ChannelRole[] roles) =>
        _rolesByPath.Keys.Where(path => roles.All(role => _rolesByPath[path].Contains(role)));
}
