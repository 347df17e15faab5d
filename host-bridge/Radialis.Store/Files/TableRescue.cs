namespace Radialis.Store.Files;

/// <summary>
/// Copies what can be read of a damaged store's tables, which is attached as <c>damaged</c>. A statement that meets a
/// damaged page copies nothing, so each is tried again on smaller parts.
/// </summary>
internal sealed class TableRescue(Database rescued)
{
    /// <summary>Copies the rows whose key lies in a range.</summary>
    /// <param name="table">Its name.</param>
    /// <param name="filter">SQL that fixes the columns of its key that come before the last.</param>
    /// <param name="key">The last column of its key.</param>
    /// <param name="from">The lowest value.</param>
    /// <param name="until">One more than the highest.</param>
    /// <returns>The highest key that could not be looked up, or null if all could.</returns>
    public long? CopyKeys(string table, string filter, string key, long from, long until)
    {
        // Unlike a range, a single key is found without a look at the row after it.
        string range = until - from == 1 ? $"{key} = {from}" : $"{key} >= {from} AND {key} < {until}";
        if (until <= from || TryCopy(table, $"WHERE {filter} AND {range}"))
        {
            return null;
        }

        if (until - from == 1)
        {
            return from;
        }

        long middle = from + ((until - from) / 2);
        long? lostBefore = CopyKeys(table, filter, key, from, middle);
        return CopyKeys(table, filter, key, middle, until) ?? lostBefore;
    }

    /// <summary>Copies a table, or else its rows before the first damage and after the last.</summary>
    /// <returns>Whether it was whole.</returns>
    public bool CopyEnds(string table)
    {
        if (TryCopy(table, ""))
        {
            return true;
        }

        const string Sql = "SELECT name FROM pragma_table_info(@table, 'main') WHERE pk > 0 ORDER BY pk";
        string[] key = [.. rescued.Query(Sql, row => row.Text("name"), ("@table", table))];
        CopyUntilDamage(table, $"ORDER BY {string.Join(", ", key)}");
        CopyUntilDamage(table, $"ORDER BY {string.Join(" DESC, ", key)} DESC");
        return false;
    }

    /// <returns>Null if there is none, or it cannot be read.</returns>
    public long? TryReadNumber(string sql)
    {
        try
        {
            return rescued.Query($"SELECT ({sql}) AS number", row => row.LongOrNull("number")).First();
        }
        catch (StoreException error) when (error.Fault != StoreFault.DiskFull)
        {
            return null;
        }
    }

    private void CopyUntilDamage(string table, string order)
    {
        // No table but those of the records comes near this many rows.
        const long MostRows = 1L << 26;
        long copied = 0;
        for (long step = MostRows; step > 0; step /= 2)
        {
            if (TryCopy(table, $"{order} LIMIT {step} OFFSET {copied}"))
            {
                copied += step;
            }
        }
    }

    private bool TryCopy(string table, string clauses)
    {
        try
        {
            rescued.Execute($"INSERT OR IGNORE INTO main.{table} SELECT * FROM damaged.{table} {clauses}");
            return true;
        }
        catch (StoreException error) when (error.Fault != StoreFault.DiskFull)
        {
            return false;
        }
    }
}
