using Radialis.Core;
using Radialis.Store.Calibration;

namespace Radialis.Store.Files;

internal static class Backup
{
    /// <summary>
    /// Writes a whole copy of a store as it is at one moment, even while a sync is adding to it. No file is ever
    /// replaced.
    /// </summary>
    public static void Write(Database database, string path) =>
        WriteNew(path, draftPath => database.Execute("VACUUM INTO @path", ("@path", draftPath)));

    /// <summary>Has a store written into an empty file, and only then gives that its name.</summary>
    /// <returns>What the writing returned.</returns>
    public static T WriteNew<T>(string path, Func<string, T> fill)
    {
        string fullPath = Path.GetFullPath(path);
        if (Path.Exists(fullPath))
        {
            throw new ExplainedException($"{path} already exists, and was left alone. Name a new file.");
        }

        using var draft = new Draft(fullPath);
        T result = fill(draft.Path);
        using (var copy = new Database(path, draft.Path))
        {
            copy.Execute("PRAGMA journal_mode = DELETE");
            new SentCalibrations(copy).InsistOnAll();
        }

        draft.Flush();
        File.Move(draft.Path, fullPath);
        return result;
    }
}
