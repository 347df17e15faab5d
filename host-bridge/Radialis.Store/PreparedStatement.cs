using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Radialis.Store;

/// <summary>
/// A statement with integer parameters that is run many times. Each parameter is looked up by name once and then bound
/// through SQLite's own interface, which is several times faster than a command that looks up every name at every run.
/// </summary>
internal sealed class PreparedStatement : IDisposable
{
    private readonly sqlite3? _connection;
    private readonly sqlite3_stmt _statement;

    public PreparedStatement(sqlite3? connection, string sql)
    {
        _connection = connection;
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(connection, sql, out _statement), connection);
    }

    public Parameter this[string name]
    {
        get
        {
            int index = raw.sqlite3_bind_parameter_index(_statement, name);
            if (index == 0)
            {
                throw new ArgumentException($"The statement has no parameter {name}.", nameof(name));
            }

            return new Parameter(_statement, index);
        }
    }

    public void Run()
    {
        SqliteException.ThrowExceptionForRC(raw.sqlite3_step(_statement), _connection);
        raw.sqlite3_reset(_statement);
    }

    public void Dispose() => _statement.Dispose();

    /// <summary>It keeps its value from one run to the next.</summary>
    public readonly struct Parameter(sqlite3_stmt statement, int index)
    {
        public void Set(long value) => raw.sqlite3_bind_int64(statement, index, value);

        public void SetOrNullIfZero(int value)
        {
            if (value == 0)
            {
                raw.sqlite3_bind_null(statement, index);
            }
            else
            {
                raw.sqlite3_bind_int(statement, index, value);
            }
        }
    }
}
