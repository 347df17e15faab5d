using Radialis.Core;
using Radialis.Recordings;
using Radialis.Validation.Scoring.Wrist;

namespace Radialis.Validation.Scoring;

/// <summary>The recordings in one folder, and the channels each has.</summary>
internal sealed class RecordingSet
{
    private readonly Dictionary<string, ChannelRole[]> _roles = [];

    private RecordingSet(string folder, Action<string>? warn)
    {
        Folder = folder;
        Name = new DirectoryInfo(folder).Name;
        foreach (
            string path in Directory
                .GetFiles(folder)
                .Where(path => RecordingFiles.IsRecording(path) && !WristValidation.Claims(path))
                .Order(StringComparer.Ordinal)
        )
        {
            try
            {
                using Recording recording = Recording.Open(
                    path,
                    new ReadOptions { Wanted = [ChannelRole.Ecg, ChannelRole.Ppg, ChannelRole.Abp] }
                );
                _roles[path] = [.. Enum.GetValues<ChannelRole>().Where(role => recording[role] is not null)];
                recording.Notes.ToList().ForEach(note => warn?.Invoke($"{recording.Name}: {note}"));
            }
            catch (ExplainedException error)
            {
                warn?.Invoke($"Left out: {error.Message}");
            }
        }

        Patients = PatientRecords.In(folder, With(ChannelRole.Ecg, ChannelRole.Ppg, ChannelRole.Abp));
    }

    public string Folder { get; }

    public string Name { get; }

    /// <summary>Those with an arterial line, by patient.</summary>
    public List<PatientRecords> Patients { get; }

    /// <summary>Those with an ECG and reference beat labels.</summary>
    public IEnumerable<string> Labelled =>
        With(ChannelRole.Ecg)
            .Where(path =>
                path.EndsWith(".hea", StringComparison.Ordinal) && File.Exists(Path.ChangeExtension(path, ".atr"))
            );

    /// <summary>The set in a folder, and those in the folders directly inside it.</summary>
    public static IEnumerable<RecordingSet> Under(string root, Action<string>? warn) =>
        Directory.Exists(root)
            ? Directory
                .GetDirectories(root)
                .Order(StringComparer.Ordinal)
                .Prepend(root)
                .Select(folder => new RecordingSet(folder, warn))
            : throw new ExplainedException(
                $"There is no folder {root}. Name one that holds recordings; docs/accuracy.md says where to get them."
            );

    public IEnumerable<string> With(params ChannelRole[] roles) =>
        _roles.Where(entry => !roles.Except(entry.Value).Any()).Select(entry => entry.Key);
}
