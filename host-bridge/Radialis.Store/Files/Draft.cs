using System.Text.RegularExpressions;
using Radialis.Core;

namespace Radialis.Store.Files;

/// <summary>
/// A private file beside the one that it is to become. Unless it has been moved, it goes when disposed.
/// </summary>
internal sealed class Draft : IDisposable
{
    private const string Ending = ".part";

    public Draft(string finalPath)
    {
        Path = $"{finalPath}.{Environment.ProcessId}{Ending}";
        UserData.OpenPrivate(Path, FileMode.Create).Dispose();
        RemoveLeftovers(finalPath);
    }

    public string Path { get; }

    public void Flush()
    {
        using var written = new FileStream(Path, FileMode.Open);
        written.Flush(flushToDisk: true);
    }

    public void Dispose()
    {
        foreach (string ending in StoreFile.ChangeEndings.Concat([StoreFile.IndexEnding, ""]))
        {
            File.Delete(Path + ending);
        }
    }

    // A command that was killed leaves its draft, which may be as large as the store.
    private void RemoveLeftovers(string finalPath)
    {
        string draftPattern = $@"^{Regex.Escape(finalPath)}\.\d+{Regex.Escape(Ending)}(-wal|-shm|-journal)?$";
        foreach (string path in Directory.GetFiles(System.IO.Path.GetDirectoryName(finalPath) ?? "."))
        {
            if (path != Path && Regex.IsMatch(path, draftPattern))
            {
                File.Delete(path);
            }
        }
    }
}
