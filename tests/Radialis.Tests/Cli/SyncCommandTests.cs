using System.Text.Json;
using Radialis.Simulator;

namespace Radialis.Tests.Cli;

/// <summary>Against <c>radialis simulate</c> as a process of its own.</summary>
public sealed class SyncCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<RadialisProcess> _processes = [];

    public void Dispose()
    {
        _processes.ForEach(process => process.Dispose());
        _scratch.Dispose();
    }

    [Fact]
    public void A_sync_killed_again_and_again_then_run_twice_at_once_ends_with_the_log_of_its_seed()
    {
        string slow = Simulate("--worn-hours", "3", "--seed", "5", "--frozen", "--link-kbps", "500");
        var random = new SeededRandom(1);
        for (int kill = 0; kill < 4; kill++)
        {
            using var sync = new RadialisProcess(
                null,
                "sync",
                "--device",
                slow,
                "--db",
                _scratch["killed.db"],
                "--csv"
            );
            sync.ReadLine();
            Thread.Sleep((int)random.Between(100, 900));
        }

        RadialisProcess[] both =
        [
            Start("sync", "--device", slow, "--db", _scratch["killed.db"]),
            Start("sync", "--device", slow, "--db", _scratch["killed.db"]),
        ];
        Assert.All(both.Select(sync => sync.Wait()), run => Assert.True(run.Exit == 0, run.Error));
        Command clean = Command.Succeed(
            "sync",
            "--device",
            Simulate("--worn-hours", "3", "--seed", "5", "--frozen"),
            "--db",
            _scratch["clean.db"],
            "--json"
        );

        Assert.Equal(Measurements("clean.db"), Measurements("killed.db"));
        Assert.Equal(
            JsonDocument.Parse(clean.Out).RootElement.GetProperty("beats").GetInt32(),
            Measurements("clean.db").Length
        );
        Assert.InRange(Measurements("clean.db").Length, 11_000, 17_000);
        Assert.StartsWith(
            "0 new beats",
            Command.Succeed("sync", "--device", slow, "--db", _scratch["killed.db"]).Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Following_prints_live_beats_and_outlasts_the_device()
    {
        string device = Simulate("--worn-hours", "0");
        RadialisProcess follow = Start("sync", "--device", device, "--db", _scratch["s.db"], "--follow", "--csv");
        string header = follow.ReadLine();
        Dictionary<string, string> Next() => Command.Rows($"{header}\n{follow.ReadLine()}")[0];

        Assert.InRange((DateTimeOffset.UtcNow - DateTimeOffset.Parse(Next()["time"], null)).TotalSeconds, 0, 60);
        _processes[0].Dispose();
        _processes.RemoveAt(0);
        Start("simulate", "--listen", device["tcp://".Length..], "--worn-hours", "0.1").ReadLine();

        Assert.Contains(Enumerable.Range(0, 400).Select(_ => Next()), row => Command.Number(row["time_s"]) > 200);
    }

    [Fact]
    public void Status_and_record_work_on_a_live_device()
    {
        string device = Simulate("--worn-hours", "0.6");

        JsonElement status = JsonDocument
            .Parse(Command.Succeed("status", "--device", device, "--json").Out)
            .RootElement;
        string text = Command.Succeed("status", "--device", device).Out;
        Command.Succeed("record", "--device", device, "--seconds", "3", "--out", _scratch["raw.csv"]);

        Assert.Equal(
            ("running", "good", 1, true),
            (
                status.GetProperty("front_end").GetString(),
                status.GetProperty("ppg").GetString(),
                status.GetProperty("gaps").GetInt32(),
                status.GetProperty("calibrated").GetBoolean()
            )
        );
        Assert.Matches(@"\(simulated\)(?s).*201\.6\d samples a second", text);
        Assert.InRange(File.ReadAllLines(_scratch["raw.csv"]).Length, 600, 900);
        Command.Run("simulate", "--listen", device["tcp://".Length..]).AssertFails(1, "Choose another port");
    }

    [Fact]
    public void Wrong_addresses_and_options_are_explained()
    {
        string gone = Simulate("--worn-hours", "0");
        _processes[0].Dispose();
        _processes.Clear();

        Command.Run("sync", "--device", gone, "--db", _scratch["s.db"]).AssertFails(1, "Nothing answers");
        Command
            .Run("sync", "--device", "tcp://nowhere", "--db", _scratch["s.db"])
            .AssertFails(1, "not on this computer");
        Command.Run("sync", "--zone", "Mars/Olympus").AssertFails(2, "--zone takes");
        Command.Run("simulate", "--listen", "everywhere").AssertFails(2, "--listen takes");
        Command.Run("pair", "--passkey", "12").AssertFails(2, "six digits");
        Assert.Null(Radialis.Bridge.Link.TcpTransport.ParseLoopback("0.0.0.0:7700"));
    }

    private RadialisProcess Start(params string[] args)
    {
        _processes.Add(new RadialisProcess(null, args));
        return _processes[^1];
    }

    private string Simulate(params string[] options)
    {
        string line = Start(["simulate", "--listen", "127.0.0.1:0", .. options]).ReadLine();
        Assert.Contains("listening", line, StringComparison.Ordinal);
        return line.Split(' ')[^1];
    }

    private string[] Measurements(string store) =>
        [
            .. Command
                .Rows(Command.Succeed("export", "--db", _scratch[store]).Out)
                .Select(row => string.Join(',', row.Where(cell => cell.Key != "time").Select(cell => cell.Value))),
        ];
}
