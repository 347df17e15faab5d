using Radialis.Core;

namespace Radialis.Store.Files;

/// <summary>Opens a store's file, whether or not it can be written.</summary>
internal static class StoreFile
{
    public const string LogEnding = "-wal";
    public const string JournalEnding = "-journal";
    public const string IndexEnding = "-shm";

    /// <summary>The side files that may hold changes which the store's own file lacks.</summary>
    public static readonly string[] ChangeEndings = [LogEnding, JournalEnding];

    /// <summary>Opens a store that is ready for use.</summary>
    /// <param name="path">The file.</param>
    /// <param name="create">Whether a missing one is made.</param>
    /// <param name="onUpgrading">Told the share done, while an older store is brought up to date.</param>
    public static Database Open(string path, bool create, Action<double>? onUpgrading)
    {
        if (!create)
        {
            Require(path);
        }
        else if (!Exists(path))
        {
            // Only its owner may read the file, and SQLite gives its side files the same mode.
            UserData.OpenPrivate(Path.GetFullPath(path), FileMode.OpenOrCreate).Dispose();
        }

        return TryOpenToWrite(path, onUpgrading) ?? OpenReadOnly(path, onUpgrading);
    }

    public static void Require(string path)
    {
        if (!Exists(path))
        {
            throw new ExplainedException(
                $"There is no store at {path}. "
                    + "Pull a device's log with 'radialis sync', or name another store with --db."
            );
        }
    }

    /// <summary>Throws if it is a folder.</summary>
    public static bool Exists(string path) =>
        Directory.Exists(path)
            ? throw new ExplainedException($"{path} is a folder. Give --db the name of a file.")
            : File.Exists(path);

    /// <summary>A connection that changes nothing, and needs no right to write, to a file of any version.</summary>
    public static Database ConnectToRead(string path)
    {
        Database database = new(path, ReadingAddress(path));
        try
        {
            // Only a read shows whether the side files can be used.
            database.Execute("PRAGMA schema_version");
            return database;
        }
        catch (StoreException error) when (error.Fault == StoreFault.NoAccess && HasChangesBeside(path))
        {
            database.Dispose();
            return CopyWithSideFiles(path);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>
    /// How SQLite is to read a file without writing. Unless it is told that nothing will change, it makes side files
    /// even so.
    /// </summary>
    public static string ReadingAddress(string path) =>
        $"{AddressOf(path)}?{(HasChangesBeside(path) ? "mode=ro" : "immutable=1")}";

    /// <summary>The form of a file's name that can take options.</summary>
    public static string AddressOf(string path)
    {
        IEnumerable<string> parts = RealPath(path).Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString);
        return $"file://{(OperatingSystem.IsWindows() ? "/" : "")}{string.Join('/', parts)}";
    }

    /// <summary>Where the file itself is, and so where SQLite keeps its side files.</summary>
    public static string RealPath(string path)
    {
        string fullPath = Path.GetFullPath(path);
        FileSystemInfo? target = File.Exists(fullPath)
            ? File.ResolveLinkTarget(fullPath, returnFinalTarget: true)
            : null;
        return target?.FullName ?? fullPath;
    }

    private static bool HasChangesBeside(string path) =>
        Array.Exists(ChangeEndings, ending => new FileInfo(RealPath(path) + ending) is { Exists: true, Length: > 0 });

    /// <returns>Null when the file or its folder is read-only.</returns>
    private static Database? TryOpenToWrite(string path, Action<double>? onUpgrading)
    {
        Database database = new(path, Path.GetFullPath(path));
        if (database.IsReadOnly)
        {
            database.Dispose();
            return null;
        }

        try
        {
            return Migration.UpToDate(database, onUpgrading);
        }
        catch (StoreException error) when (error.Fault == StoreFault.NoAccess)
        {
            return null;
        }
    }

    /// <summary>An older store cannot be upgraded where it is, so a temporary copy is.</summary>
    private static Database OpenReadOnly(string path, Action<double>? onUpgrading)
    {
        Database database = ConnectToRead(path);
        try
        {
            if (Migration.IsDue(database))
            {
                using Database original = database;
                database = Migration.UpToDate(TemporaryCopy(original, path), onUpgrading);
            }

            database.IsReadOnly = true;
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>SQLite must write an index to read a write-ahead log, so both files go where it can.</summary>
    private static Database CopyWithSideFiles(string path)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("radialis-");
        try
        {
            string copyPath = Path.Combine(folder.FullName, "copy.db");
            foreach (string ending in ChangeEndings.Append("").Where(ending => File.Exists(RealPath(path) + ending)))
            {
                using FileStream original = File.OpenRead(RealPath(path) + ending);
                using FileStream copy = UserData.OpenPrivate(copyPath + ending, FileMode.CreateNew);
                original.CopyTo(copy);
            }

            using var copied = new Database(path, copyPath);
            return TemporaryCopy(copied, path);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Database TemporaryCopy(Database original, string path)
    {
        var copy = new Database(path, dataSource: "");
        try
        {
            original.CopyTo(copy);
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }
}
