using System.Text.Json;
using Radialis.Store;

namespace Radialis.Tests.Cli;

public sealed class DemoCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_whole_day_reaches_the_store_with_its_night_dip_and_is_labelled_simulated()
    {
        JsonElement day = JsonDocument
            .Parse(Command.Succeed("demo", "--db", _scratch["d.db"], "--no-serve", "--json").Out)
            .RootElement;
        Command.Succeed("export", "--db", _scratch["d.db"], "--format", "csv", "--out", _scratch["d.csv"]);
        List<Dictionary<string, string>> rows = Command.Rows(File.ReadAllText(_scratch["d.csv"]));

        Assert.InRange(rows.Count, 85_000, 115_000);
        Assert.Equal(rows.Count, day.GetProperty("beats").GetInt32());
        Assert.InRange(rows.Count(row => row["sbp"] != ""), 0.85 * rows.Count, rows.Count);
        Assert.All(rows, row => Assert.Equal("simulated", row["source"]));
        Assert.InRange(
            day.GetProperty("awake").GetProperty("sbp").GetDouble()
                - day.GetProperty("asleep").GetProperty("sbp").GetDouble(),
            5,
            30
        );
        JsonElement night = JsonDocument
            .Parse(Command.Succeed("report", "--json", "--db", _scratch["d.db"]).Out)
            .RootElement.GetProperty("nights")[0];
        Assert.Matches(
            "T22:[45].*T07:[01].* device",
            $"{night.GetProperty("asleep")} {night.GetProperty("awake")} {night.GetProperty("source")}"
        );
        Assert.DoesNotContain(
            "below its usual",
            Command.Succeed("alerts", "--db", _scratch["d.db"]).Out,
            StringComparison.Ordinal
        );
        Assert.Equal(
            24,
            (DateTimeOffset.Parse(rows[^1]["time"], null) - DateTimeOffset.Parse(rows[0]["time"], null)).TotalHours,
            0.01
        );
    }

    [Fact]
    public void A_second_demo_replaces_the_first()
    {
        Command.Succeed("demo", "--db", _scratch["d.db"], "--no-serve", "--hours", "0.3");
        Command run = Command.Succeed("demo", "--db", _scratch["d.db"], "--no-serve", "--hours", "0.1");

        Assert.Contains("Holding the last cuff reading", run.Out, StringComparison.Ordinal);
        Assert.InRange(Command.Rows(Command.Succeed("export", "--db", _scratch["d.db"]).Out).Count, 350, 600);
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

    [Fact]
    public void Export_explains_what_it_cannot_do()
    {
        Command.Run("export", "--db", _scratch["none.db"]).AssertFails(1, "There is no store");
        Command
            .Run("export", "--db", _scratch.Write("text.db", new string('x', 500)))
            .AssertFails(1, "not a Radialis store");
        Command.Run("export", "--format", "pdf").AssertFails(2, "csv");
        Assert.Equal([_scratch["text.db"]], Directory.GetFiles(_scratch.Folder));
    }
}
