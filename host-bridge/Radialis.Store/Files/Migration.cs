using Radialis.Core;
using Radialis.Store.Time;

namespace Radialis.Store.Files;

/// <summary>Tells which version a store is, and brings it up to this release's.</summary>
internal static class Migration
{
    private const int FirstVersionWithBoots = 3;

    /// <summary>Makes a connection ready for use. If that fails, the connection is closed.</summary>
    /// <param name="database">A blank file becomes a new store.</param>
    /// <param name="onUpgrading">Told the share done, while an older store is brought up to date.</param>
    /// <returns>The same connection.</returns>
    public static Database UpToDate(Database database, Action<double>? onUpgrading = null)
    {
        try
        {
            if (VersionOf(database) < Schema.Steps.Length)
            {
                database.Transact(() => Upgrade(database));
            }

            // The device is told a record is stored, so it must be on the disk and not only in the system's cache.
            database.Execute("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
            new PulseBackfill(database).Run(onUpgrading);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public static bool IsDue(Database database) =>
        VersionOf(database) < Schema.Steps.Length || new HourTable(database).WithoutPulses().Count > 0;

    /// <summary>Throws if the file is another program's database.</summary>
    public static void RequireOurs(Database database) => ReadHeader(database);

    /// <summary>Throws unless the file is blank, which is version 0, or a store that this release can use.</summary>
    public static int VersionOf(Database database)
    {
        FileHeader header = ReadHeader(database);
        if (header.Version < 0 || header.Version > Schema.Steps.Length)
        {
            throw new ExplainedException(
                $"{database.Path} was written by a newer Radialis (store version {header.Version}), "
                    + "and was left alone. Update radialis."
            );
        }

        return (int)header.Version;
    }

    /// <summary>Runs the steps from one version to another, and nothing else.</summary>
    public static void RunSteps(Database database, int fromVersion, int toVersion)
    {
        foreach (string step in Schema.Steps[fromVersion..toVersion])
        {
            database.Execute(step);
        }

        database.Execute($"PRAGMA application_id = {Schema.ApplicationId}; PRAGMA user_version = {toVersion}");
    }

    private static FileHeader ReadHeader(Database database)
    {
        const string Sql = """
            SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) AS tables
            FROM pragma_application_id, pragma_user_version
            """;
        FileHeader header = database.QueryFirst(Sql, row => new FileHeader(
            row.Long("application_id"),
            row.Long("user_version"),
            row.Long("tables")
        ));
        if (header.ApplicationId != Schema.ApplicationId && !header.IsBlank)
        {
            throw new ExplainedException(
                $"{database.Path} is another program's database, and was left alone. Name a different file with --db."
            );
        }

        return header;
    }

    private static void Upgrade(Database database)
    {
        // The version is read again inside the transaction, since another process may have got here first.
        int version = VersionOf(database);
        RunSteps(database, version, Schema.Steps.Length);
        if (version < FirstVersionWithBoots)
        {
            new BootTable(database).FillFromBeats();
        }
    }

    private sealed record FileHeader(long ApplicationId, long Version, long Tables)
    {
        public bool IsBlank => ApplicationId == 0 && Version == 0 && Tables == 0;
    }
}
