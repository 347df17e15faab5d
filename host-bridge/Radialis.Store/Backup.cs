using Radialis.Core;

namespace Radialis.Store;

internal static class Backup
{
    /// <summary>
    /// Writes a whole copy of a store as it is at one moment, even while a sync is adding to it. No file is ever
    /// replaced.
    /// </summary>
    public static void Write(Database database, string path)
    {
        string fullPath = Path.GetFullPath(path);
        if (Path.Exists(fullPath))
        {
            throw new ExplainedException($"{path} already exists, and was left alone. Name a new file.");
        }

        string draft = $"{fullPath}.{Environment.ProcessId}.part";
        try
        {
            UserData.OpenPrivate(draft, FileMode.Create).Dispose();
            database.Execute("VACUUM INTO @path", ("@path", draft));
            using (var written = new FileStream(draft, FileMode.Open))
            {
                written.Flush(flushToDisk: true);
            }

            File.Move(draft, fullPath);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
