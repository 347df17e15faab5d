using System.Diagnostics;
using Radialis.Store;

namespace Radialis.Tests.Cli;

public sealed class RestoreCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    private string Copy => _scratch["backup.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void After_a_killed_follow_a_backup_goes_in_whole_by_restore_or_by_hand_and_the_rest_is_pulled()
    {
        using var simulator = new RadialisProcess(null, "simulate", "--listen", "127.0.0.1:0", "--worn-hours", "0.2");
        string[] sync = ["sync", "--device", simulator.ReadLine().Split(' ')[^1], "--db"];
        Command.Succeed([.. sync, Db]);
        Command.Succeed("backup", "--out", Copy, "--db", Db);
        using (var follow = new RadialisProcess(null, [.. sync, Db, "--follow", "--csv"]))
        {
            follow.ReadLine();
            follow.ReadLine();
            Command.Run("restore", Copy, "--yes", "--db", Db).AssertFails(1, "Another program is using");
        }

        string byHand = _scratch["by hand.db"];
        File.Copy(Copy, byHand);
        File.Copy(Db + "-wal", byHand + "-wal");

        Command.Run("restore", Copy, "--db", Db).AssertFails(1, "Add --yes");
        Command.Succeed("restore", Copy, "--yes", "--db", Db);

        Assert.Equal(Seqs(Copy), Seqs(Db));
        Assert.Equal("wal", Ask(Db, "journal_mode"));
        string aside = Assert.Single(Directory.GetFiles(_scratch.Folder, "s-before-restore-*"));
        Assert.InRange(Seqs(aside).Count, Seqs(Copy).Count + 1, int.MaxValue);
        Assert.Contains("write-ahead log", Command.Succeed([.. sync, byHand]).Error, StringComparison.Ordinal);
        Command.Succeed([.. sync, Db]);
        Assert.All([Db, byHand], store =>
        {
            Assert.Equal(("ok", "wal"), (Ask(store, "integrity_check"), Ask(store, "journal_mode")));
            Assert.Equal(Seqs(aside), Seqs(store).Take(Seqs(aside).Count));
        });
    }

    [Fact]
    public void A_restore_that_is_killed_at_any_moment_leaves_the_old_store_or_the_new_one()
    {
        const int Kills = 10;
        string old = Days.Store(_scratch["old.db"], "2026-01-10T08:00+01:00", hours: 1, _ => 120, wearer: "Old");
        Days.Store(Copy, "2026-01-10T08:00+01:00", hours: 72, _ => 120, wearer: "New");
        string[] either = [Wearers(old), Wearers(Copy)];
        string[] restore = ["restore", Copy, "--yes", "--db", Db];
        var watch = Stopwatch.StartNew();
        using (var unbroken = new RadialisProcess(null, restore))
        {
            unbroken.Wait();
        }

        TimeSpan whole = watch.Elapsed;
        for (int kill = 1; kill <= Kills; kill++)
        {
            File.Copy(old, Db, overwrite: true);
            using (new RadialisProcess(null, restore))
            {
                Thread.Sleep(whole * kill / Kills);
            }

            Assert.Contains(Wearers(Db), either);
            Assert.Equal("ok", Ask(Db, "integrity_check"));
        }

        Command.Succeed(restore);
        Assert.Equal(either[1], Wearers(Db));
        Assert.Empty(Directory.GetFiles(_scratch.Folder, "*.part*"));
    }

    [Fact]
    public void What_is_no_sound_backup_is_refused_and_the_store_is_untouched()
    {
        byte[] store = File.ReadAllBytes(Days.Store(Db, "2026-01-10T08:00+01:00", hours: 3, _ => 120));
        byte[] holed = [.. store];
        holed.AsSpan(store.Length / 2, 8192).Clear();
        Command Restore(string backup) => Command.Run("restore", backup, "--yes", "--db", Db);

        Restore(_scratch.Write("holed.db", holed)).AssertFails(1, "is damaged, so nothing was restored");
        Restore(_scratch.Write("short.db", store[..^20_000])).AssertFails(1, "is damaged, so nothing was restored");
        Restore(_scratch.Write("empty.db", "")).AssertFails(1, "not a backup");
        Restore(_scratch.Write("report.html", new string('x', 5000))).AssertFails(1, "not a backup");
        Restore(_scratch["missing.db"]).AssertFails(1, "no backup at");
        Restore(_scratch.Folder).AssertFails(1, "no backup at");
        Restore(Db).AssertFails(1, "is the store itself");

        Assert.Equal(store, File.ReadAllBytes(Db));
        Assert.Equal([Db], Directory.GetFiles(_scratch.Folder, "s.db*"));
    }

    [Fact]
    public void Another_programs_database_is_not_replaced()
    {
        Days.Store(Copy, "2026-01-10T08:00+01:00", hours: 1, _ => 120);
        using (var foreign = new Database(Db, Db))
        {
            foreign.Execute("CREATE TABLE recipes (name TEXT)");
        }

        Command.Run("restore", Copy, "--yes", "--db", Db).AssertFails(1, "another program's database");
    }

    [Fact]
    public void A_store_that_no_longer_opens_is_replaced_and_kept()
    {
        Days.Store(Copy, "2026-01-10T08:00+01:00", hours: 1, _ => 120);
        _scratch.Write("s.db", new string('x', 5000));

        Command.Succeed("restore", Copy, "--yes", "--db", Db);

        Assert.Equal(Wearers(Copy), Wearers(Db));
        Assert.Equal(5000, new FileInfo(Assert.Single(Directory.GetFiles(_scratch.Folder, "s-before-*"))).Length);
    }

    private static string Wearers(string store) => Command.Succeed("wearers", "--db", store).Out;

    private static List<string> Seqs(string store) =>
        Command.Rows(Command.Succeed("export", "--db", store).Out).ConvertAll(row => row["seq"]);

    private static string Ask(string store, string pragma)
    {
        using Database database = Database.Open(store, create: false);
        return database.QueryFirst($"PRAGMA {pragma}", row => row.Text(pragma));
    }
}
