using Microsoft.Data.Sqlite;
using Radialis.Core;
using Radialis.Store.Files;
using SQLitePCL;

namespace Radialis.Store;

/// <summary>A connection to a store: its statements and transactions. Only this project writes SQL.</summary>
internal sealed class Database : IDisposable
{
    public const int LockLimitS = 30;

    private readonly SqliteConnection _connection;

    // A year's view repeats a few queries a thousand times, and preparing one takes longer than running it.
    // Closing the connection disposes of them.
    private readonly Dictionary<string, SqliteCommand> _idleQueries = [];

    private bool _hasWritten;

    /// <summary>Connects to whatever is there, without reading it. Most callers want <see cref="Open"/>.</summary>
    /// <param name="path">For messages.</param>
    /// <param name="dataSource">As SQLite takes it.</param>
    /// <param name="lockLimitS">How long to wait for another program.</param>
    public Database(string path, string dataSource, int lockLimitS = LockLimitS)
    {
        Path = path;
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = dataSource,
            Pooling = false,
            DefaultTimeout = lockLimitS,
        };
        _connection = new SqliteConnection(settings.ToString());
        try
        {
            _connection.Open();
        }
        catch (SqliteException error)
        {
            _connection.Dispose();
            throw StoreException.Of(error, path);
        }

        raw.sqlite3_busy_timeout(_connection.Handle, lockLimitS * 1000);
        IsReadOnly = raw.sqlite3_db_readonly(_connection.Handle, "main") == 1;
    }

    public static string DefaultPath => UserData.PathOf("radialis.db");

    /// <summary>As the user gave it, for messages.</summary>
    public string Path { get; }

    /// <summary>While set, transactions are refused.</summary>
    public bool IsReadOnly { get; set; }

    private bool IsInTransaction => raw.sqlite3_get_autocommit(_connection.Handle) == 0;

    /// <inheritdoc cref="StoreFile.Open"/>
    public static Database Open(string path, bool create, Action<double>? onUpgrading = null) =>
        StoreFile.Open(path, create, onUpgrading);

    /// <summary>A store that is gone when it is closed.</summary>
    public static Database InMemory() => Migration.UpToDate(new Database("The store", ":memory:"));

    /// <summary>The same for more than memory should hold: SQLite spills it to a file that has no name.</summary>
    public static Database Temporary() => Migration.UpToDate(new Database("A temporary store", ""));

    /// <summary>Of several statements only the last may give rows, or the errors of those after it are lost.</summary>
    /// <returns>How many rows changed.</returns>
    public int Execute(string sql, params (string Name, object? Value)[] parameters)
    {
        using SqliteCommand command = Command(sql);
        Bind(command, parameters);
        return Explained(command, static command => command.ExecuteNonQuery());
    }

    /// <summary>Executes a statement as a transaction of its own, or as part of the one under way.</summary>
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
            using SqliteDataReader reader = Explained(command, static command => command.ExecuteReader());
            var row = new Row(reader);
            while (Explained(reader, static reader => reader.Read()))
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

    /// <summary>
    /// Does all of the work or none of it. When this returns, the work would survive a power cut. Inside another
    /// transaction, it is simply part of that.
    /// </summary>
    public void Transact(Action work)
    {
        if (IsInTransaction)
        {
            work();
            return;
        }

        PrepareToWrite();
        try
        {
            Execute("BEGIN IMMEDIATE");
            work();
            Execute("COMMIT");
        }
        catch (SqliteException error)
        {
            throw StoreException.Of(error, Path);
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

    /// <summary>Replaces all that another connection holds with this one's pages, as they are at one moment.</summary>
    public void CopyTo(Database copy)
    {
        try
        {
            _connection.BackupDatabase(copy._connection);
        }
        catch (SqliteException error)
        {
            throw StoreException.Of(error, error.SqliteErrorCode == raw.SQLITE_FULL ? copy.Path : Path);
        }
    }

    public void Dispose() => _connection.Dispose();

    private static void Bind(SqliteCommand command, (string Name, object? Value)[] parameters)
    {
        command.Parameters.Clear();
        foreach ((string name, object? value) in parameters)
        {
            command.Parameters.AddWithValue(name, value ?? DBNull.Value);
        }
    }

    // A backup is a single file, and stays one for as long as it is only read.
    private void PrepareToWrite()
    {
        if (IsReadOnly)
        {
            throw StoreException.ReadOnly(Path);
        }

        if (!_hasWritten)
        {
            Execute("PRAGMA journal_mode = WAL");
            _hasWritten = true;
        }
    }

    private SqliteCommand Command(string sql)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        return command;
    }

    private TResult Explained<T, TResult>(T subject, Func<T, TResult> call)
    {
        try
        {
            return call(subject);
        }
        catch (SqliteException error)
        {
            throw StoreException.Of(error, Path);
        }
    }
}
