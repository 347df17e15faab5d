namespace Radialis.Store.Files;

/// <summary>
/// Guards against a backup that was copied into the place of a store whose write-ahead log was still there. SQLite
/// would apply that log to the backup, and ruin it.
/// </summary>
internal static class StaleLog
{
    // This byte of SQLite's header is 2 in a file that has a write-ahead log, and 1 in a backup.
    private const int WriteVersionAt = 18;
    private const int WithoutLog = 1;

    /// <summary>
    /// Call before this process connects to the store: closing a file drops all of a process's locks on it.
    /// </summary>
    /// <returns>Where the log was moved to, or null if there was no stale one.</returns>
    public static string? SetAside(string storePath)
    {
        string path = StoreFile.RealPath(storePath);
        string logPath = path + StoreFile.LogEnding;
        if (!File.Exists(path) || new FileInfo(logPath) is not { Exists: true, Length: > 0 } || !IsWithoutLog(path))
        {
            return null;
        }

        string asidePath = $"{path}.stale-log";
        File.Move(logPath, asidePath, overwrite: true);
        File.Delete(path + StoreFile.IndexEnding);
        return asidePath;
    }

    private static bool IsWithoutLog(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        file.Position = WriteVersionAt;
        return file.ReadByte() == WithoutLog;
    }
}
