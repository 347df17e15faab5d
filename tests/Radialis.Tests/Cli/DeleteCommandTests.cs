namespace Radialis.Tests.Cli;

public sealed class DeleteCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Deleting_takes_only_what_was_named_and_a_backup_still_has_it()
    {
        const int BeatsPerHour = 1800;
        string copy = _scratch["copy.db"];
        Days.Ordinary(Db);
        Days.Ordinary(Db, "Other");
        Command.Succeed("note", "a secret", "--at", "2026-01-11T03:10", "--wearer", "Sample", "--db", Db);
        Command.Succeed("backup", "--out", copy, "--db", Db);
        Command.Run("backup", "--out", copy, "--db", Db).AssertFails(1, "already exists");

        string[] deleteDay = ["delete", "--from", "2026-01-11", "--to", "2026-01-11", "--wearer", "Sample", "--db", Db];
        Command.Run("delete", "--yes", "--db", Db).AssertFails(2, "Say what to delete");
        Command.Run(deleteDay).AssertFails(1, "Add --yes to delete 19,800 beats");
        Command.Succeed([.. deleteDay, "--yes"]);

        Assert.Equal(16 * BeatsPerHour, CountBeats(Db, "Sample"));
        Assert.Equal(27 * BeatsPerHour, CountBeats(Db, "Other"));
        Assert.Equal(27 * BeatsPerHour, CountBeats(copy, "Sample"));
        string hourlyMeans = Command.Succeed("export", "--every", "60", "--wearer", "Sample", "--db", Db).Out;
        Assert.Equal(16, Command.Rows(hourlyMeans).Count);
        Assert.False(HoldsTheSecret(Db));
        Assert.True(HoldsTheSecret(copy));

        Command.Succeed("delete", "--wearer", "Other", "--yes", "--db", Db);

        Command.Run("export", "--wearer", "Other", "--db", Db).AssertFails(1, "no wearer 'Other'");
        Assert.Equal(16 * BeatsPerHour, CountBeats(Db, "Sample"));
    }

    private static int CountBeats(string store, string wearer) =>
        Command.Rows(Command.Succeed("export", "--wearer", wearer, "--db", store).Out).Count;

    private static bool HoldsTheSecret(string store) => File.ReadAllBytes(store).AsSpan().IndexOf("a secret"u8) >= 0;
}
