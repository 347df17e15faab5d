namespace Radialis.Recordings;

/// <summary>What a format's reader makes of a file, before any channel has a role.</summary>
/// <param name="Format">For people to read.</param>
/// <param name="Names">Every channel, in the file's order.</param>
/// <param name="Open">Opens the channels at some indices. One with no samples is null.</param>
internal sealed record Source(string Format, IReadOnlyList<string> Names, Func<int[], Channel?[]> Open)
{
    public IReadOnlyList<string> Paths { get; init; } = [];

    /// <summary>What the user should know of how it was read. Opening channels may add to it.</summary>
    public List<string> Notes { get; init; } = [];

    /// <summary>The columns that hold samples. Null means all.</summary>
    public IReadOnlyList<int>? Signals { get; init; }

    /// <summary>Tells the format from the name and the first bytes. Several files, or a folder, are a series of LabVIEW files.</summary>
    public static Source Find(IReadOnlyList<string> paths, ReadOptions options)
    {
        string path = paths[0];
        if (paths.Count > 1 || (Directory.Exists(path) && Text.LvmReader.FilesIn(path).Length > 0))
        {
            return Text.LvmReader.Open(paths.Count > 1 ? paths : Text.LvmReader.FilesIn(path));
        }

        string extension = Path.GetExtension(path).ToLowerInvariant();
        string header =
            extension is ".dat" or ".mat" ? Path.ChangeExtension(path, ".hea")
            : extension == ".hea" ? path
            : path + ".hea";
        return File.Exists(header) && (extension is ".hea" or ".dat" or ".mat" || !File.Exists(path))
                ? Wfdb.WfdbReader.Open(header)
            : extension is ".edf" or ".bdf" || Edf.EdfHeader.Begins(path) ? Edf.EdfReader.Open(path)
            : Text.LvmReader.Begins(path) ? Text.LvmReader.Open(paths)
            : Text.SingleRow.Open(path, options) ?? Text.WaveformTable.Open(path, options);
    }
}
