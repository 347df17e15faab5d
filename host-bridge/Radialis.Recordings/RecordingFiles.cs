namespace Radialis.Recordings;

/// <summary>Tells a folder's recordings from its other files, by their names.</summary>
internal static class RecordingFiles
{
    private static readonly string[] SampleEndings = [".hea", ".edf", ".bdf", ".lvm", ".csv", ".csv.gz"];

    // These are also what a data set's licence and description end in.
    private static readonly string[] SharedEndings = [".txt", ".gz"];

    public static bool IsRecording(string path)
    {
        bool HasEnding(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
        bool isProse = ChannelNames.Key(Path.GetFileNameWithoutExtension(path)) is "license" or "licence" or "readme";
        return SampleEndings.Any(HasEnding) || (SharedEndings.Any(HasEnding) && !isProse);
    }
}
