using System.Text.RegularExpressions;
using CsCheck;
using Radialis.Simulator;

namespace Radialis.Tests.Cli;

public sealed class DamagedStoreTests : IDisposable
{
    private const int PageBytes = 4096;

    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_export_that_meets_damage_saves_what_can_be_read_and_its_advice_works()
    {
        Days.Ordinary(Db);
        Command.Succeed("note", "Kept", "--at", "2026-01-10T12:00", "--db", Db);
        string[] whole = Beats(Db);
        byte[] bytes = File.ReadAllBytes(Db);
        new SeededRandom(1).Fill(bytes.AsSpan(bytes.Length / 2 / PageBytes * PageBytes, 5 * PageBytes));
        File.WriteAllBytes(Db, bytes);
        string earlier = _scratch.Write("beats.csv", "An earlier export.");

        Command export = Command.Run("export", "--out", earlier, "--db", Db);

        export.AssertFails(1, "is damaged. What could be read is saved in");
        Assert.DoesNotContain("SQLite", export.Error, StringComparison.Ordinal);
        Assert.Equal("An earlier export.", File.ReadAllText(earlier));
        Assert.Equal(bytes, File.ReadAllBytes(Db));
        Command.Run("backup", "--out", _scratch["b.db"], "--db", Db).AssertFails(1, "backup --salvage");

        string advice = Regex.Match(export.Error, "'radialis (restore .*)'").Groups[1].Value;
        Command.Succeed([.. Regex.Matches(advice, "\"[^\"]*\"|\\S+").Select(word => word.Value.Trim('"'))]);
        string[] rescued = Beats(Db);
        Assert.Empty(rescued.Except(whole));
        Assert.InRange(whole.Length - rescued.Length, 1, 5 * 110);
        Assert.Contains("Kept", Command.Succeed("note", "--db", Db).Out, StringComparison.Ordinal);
        Command.Succeed("report", "--out", _scratch["r.html"], "--db", Db);
    }

    [Fact]
    public void Whichever_pages_are_damaged_no_command_crashes_and_the_rescued_store_is_sound()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", hours: 1.5, _ => 120, sleepH: [0.5, 1]);
        Command.Succeed("calibrate", "150/95", "--at", "2026-01-10T07:30Z", "--offline", "--db", Db);
        byte[] whole = File.ReadAllBytes(Db);
        HashSet<string> measurements = [.. Beats(Db).Select(Measurement)];
        int cases = 0;

        void Check(int page, int seed)
        {
            cases++;
            byte[] bytes = [.. whole];
            new SeededRandom(seed).Fill(bytes.AsSpan(page * PageBytes, PageBytes));
            string damaged = _scratch.Write($"damaged {cases}.db", seed % 5 == 0 ? bytes[..(page * PageBytes)] : bytes);
            string rescued = _scratch[$"rescued {cases}.db"];

            Command report = Command.Run("report", "--json", "--db", damaged);
            Assert.True(
                report.Exit == 0 || report.Error.Contains("radialis restore", StringComparison.Ordinal),
                report.Error
            );

            Command salvage = Command.Run("backup", "--salvage", "--out", rescued, "--db", damaged);
            if (salvage.Exit != 0)
            {
                salvage.AssertFails(1, "Nothing can be read");
                return;
            }

            Command.Succeed("restore", rescued, "--db", _scratch[$"restored {cases}.db"]);
            Assert.Subset(measurements, Beats(rescued).Select(Measurement).ToHashSet());
        }

        Gen.Select(Gen.Int[1, (whole.Length / PageBytes) - 1], Gen.Int[1, 1000])
            .Check(sample => Check(sample.Item1, sample.Item2), cases: 80);
    }

    [Fact]
    public void The_lost_end_of_a_store_is_pulled_again()
    {
        using var home = new Household();
        home.Wear(seconds: 3000);
        home.Device.Freeze();
        home.Sync();
        List<Dictionary<string, string>> whole = home.Export();
        File.WriteAllBytes(home[Household.Store], File.ReadAllBytes(home[Household.Store])[..^(12 * PageBytes)]);
        home.Succeed(Household.Store, "backup", "--salvage", "--out", home["rescued.db"]);

        Assert.InRange(home.Sync("rescued.db").Beats, 100, 1000);

        Assert.Equal(whole, home.Export("rescued.db"));
    }

    private static string Measurement(string row) => string.Join(',', row.Split(',').Take(20));

    private static string[] Beats(string store) =>
        Command.Succeed("export", "--db", store).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
}
