using Microsoft.Data.Sqlite;
using Radialis.Core;
using SQLitePCL;

namespace Radialis.Store;

/// <summary>Why SQLite could not use a store.</summary>
internal enum StoreFault
{
    Other,
    DiskFull,
    Locked,

    /// <summary>The file or its folder cannot be written, or cannot even be read.</summary>
    NoAccess,

    /// <summary>It does not begin as a database does.</summary>
    NotADatabase,
    Damaged,
}

/// <summary>An error of SQLite's, in words that say what to do.</summary>
internal sealed class StoreException(StoreFault fault, string message, Exception? cause = null)
    : ExplainedException(message, cause)
{
    public StoreFault Fault => fault;

    public static StoreException ReadOnly(string path) =>
        new(
            StoreFault.NoAccess,
            $"{path} is read-only, so nothing was changed. Check the permissions of the file and its folder, "
                + "or make a copy to work on with 'radialis backup'."
        );

    public static StoreException Of(SqliteException error, string path)
    {
        (StoreFault kind, string advice) = error.SqliteErrorCode switch
        {
            raw.SQLITE_FULL => (
                StoreFault.DiskFull,
                $"The disk that holds {path} is full. Free some space and run this again: nothing has been lost."
            ),
            raw.SQLITE_IOERR => (
                StoreFault.Other,
                $"{path} could not be written or read. Check that its disk is connected and not full, "
                    + "and run this again: nothing has been lost."
            ),
            raw.SQLITE_BUSY or raw.SQLITE_LOCKED => (
                StoreFault.Locked,
                $"Another program has kept {path} locked for {Database.LockLimitS} s. Close it and run this again."
            ),
            raw.SQLITE_NOTADB => (
                StoreFault.NotADatabase,
                $"{path} is not a Radialis store, and was left alone. Name a different file with --db. "
                    + "If it was one, put a backup in its place with 'radialis restore'."
            ),
            raw.SQLITE_CORRUPT => (
                StoreFault.Damaged,
                $"{path} is damaged. Put a backup in its place with 'radialis restore', or save what can be read "
                    + $"with 'radialis backup --salvage --out rescued.db --db {ShellText.Quote(path)}'."
            ),
            raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY => (
                StoreFault.NoAccess,
                $"{path} cannot be opened or written. Check the permissions of the file and its folder."
            ),
            _ => (
                StoreFault.Other,
                $"{path} could not be used: {error.Message} Try again, or name another store with --db."
            ),
        };
        return new StoreException(kind, advice, error);
    }
}
