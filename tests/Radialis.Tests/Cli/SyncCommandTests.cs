using System.Text.Json;
using Radialis.Bridge.Link;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Tests.Cli;

/// <summary>Against <c>radialis simulate</c> as a process of its own.</summary>
public sealed class SyncCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<RadialisProcess> _processes = [];

    public void Dispose()
    {
        foreach (RadialisProcess process in _processes)
        {
            process.Dispose();
        }

        _scratch.Dispose();
    }

    [Fact]
    public void A_sync_killed_again_and_again_then_run_twice_at_once_ends_with_the_log_of_its_seed()
    {
        string[] sameLog = ["--worn-hours", "3", "--seed", "5", "--frozen"];
        string slowDevice = Simulate([.. sameLog, "--link-kbps", "500"]);
        string[] slowSync = ["sync", "--device", slowDevice, "--db", _scratch["killed.db"]];
        var random = new SeededRandom(1);
        for (int kill = 0; kill < 4; kill++)
        {
            // Disposing of it kills it.
            using var sync = new RadialisProcess(null, [.. slowSync, "--csv"]);
            sync.ReadLine();
            Thread.Sleep((int)random.Between(100, 900));
        }

        RadialisProcess[] atOnce = [Start(slowSync), Start(slowSync)];
        Assert.All(atOnce.Select(sync => sync.Wait()), run => Assert.True(run.Exit == 0, run.Error));
        Command clean = Command.Succeed("sync", "--device", Simulate(sameLog), "--db", _scratch["clean.db"], "--json");

        string[] cleanBeats = Measurements("clean.db");
        Assert.Equal(cleanBeats, Measurements("killed.db"));
        Assert.Equal(JsonDocument.Parse(clean.Out).RootElement.GetProperty("beats").GetInt32(), cleanBeats.Length);
        Assert.InRange(cleanBeats.Length, 11_000, 17_000);
        Assert.StartsWith("0 new beats", Command.Succeed(slowSync).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Following_prints_live_beats_and_outlasts_the_device()
    {
        string device = Simulate("--worn-hours", "0");
        RadialisProcess follow = Start("sync", "--device", device, "--db", _scratch["s.db"], "--follow", "--csv");
        string header = follow.ReadLine();
        Dictionary<string, string> NextBeat() => Command.Rows($"{header}\n{follow.ReadLine()}")[0];

        TimeSpan age = DateTimeOffset.UtcNow - DateTimeOffset.Parse(NextBeat()["time"], null);
        Assert.InRange(age.TotalSeconds, 0, 60);

        KillSimulator();
        Start("simulate", "--listen", device["tcp://".Length..], "--worn-hours", "0.1").ReadLine();

        Assert.Contains(Enumerable.Range(0, 400).Select(_ => NextBeat()), row => Command.Number(row["time_s"]) > 200);
    }

    [Fact]
    public void A_simulator_started_again_with_fewer_hours_is_refused_until_it_is_taken_on_as_a_new_log()
    {
        string[] store = ["--db", _scratch["s.db"]];
        Command.Succeed(["sync", "--device", Simulate("--worn-hours", "0.3", "--frozen"), .. store]);
        string before = Command.Succeed(["export", .. store]).Out;
        string[] syncShorter = ["sync", "--device", Simulate("--worn-hours", "0.1", "--frozen"), .. store];

        Command.Run(syncShorter).AssertFails(1, "has gone backwards");
        Assert.Equal(before, Command.Succeed(["export", .. store]).Out);

        Assert.Matches(@"^4\d\d new beats", Command.Succeed([.. syncShorter, "--new-log"]).Out);
        Assert.StartsWith(before, Command.Succeed(["export", .. store]).Out, StringComparison.Ordinal);
        Assert.StartsWith("0 new beats", Command.Succeed(syncShorter).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sync_that_loses_the_device_says_what_it_kept()
    {
        string device = Simulate("--worn-hours", "3", "--frozen", "--link-kbps", "200");
        RadialisProcess sync = Start("sync", "--device", device, "--db", _scratch["s.db"], "--csv");
        sync.ReadLine();
        sync.ReadLine();

        KillSimulator();

        Command run = sync.Wait();
        int stored = Measurements("s.db").Length;
        run.AssertFails(1, $"is kept in {_scratch["s.db"]}: {stored:N0} new beats");
        Assert.InRange(stored, 1, 11_000);
    }

    [Fact]
    public void Calibrate_passes_on_what_its_sync_finds_and_says_truly_whose_calibration_the_device_has()
    {
        string device = Simulate("--worn-hours", "0.1");
        Command Run(string store, params string[] args) => Command.Succeed([.. args, "--db", _scratch[store]]);
        Run("first.db", "sync", "--device", device);
        Run("first.db", "calibrate", "121/81", "--at", $"{DateTimeOffset.UtcNow.AddMinutes(-2):O}", "--offline");
        Run("first.db", "calibrate", "122/82", "--at", $"{DateTimeOffset.UtcNow.AddMinutes(-1):O}", "--offline");
        using (Database database = Database.Open(_scratch["first.db"], create: false))
        {
            // It waits for a sync, which will find no beats at its time.
            new CuffReadings(database).Add(wearerId: 1, DateTimeOffset.UtcNow.AddDays(-1), sbp: 123, dbp: 83);
        }

        Command later = Run("second.db", "calibrate", "130/85", "--device", device);
        Command earlier = Run("first.db", "calibrate", "--remove", "2", "--device", device);

        Assert.Contains("The device has the new calibration", later.Out, StringComparison.Ordinal);
        Assert.Contains("keeps a calibration from another store", earlier.Out, StringComparison.Ordinal);
        Assert.Contains("Take a new reading here", earlier.Error, StringComparison.Ordinal);
        Assert.Contains("123/83 was not used", earlier.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Status_and_record_work_on_a_live_device()
    {
        string device = Simulate("--worn-hours", "0.6");

        string json = Command.Succeed("status", "--device", device, "--json").Out;
        string text = Command.Succeed("status", "--device", device).Out;
        Command.Succeed("record", "--device", device, "--seconds", "3", "--out", _scratch["raw.csv"]);

        JsonElement status = JsonDocument.Parse(json).RootElement;
        Assert.Equal("running", status.GetProperty("front_end").GetString());
        Assert.Equal("good", status.GetProperty("ppg").GetString());
        Assert.Equal(1, status.GetProperty("gaps").GetInt32());
        Assert.True(status.GetProperty("calibrated").GetBoolean());
        Assert.Matches(@"\(simulated\)(?s).*201\.6\d samples a second", text);
        Assert.InRange(File.ReadAllLines(_scratch["raw.csv"]).Length, 600, 900);
        Command.Run("simulate", "--listen", device["tcp://".Length..]).AssertFails(1, "Choose another port");
    }

    [Fact]
    public void Wrong_addresses_and_options_are_explained()
    {
        string gone = Simulate("--worn-hours", "0");
        KillSimulator();

        Command.Run("sync", "--device", gone, "--db", _scratch["s.db"]).AssertFails(1, "Nothing answers");
        Command.Run("sync", "--zone", "Mars/Olympus").AssertFails(2, "--zone takes");
        Command.Run("simulate", "--listen", "everywhere").AssertFails(2, "--listen takes");
        Command.Run("pair", "--passkey", "12").AssertFails(2, "six digits");
    }

    [Fact]
    public void An_address_off_this_computer_is_refused()
    {
        Command sync = Command.Run("sync", "--device", "tcp://nowhere", "--db", _scratch["s.db"]);

        sync.AssertFails(1, "not on this computer");
        Assert.Null(TcpTransport.ParseLoopback("0.0.0.0:7700"));
    }

    private RadialisProcess Start(params string[] args)
    {
        var process = new RadialisProcess(null, args);
        _processes.Add(process);
        return process;
    }

    /// <returns>The address of the device.</returns>
    private string Simulate(params string[] options)
    {
        string line = Start(["simulate", "--listen", "127.0.0.1:0", .. options]).ReadLine();
        Assert.Contains("listening", line, StringComparison.Ordinal);
        return line.Split(' ')[^1];
    }

    // The simulator is the first process that a test starts.
    private void KillSimulator()
    {
        _processes[0].Dispose();
        _processes.RemoveAt(0);
    }

    /// <summary>The exported beats without their time of day, which depends on when the simulator started.</summary>
    private string[] Measurements(string store)
    {
        string csv = Command.Succeed("export", "--db", _scratch[store]).Out;
        return [.. Command.Rows(csv).Select(WithoutTime)];
    }

    private static string WithoutTime(Dictionary<string, string> row) =>
        string.Join(',', row.Where(cell => cell.Key != "time").Select(cell => cell.Value));
}
