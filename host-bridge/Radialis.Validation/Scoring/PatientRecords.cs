using Radialis.Recordings;

namespace Radialis.Validation.Scoring;

/// <summary>One patient's recordings, in order.</summary>
internal sealed record PatientRecords(string Name, IReadOnlyList<string> Paths)
{
    private const double GapS = 2;

    /// <summary>Groups a folder's recordings by the <c>subject</c> column of its records.tsv. Without one, each stands alone.</summary>
    public static List<PatientRecords> In(string folder, IEnumerable<string> paths)
    {
        string index = Path.Combine(folder, "records.tsv");
        string[][] rows = File.Exists(index) ? [.. File.ReadLines(index).Select(line => line.Split('\t'))] : [];
        return
        [
            .. paths
                .GroupBy(path =>
                    Path.GetFileNameWithoutExtension(path) is var name && rows is [["record", "subject", ..], ..]
                        ? rows.FirstOrDefault(row => row[0] == name)?.ElementAtOrDefault(1) ?? name
                        : name
                )
                .Select(group => new PatientRecords(group.Key, [.. group])),
        ];
    }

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
}
