using Radialis.Recordings.Edf;
using Radialis.Recordings.Text;
using Radialis.Recordings.Wfdb;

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

    /// <summary>
    /// Tells the format from the name and the first bytes. Several files, or a folder, are a series of LabVIEW files.
    /// </summary>
    public static Source Find(IReadOnlyList<string> paths, ReadOptions options)
    {
        if (paths.Count > 1)
        {
            return LvmReader.Open(paths);
        }

        string path = paths[0];
        string[] series = Directory.Exists(path) ? LvmReader.FilesIn(path) : [];
        if (series.Length > 0)
        {
            return LvmReader.Open(series);
        }

        string extension = Path.GetExtension(path).ToLowerInvariant();
        string? wfdbHeader = WfdbHeaderPath(path, extension);
        if (File.Exists(wfdbHeader))
        {
            return WfdbReader.Open(wfdbHeader);
        }

        if (extension is ".edf" or ".bdf" || EdfHeader.Begins(path))
        {
            return EdfReader.Open(path);
        }

        if (LvmReader.Begins(path))
        {
            return LvmReader.Open(paths);
        }

        return SingleRow.Open(path, options) ?? WaveformTable.Open(path, options);
    }

    /// <summary>A WFDB record goes by its header, its signal file, or its bare name, which is no file's.</summary>
    /// <returns>Where its header would be, or null if the path cannot mean a record.</returns>
    private static string? WfdbHeaderPath(string path, string extension) =>
        extension switch
        {
            ".hea" => path,
            ".dat" or ".mat" => Path.ChangeExtension(path, ".hea"),
            _ => File.Exists(path) ? null : path + ".hea",
        };
}
