using System.Text.Json;
using Radialis.Store;

namespace Radialis.Tests.Cli;

public sealed class DemoCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Db => _scratch["d.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_whole_day_reaches_the_store_with_its_night_dip_and_is_labelled_simulated()
    {
        JsonElement day = RunForJson("demo", "--db", Db, "--no-serve", "--json");
        Command.Succeed("export", "--db", Db, "--format", "csv", "--out", _scratch["d.csv"]);
        List<Dictionary<string, string>> rows = Command.Rows(File.ReadAllText(_scratch["d.csv"]));

        Assert.InRange(rows.Count, 85_000, 115_000);
        Assert.Equal(rows.Count, day.GetProperty("beats").GetInt32());
        Assert.InRange(rows.Count(row => row["sbp"] != ""), 0.85 * rows.Count, rows.Count);
        Assert.All(rows, row => Assert.Equal("simulated", row["source"]));
        TimeSpan length = DateTimeOffset.Parse(rows[^1]["time"], null) - DateTimeOffset.Parse(rows[0]["time"], null);
        Assert.Equal(24, length.TotalHours, 0.01);

        double awakeSbp = day.GetProperty("awake").GetProperty("sbp").GetDouble();
        double asleepSbp = day.GetProperty("asleep").GetProperty("sbp").GetDouble();
        Assert.InRange(awakeSbp - asleepSbp, 5, 30);

        JsonElement night = RunForJson("report", "--json", "--db", Db).GetProperty("nights")[0];
        Assert.Matches(
            "T22:[45].*T07:[01].* device",
            $"{night.GetProperty("asleep")} {night.GetProperty("awake")} {night.GetProperty("source")}"
        );

        string alerts = Command.Succeed("alerts", "--db", Db).Out;
        Assert.DoesNotContain("below its usual", alerts, StringComparison.Ordinal);
    }

    [Fact]
    public void A_second_demo_replaces_the_first()
    {
        Command.Succeed("demo", "--db", Db, "--no-serve", "--hours", "0.3");
        Command run = Command.Succeed("demo", "--db", Db, "--no-serve", "--hours", "0.1");

        Assert.Contains("Holding the last cuff reading", run.Out, StringComparison.Ordinal);
        Assert.InRange(Command.Rows(Command.Succeed("export", "--db", Db).Out).Count, 350, 600);
    }

    [Fact]
    public void The_demo_stays_out_of_real_stores()
    {
        using (Database database = Database.Open(_scratch["real.db"], create: true))
        {
            new Devices(database).Register(5, "Radialis-0000", Sources.Device);
        }

        Command.Run("demo", "--db", _scratch["real.db"], "--no-serve").AssertFails(1, "real device's log");
        Command.Run("demo", "--db", Database.DefaultPath, "--no-serve").AssertFails(1, "your own store");
    }

    private static JsonElement RunForJson(params string[] args) =>
        JsonDocument.Parse(Command.Succeed(args).Out).RootElement;
}
