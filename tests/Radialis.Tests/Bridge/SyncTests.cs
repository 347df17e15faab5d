using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Reporting.Export;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Store;

namespace Radialis.Tests.Bridge;

public sealed class SyncTests : IDisposable
{
    private static readonly IBody Body = Bodies.Metronome(0.8);

    private readonly Scratch _scratch = new();
    private readonly Database _database;

    public SyncTests() => _database = Database.Open(_scratch["s.db"], create: true);

    public void Dispose()
    {
        _database.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void A_day_crosses_a_slow_link_with_little_overhead_while_sampling_goes_on()
    {
        var device = new SimulatedDevice(new SimulatedWearer(1));
        device.RunUntil(86_400);
        device.Radio.Kbps = 100;
        long payloadBytes = 0;
        var sync = new LogSync(_database)
        {
            OnStored = (_, batch, _) => payloadBytes += batch.Records.Sum(record => record.Bytes.Length),
        };

        sync.Pull(device.Client());

        Assert.InRange(sync.Beats, 85_000, 115_000);
        Assert.InRange((double)device.Radio.BytesSent / payloadBytes, 1, 1.15);
        Assert.InRange((double)device.Radio.BytesSent / sync.Beats, 24, 26.5);
        Assert.Equal((0, 0), (device.FrontEnd.LostSamples, device.Firmware.Sensing.FrontEnd.Gaps));
    }

    [Fact]
    public void A_full_disk_stops_the_pull_acknowledges_nothing_unstored_and_the_next_pull_finishes()
    {
        var device = new SimulatedDevice(Body);
        device.RunUntil(4000);
        device.Freeze();
        _database.Execute("PRAGMA max_page_count = 64");

        StoreException error = Assert.Throws<StoreException>(() => new LogSync(_database).Pull(device.Client()));

        Assert.Contains("is full", error.Message, StringComparison.Ordinal);
        int storedSeq = new Devices(_database).All()[0].NextSeq;
        Assert.InRange(storedSeq, Math.Max(device.Firmware.Store.Settings.AcknowledgedSeq, 1), 4500);

        _database.Execute("PRAGMA max_page_count = 100000");
        new LogSync(_database).Pull(device.Client());
        Logs.AssertStoreEquals(device.ReadLog(), _database);
    }

    [Fact]
    public void Syncs_that_race_on_one_store_store_each_record_once()
    {
        SimulatedDevice[] twins = [new(Body), new(Body), new(Body)];
        foreach (SimulatedDevice device in twins)
        {
            device.RunUntil(8000);
            device.Freeze();
        }

        long PullBeats(SimulatedDevice device)
        {
            using Database connection = Database.Open(_scratch["raced.db"], create: true);
            var sync = new LogSync(connection);
            sync.Pull(device.Client());
            return sync.Beats;
        }

        long beats = twins.AsParallel().WithDegreeOfParallelism(3).Sum(PullBeats);

        using Database raced = Database.Open(_scratch["raced.db"], create: false);
        Logs.AssertStoreEquals(twins[0].ReadLog(), raced);
        Assert.Equal(twins[0].ReadLog().Beats().Count(), beats);
    }

    [Fact]
    public void Records_overwritten_before_anyone_pulled_them_are_counted_and_pulled_ones_are_not()
    {
        var device = new SimulatedDevice(Body, Logs.SmallFlash);
        device.RunUntil(300);
        using (Database other = Database.Open(_scratch["other.db"], create: true))
        {
            new LogSync(other).Pull(device.Client());
        }

        int pulled = device.Firmware.Store.Settings.AcknowledgedSeq;
        device.RunUntil(3000);
        device.CutPower();
        device.Freeze();
        var warnings = new List<string>();
        var sync = new LogSync(_database) { OnWarning = warnings.Add };

        sync.Pull(device.Client());

        Assert.InRange(pulled, 350, 400);
        Assert.Equal(device.Firmware.Store.Log.OldestSeq - pulled, sync.Lost);
        Assert.StartsWith($"{sync.Lost:N0} records were overwritten", warnings[0], StringComparison.Ordinal);
        Assert.StartsWith($"{pulled} older records", warnings[1], StringComparison.Ordinal);
        Logs.AssertStoreEquals(device.ReadLog(), _database);
    }

    [Fact]
    public void Devices_and_wearers_stay_apart_and_a_handover_withdraws_the_calibration()
    {
        var first = new SimulatedDevice(Body);
        var second = new SimulatedDevice(Body, new HardwareOptions { Seed = 2 });
        first.RunUntil(30);
        second.RunUntil(60);
        first.Client().Calibrate(Logs.Calibration(120));
        new LogSync(_database).Pull(first.Client());
        new LogSync(_database).Pull(second.Client());
        new LogSync(_database) { Wearer = "Ada" }.Pull(first.Client());
        Assert.True(first.Firmware.Store.Settings.HasCalibration());

        new LogSync(_database) { Wearer = "Bo" }.Pull(first.Client());
        first.RunUntil(100);
        new LogSync(_database).Pull(first.Client());

        Assert.Equal(["Ada", "Bo", second.Radio.Name], Export().Select(row => row["wearer"]).Distinct());
        Assert.Equal([first.Radio.Name], Export(wearer: "Bo").Select(row => row["device"]).Distinct());
        Assert.InRange(Export(wearer: "Ada").Count, 33, 45);
        Dictionary<string, string> lastBeat = Export(wearer: "Bo")[^1];
        Assert.Equal(("", "uncalibrated"), (lastBeat["sbp"], lastBeat["flags"]));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("x\"); DROP TABLE beats; --", "\"x\"\"); DROP TABLE beats; --\"")]
    public void A_name_stays_text_in_the_store_and_in_a_spreadsheet(string name, string cell)
    {
        var device = new SimulatedDevice(Body);
        device.RunUntil(10);
        new LogSync(_database) { Wearer = name }.Pull(device.Client());
        using var csv = new StringWriter();

        StoreExport.WriteCsv(_database, csv, new BeatChoice(Wearer: name));

        Assert.EndsWith($",{cell},simulated\n", csv.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_silent_device_is_given_up_on_and_following_never_gives_up()
    {
        var device = new SimulatedDevice(Body);
        var pauses = new List<double>();
        int tries = 0;
        ITransport Connect()
        {
            tries++;
            if (tries < 12)
            {
                throw new LinkLostException("away");
            }

            return device.Connect();
        }

        static void SayHello(Reconnector reconnector) => reconnector.Run(client => client.Hello(), progress: () => 0);

        Assert.Throws<LinkLostException>(() => SayHello(new Reconnector(Connect, device.Clock, default)));

        var following = new Reconnector(Connect, device.Clock, default)
        {
            Forever = true,
            Pause = pause => pauses.Add(pause.TotalSeconds),
        };
        SayHello(following);
        Assert.Equal([0.5, 1, 2, 4, 8, 16, 30, 30, 30, 30], pauses);

        device.Radio.Kbps = 1e-6;
        LinkLostException silence = Assert.Throws<LinkLostException>(device.Client().Hello);
        Assert.Contains("has not answered for 20 s", silence.Message, StringComparison.Ordinal);
    }

    private List<Dictionary<string, string>> Export(string? wearer = null) => ExportedBeats.Of(_database, wearer);
}
