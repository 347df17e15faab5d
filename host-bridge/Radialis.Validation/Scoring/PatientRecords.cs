using Radialis.Recordings;

namespace Radialis.Validation.Scoring;

/// <summary>One session of one person: recordings that are played end to end, in order.</summary>
internal sealed record PatientRecords(string Name, IReadOnlyList<string> Paths)
{
    private const double GapS = 2;

    /// <summary>The person, who may have other sessions too.</summary>
    public string Subject { get; init; } = Name;

    /// <summary>Whether there is no PPG, so that the pulse is timed on the pressure wave.</summary>
    public bool IsTimedOnReference { get; init; }

    /// <summary>
    /// Groups a folder's recordings by the <c>subject</c> column of its records.tsv. Without one, each stands alone.
    /// </summary>
    public static List<PatientRecords> In(string folder, IEnumerable<string> paths)
    {
        Dictionary<string, string> subjects = SubjectsByRecord(Path.Combine(folder, "records.tsv"));
        string SubjectOf(string path)
        {
            string record = Path.GetFileNameWithoutExtension(path);
            return subjects.GetValueOrDefault(record, defaultValue: record);
        }

        return [.. paths.GroupBy(SubjectOf).Select(subject => new PatientRecords(subject.Key, [.. subject]))];
    }

    /// <summary>The same person's recordings, each as a session of its own that has no PPG.</summary>
    public IEnumerable<PatientRecords> AsSessionsWithoutPpg() =>
        Paths.Select(path =>
            this with
            {
                Name = Path.GetFileNameWithoutExtension(path),
                Paths = [path],
                IsTimedOnReference = true,
            }
        );

    /// <summary>The pieces end to end, with 2 s missing between them.</summary>
    public Recording Join()
    {
        var pieces = new Disposables();
        try
        {
            pieces.AddRange(Paths.Select(path => Recording.Open(path)));
            return Recording.Join(Name, [.. pieces.Cast<Recording>()], GapS, pieces);
        }
        catch
        {
            pieces.Dispose();
            throw;
        }
    }

    private static Dictionary<string, string> SubjectsByRecord(string indexPath)
    {
        var subjects = new Dictionary<string, string>();
        string[][] rows = File.Exists(indexPath) ? [.. File.ReadLines(indexPath).Select(line => line.Split('\t'))] : [];
        if (rows.FirstOrDefault() is not ["record", "subject", ..])
        {
            return subjects;
        }

        foreach (string[] row in rows)
        {
            string record = row[0];
            subjects.TryAdd(record, row.Length > 1 ? row[1] : record);
        }

        return subjects;
    }
}
