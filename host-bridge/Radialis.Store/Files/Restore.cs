using Radialis.Core;
using Radialis.Store.Calibration;
using Radialis.Store.Ownership;

namespace Radialis.Store.Files;

/// <summary>
/// Puts a backup in a store's place. All the work is done on a copy, which takes the store's name in one step, so
/// whenever it is interrupted the store is whole: either the old one or the restored one.
/// </summary>
internal sealed class Restore : IDisposable
{
    // Long enough for a page of the dashboard to finish.
    private const int LockLimitS = 2;

    private readonly string _storePath;
    private readonly string _realPath;
    private readonly Draft _draft;

    /// <summary>Copies the backup and checks it. Neither the backup nor the store changes.</summary>
    /// <param name="backupPath">A store of any version.</param>
    /// <param name="storePath">It need not exist.</param>
    /// <param name="onUpgrading">Told the share done, while an older backup is brought up to date.</param>
    public Restore(string backupPath, string storePath, Action<double>? onUpgrading = null)
    {
        _storePath = storePath;
        _realPath = StoreFile.RealPath(storePath);
        ReplacesStore = StoreFile.Exists(storePath);
        if (!File.Exists(backupPath))
        {
            throw new ExplainedException(
                $"There is no backup at {backupPath}. Name a file that 'radialis backup' made."
            );
        }

        _draft = new Draft(_realPath);
        try
        {
            Contents = CopyAndCheck(backupPath, onUpgrading);
        }
        catch (Exception error)
        {
            _draft.Dispose();
            if (error is StoreException { Fault: StoreFault.Damaged or StoreFault.NotADatabase } unusable)
            {
                throw Unusable(backupPath, unusable.Fault);
            }

            throw;
        }
    }

    /// <summary>What the backup holds.</summary>
    public List<WearerTotals> Contents { get; }

    public bool ReplacesStore { get; }

    /// <param name="now">For the name of the file that the old store is kept in.</param>
    /// <returns>That file, or null if there was no store.</returns>
    public string? Commit(DateTimeOffset now)
    {
        _draft.Flush();
        if (ReplacesStore)
        {
            FoldLogIntoStore();
        }

        // Side files are left only by a store that is damaged or gone, and they must never meet the restored one.
        string asidePath = FreeAsidePath(now);
        foreach (string ending in StoreFile.ChangeEndings.Where(ending => File.Exists(_realPath + ending)))
        {
            File.Move(_realPath + ending, asidePath + ending, overwrite: true);
        }

        File.Delete(_realPath + StoreFile.IndexEnding);
        if (!ReplacesStore)
        {
            File.Move(_draft.Path, _realPath);
            return null;
        }

        File.Replace(_draft.Path, _realPath, asidePath);
        return asidePath;
    }

    public void Dispose() => _draft.Dispose();

    private static ExplainedException Unusable(string backupPath, StoreFault fault) =>
        new(
            fault == StoreFault.Damaged
                ? $"The backup {backupPath} is damaged, so nothing was restored. Use another, or save what can be read "
                    + $"with 'radialis backup --salvage --out rescued.db --db {ShellText.Quote(backupPath)}'."
                : $"{backupPath} is not a backup of a Radialis store, so nothing was restored. "
                    + "Name a file that 'radialis backup' made."
        );

    private List<WearerTotals> CopyAndCheck(string backupPath, Action<double>? onUpgrading)
    {
        using (Database backup = StoreFile.ConnectToRead(backupPath))
        using (var empty = new Database(_storePath, _draft.Path))
        {
            if (Migration.VersionOf(backup) == 0)
            {
                throw Unusable(backupPath, StoreFault.NotADatabase);
            }

            backup.CopyTo(empty);
        }

        using var copy = new Database(backupPath, _draft.Path);
        const string Sql = "PRAGMA integrity_check(1)";
        if (copy.QueryFirst(Sql, row => row.Text("integrity_check")) != "ok")
        {
            throw Unusable(backupPath, StoreFault.Damaged);
        }

        Migration.UpToDate(copy, onUpgrading);
        copy.Transact(new SentCalibrations(copy).InsistOnAll);
        return WearerTotals.OfAll(copy);
    }

    /// <summary>Leaves the old store whole in its one file, and makes sure that no program is using it.</summary>
    private void FoldLogIntoStore()
    {
        try
        {
            using var store = new Database(_storePath, _realPath, LockLimitS);
            if (store.IsReadOnly)
            {
                throw StoreException.ReadOnly(_storePath);
            }

            store.Execute("PRAGMA locking_mode = EXCLUSIVE");
            Migration.RequireOurs(store);
            store.Execute("BEGIN EXCLUSIVE; COMMIT");
            store.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
        }
        catch (StoreException error) when (error.Fault == StoreFault.Locked)
        {
            throw new ExplainedException(
                $"Another program is using {_storePath}, so nothing was restored. "
                    + "Stop any 'radialis sync' or 'radialis serve', and run this again."
            );
        }
        catch (StoreException error) when (error.Fault is StoreFault.Damaged or StoreFault.NotADatabase)
        {
            // It is kept aside as it is.
        }
    }

    private string FreeAsidePath(DateTimeOffset now)
    {
        string stem = $"{Path.ChangeExtension(_realPath, null)}-before-restore-{now:yyyy-MM-dd-HHmm}";
        string path = $"{stem}.db";
        for (int number = 2; Path.Exists(path); number++)
        {
            path = $"{stem}-{number}.db";
        }

        return path;
    }
}
