using Microsoft.Data.Sqlite;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>The SQLite file: opening, upgrading, statements and transactions.</summary>
internal sealed class Database : IDisposable
{
    private Database(string path, SqliteConnection connection)
    {
        Path = path;
        Connection = connection;
    }

    public static string DefaultPath => UserData.PathOf("radialis.db");

    public string Path { get; }

    public SqliteConnection Connection { get; }

    public static Database Open(string path, bool create)
    {
        string fullPath = System.IO.Path.GetFullPath(path);
        if (!File.Exists(fullPath))
        {
            Create(path, fullPath, create);
        }

        return Connect(path, fullPath);
    }

    /// <summary>A store that is gone when it is closed.</summary>
    public static Database InMemory() => Connect("The store", ":memory:");

    private static Database Connect(string path, string source)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = source,
                Pooling = false,
                DefaultTimeout = 30,
            }.ToString()
        );
        var database = new Database(path, connection);
        try
        {
            connection.Open();
            database.Prepare();
            return database;
        }
        catch (Exception error)
        {
            connection.Dispose();
            if (error is SqliteException sqlite)
            {
                throw database.Explain(sqlite);
            }

            throw;
        }
    }

    /// <summary>Parameters are numbered: $1, $2 and so on.</summary>
    public int Execute(string sql, params object?[] values)
    {
        using SqliteCommand command = Command(sql, values);
        return command.ExecuteNonQuery();
    }

    public IEnumerable<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using SqliteCommand command = Command(sql, values);
        using SqliteDataReader reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    public long Number(string sql, params object?[] values) => Query(sql, row => row.GetInt64(0), values).First();

    /// <summary>Does all of the work or none of it. When this returns, the work would survive a power cut.</summary>
    public void Transact(Action work)
    {
        try
        {
            Execute("BEGIN IMMEDIATE");
            work();
            Execute("COMMIT");
        }
        catch (SqliteException error)
        {
            throw Explain(error);
        }
        finally
        {
            // SQLite has already rolled back after some errors, a full disk among them.
            if (SQLitePCL.raw.sqlite3_get_autocommit(Connection.Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    }

    public void Dispose() => Connection.Dispose();

    private static void Create(string path, string fullPath, bool create)
    {
        if (Directory.Exists(fullPath) || !create)
        {
            throw new ExplainedException(
                Directory.Exists(fullPath)
                    ? $"{path} is a folder. Give --db the name of a file."
                    : $"There is no store at {path}. Pull a device's log with 'radialis sync', or name another store with --db."
            );
        }

        // SQLite gives its side files the same mode.
        UserData.OpenPrivate(fullPath, FileMode.OpenOrCreate).Dispose();
    }

    private void Prepare()
    {
        Execute("PRAGMA busy_timeout = 30000");
        if (Version() < Schema.Steps.Length)
        {
            Execute("PRAGMA journal_mode = WAL");
            Transact(() =>
            {
                // Asked again: another process may have got here first.
                foreach (string step in Schema.Steps[Version()..])
                {
                    Execute(step);
                }

                Execute($"PRAGMA application_id = {Schema.ApplicationId}; PRAGMA user_version = {Schema.Steps.Length}");
            });
        }

        // The device is told a record is stored, so it must be on the disk and not only in the system's cache.
        Execute("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    }

    private int Version()
    {
        (long owner, long version, long tables) = Query(
                "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version",
                row => (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2))
            )
            .First();
        if (owner != Schema.ApplicationId && (owner, version, tables) != (0, 0, 0))
        {
            throw new ExplainedException(
                $"{Path} is another program's database, and was left alone. Name a different file with --db."
            );
        }

        return version >= 0 && version <= Schema.Steps.Length
            ? (int)version
            : throw new ExplainedException(
                $"{Path} was written by a newer Radialis (store version {version}), and was left alone. Update radialis."
            );
    }

    private SqliteCommand Command(string sql, object?[] values)
    {
        SqliteCommand command = Connection.CreateCommand();
        command.CommandText = sql;
        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"${i + 1}", values[i] ?? DBNull.Value);
        }

        return command;
    }

    private ExplainedException Explain(SqliteException error) =>
        new(
            error.SqliteErrorCode switch
            {
                SQLitePCL.raw.SQLITE_FULL =>
                    $"The disk that holds {Path} is full. Free some space and run this again: nothing has been lost.",
                SQLitePCL.raw.SQLITE_IOERR =>
                    $"{Path} could not be written or read. Check that its disk is connected and not full, and run this again: nothing has been lost.",
                SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED =>
                    $"Another program has kept {Path} locked for 30 s. Close it and run this again.",
                SQLitePCL.raw.SQLITE_NOTADB =>
                    $"{Path} is not a Radialis store, and was left alone. Name a different file with --db.",
                SQLitePCL.raw.SQLITE_CORRUPT =>
                    $"{Path} is damaged. Restore a copy, or pull the device's log into a new store with --db.",
                SQLitePCL.raw.SQLITE_CANTOPEN or SQLitePCL.raw.SQLITE_READONLY =>
                    $"{Path} cannot be opened for writing. Check the permissions of the file and its folder.",
                _ => $"{Path} could not be used: {error.Message} Try again, or name another store with --db.",
            },
            error
        );
}
