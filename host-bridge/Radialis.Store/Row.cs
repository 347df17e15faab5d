using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Radialis.Store;

/// <summary>The current row of a query, read by column name. It is valid only until the next row is fetched.</summary>
/// <remarks>
/// A mapper such as Dapper would add a sixth to the time of a short command, in code compiled at each start.
/// </remarks>
internal sealed class Row(SqliteDataReader reader)
{
    public int Int(string column) => reader.GetInt32(reader.GetOrdinal(column));

    public long Long(string column) => reader.GetInt64(reader.GetOrdinal(column));

    public double Double(string column) => reader.GetDouble(reader.GetOrdinal(column));

    public bool Bool(string column) => reader.GetBoolean(reader.GetOrdinal(column));

    public string Text(string column) => reader.GetString(reader.GetOrdinal(column));

    public byte[] Bytes(string column) => (byte[])reader.GetValue(reader.GetOrdinal(column));

    public bool IsNull(string column) => reader.IsDBNull(reader.GetOrdinal(column));

    public long? LongOrNull(string column) => IsNull(column) ? null : Long(column);

    public double? DoubleOrNull(string column) => IsNull(column) ? null : Double(column);

    public byte[]? BytesOrNull(string column) => IsNull(column) ? null : Bytes(column);

    public string? TextOrNull(string column) => IsNull(column) ? null : Text(column);

    /// <summary>
    /// SQLite itself reads NULL as 0, so this takes one native call where the reader takes three. A beat has 18 such
    /// columns.
    /// </summary>
    public long LongOrZero(string column) => raw.sqlite3_column_int64(reader.Handle, reader.GetOrdinal(column));

    /// <inheritdoc cref="LongOrZero"/>
    public int IntOrZero(string column) => checked((int)LongOrZero(column));
}
