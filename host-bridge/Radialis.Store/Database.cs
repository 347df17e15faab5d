using Microsoft.Data.Sqlite;
using Radialis.Core;
using SQLitePCL;

namespace Radialis.Store;

/// <summary>The SQLite file: opening, upgrading, statements and transactions. Only this project writes SQL.</summary>
internal sealed class Database : IDisposable
{
    private const int LockLimitS = 30;

    private readonly SqliteConnection _connection;

    // A year's view repeats a few queries a thousand times, and preparing one takes longer than running it.
    // Closing the connection disposes of them.
    private readonly Dictionary<string, SqliteCommand> _idleQueries = [];

    private Database(string path, string dataSource)
    {
        Path = path;
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = dataSource,
            Pooling = false,
            DefaultTimeout = LockLimitS,
        };
        _connection = new SqliteConnection(settings.ToString());
    }

    public static string DefaultPath => UserData.PathOf("radialis.db");

    /// <summary>As the user gave it, for messages.</summary>
    public string Path { get; }

    private bool IsInTransaction => raw.sqlite3_get_autocommit(_connection.Handle) == 0;

    /// <param name="path">The file.</param>
    /// <param name="create">Whether a missing one is made.</param>
    /// <param name="onUpgrading">Told the share done, while an older store is brought up to date.</param>
    public static Database Open(string path, bool create, Action<double>? onUpgrading = null)
    {
        string fullPath = System.IO.Path.GetFullPath(path);
        if (File.Exists(fullPath))
        {
            return Connect(path, fullPath, onUpgrading);
        }

        if (Directory.Exists(fullPath))
        {
            throw new ExplainedException($"{path} is a folder. Give --db the name of a file.");
        }

        if (!create)
        {
            throw new ExplainedException(
                $"There is no store at {path}. "
                    + "Pull a device's log with 'radialis sync', or name another store with --db."
            );
        }

        // Only its owner may read the file, and SQLite gives its side files the same mode.
        UserData.OpenPrivate(fullPath, FileMode.OpenOrCreate).Dispose();
        return Connect(path, fullPath);
    }

    /// <summary>A store that is gone when it is closed.</summary>
    public static Database InMemory() => Connect("The store", ":memory:");

    /// <summary>The same for more than memory should hold: SQLite spills it to a file that has no name.</summary>
    public static Database Temporary() => Connect("A temporary store", "");

    /// <returns>How many rows changed.</returns>
    public int Execute(string sql, params (string Name, object? Value)[] parameters)
    {
        using SqliteCommand command = Command(sql);
        Bind(command, parameters);
        return command.ExecuteNonQuery();
    }

    /// <summary>Executes a statement as a transaction of its own.</summary>
    /// <returns>How many rows changed.</returns>
    public int ExecuteAndCommit(string sql, params (string Name, object? Value)[] parameters) =>
        Transact(() => Execute(sql, parameters));

    /// <summary>Rows are fetched only as they are asked for, so a long result takes no memory.</summary>
    public IEnumerable<T> Query<T>(string sql, Func<Row, T> read, params (string Name, object? Value)[] parameters)
    {
        SqliteCommand command = _idleQueries.Remove(sql, out SqliteCommand? idle) ? idle : Command(sql);
        try
        {
            Bind(command, parameters);
            using SqliteDataReader reader = command.ExecuteReader();
            var row = new Row(reader);
            while (reader.Read())
            {
                yield return read(row);
            }
        }
        finally
        {
            if (!_idleQueries.TryAdd(sql, command))
            {
                command.Dispose();
            }
        }
    }

    /// <summary>For a query that always has a row.</summary>
    public T QueryFirst<T>(string sql, Func<Row, T> read, params (string Name, object? Value)[] parameters) =>
        Query(sql, read, parameters).First();

    public PreparedStatement Prepare(string sql) => new(_connection.Handle, sql);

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
            if (IsInTransaction)
            {
                Execute("ROLLBACK");
            }
        }
    }

    /// <inheritdoc cref="Transact(Action)"/>
    public T Transact<T>(Func<T> work)
    {
        T result = default!;
        Transact(() =>
        {
            result = work();
        });
        return result;
    }

    public void Dispose() => _connection.Dispose();

    private static Database Connect(string path, string dataSource, Action<double>? onUpgrading = null)
    {
        var database = new Database(path, dataSource);
        try
        {
            database.OpenAndUpgrade();
            new PulseBackfill(database).Run(onUpgrading);
            return database;
        }
        catch (SqliteException error)
        {
            database.Dispose();
            throw database.Explain(error);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    private void OpenAndUpgrade()
    {
        _connection.Open();
        Execute($"PRAGMA busy_timeout = {LockLimitS * 1000}");
        if (ReadVersion() < Schema.Steps.Length)
        {
            Execute("PRAGMA journal_mode = WAL");
            Transact(Upgrade);
        }

        // The device is told a record is stored, so it must be on the disk and not only in the system's cache.
        Execute("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    }

    private void Upgrade()
    {
        // The version is read again inside the transaction, since another process may have got here first.
        foreach (string step in Schema.Steps[ReadVersion()..])
        {
            Execute(step);
        }

        Execute($"PRAGMA application_id = {Schema.ApplicationId}; PRAGMA user_version = {Schema.Steps.Length}");
    }

    /// <summary>Throws unless the file is empty, or a store that this release can use.</summary>
    private int ReadVersion()
    {
        const string Sql = """
            SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) AS tables
            FROM pragma_application_id, pragma_user_version
            """;
        FileHeader header = QueryFirst(Sql, row => new FileHeader(
            row.Long("application_id"),
            row.Long("user_version"),
            row.Long("tables")
        ));
        if (header.ApplicationId != Schema.ApplicationId && !header.IsBlank)
        {
            throw new ExplainedException(
                $"{Path} is another program's database, and was left alone. Name a different file with --db."
            );
        }

        if (header.Version < 0 || header.Version > Schema.Steps.Length)
        {
            throw new ExplainedException(
                $"{Path} was written by a newer Radialis (store version {header.Version}), and was left alone. "
                    + "Update radialis."
            );
        }

        return (int)header.Version;
    }

    private static void Bind(SqliteCommand command, (string Name, object? Value)[] parameters)
    {
        command.Parameters.Clear();
        foreach ((string name, object? value) in parameters)
        {
            command.Parameters.AddWithValue(name, value ?? DBNull.Value);
        }
    }

    private SqliteCommand Command(string sql)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        return command;
    }

    private ExplainedException Explain(SqliteException error)
    {
        string message = error.SqliteErrorCode switch
        {
            raw.SQLITE_FULL =>
                $"The disk that holds {Path} is full. Free some space and run this again: nothing has been lost.",
            raw.SQLITE_IOERR => $"{Path} could not be written or read. Check that its disk is connected and not full, "
                + "and run this again: nothing has been lost.",
            raw.SQLITE_BUSY or raw.SQLITE_LOCKED =>
                $"Another program has kept {Path} locked for {LockLimitS} s. Close it and run this again.",
            raw.SQLITE_NOTADB =>
                $"{Path} is not a Radialis store, and was left alone. Name a different file with --db.",
            raw.SQLITE_CORRUPT =>
                $"{Path} is damaged. Restore a copy, or pull the device's log into a new store with --db.",
            raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY =>
                $"{Path} cannot be opened for writing. Check the permissions of the file and its folder.",
            _ => $"{Path} could not be used: {error.Message} Try again, or name another store with --db.",
        };
        return new ExplainedException(message, error);
    }

    private sealed record FileHeader(long ApplicationId, long Version, long Tables)
    {
        public bool IsBlank => ApplicationId == 0 && Version == 0 && Tables == 0;
    }
}
