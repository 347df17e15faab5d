using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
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

        Assert.Contains(
            "is full",
            Assert.Throws<ExplainedException>(() => new LogSync(_database).Pull(device.Client())).Message,
            StringComparison.Ordinal
        );
        Assert.InRange(
            new Devices(_database).All()[0].NextSeq,
            Math.Max(device.Firmware.Store.Settings.AcknowledgedSeq, 1),
            4500
        );

        _database.Execute("PRAGMA max_page_count = 100000");
        new LogSync(_database).Pull(device.Client());
        Logs.AssertStoreEquals(device.ReadLog(), _database);
    }

    [Fact]
    public void Syncs_that_race_on_one_store_store_each_record_once()
    {
        SimulatedDevice[] twins = [.. Enumerable.Range(0, 3).Select(_ => new SimulatedDevice(Body))];
        Array.ForEach(twins, device =>
        {
            device.RunUntil(8000);
            device.Freeze();
        });

        long beats = twins
            .AsParallel()
            .WithDegreeOfParallelism(3)
            .Sum(device =>
            {
                using Database own = Database.Open(_scratch["raced.db"], create: true);
                var sync = new LogSync(own);
                sync.Pull(device.Client());
                return sync.Beats;
            });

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
        (SimulatedDevice first, SimulatedDevice second) = (new(Body), new(Body, new HardwareOptions { Seed = 2 }));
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
        Assert.Equal(
            ("", "uncalibrated"),
            Export(wearer: "Bo")[^1] is var last ? (last["sbp"], last["flags"]) : default
        );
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
    public void Records_from_a_later_firmware_are_kept_as_they_came()
    {
        byte[] longerBeat = new byte[BeatRecord.Size + 2];
        new BeatRecord { TimeUs = 2_000_000 }.Write(longerBeat, 0);
        longerBeat[1] += 2;
        LoggedRecord[] records = [new(0, 1, [77, 2, 8, 9]), new(1, 1, longerBeat)];
        StoredDevice device = new Devices(_database).Register(1, "a", Sources.Device);
        var store = new RecordStore(_database);

        store.Add(device, new LogBatch(new SeqRange(0, 2), records, []));

        Assert.Equal(2, store.Beats(device).Single().Beat.TimeS);
        Assert.Equal(records.Select(Logs.Text), store.OtherRecords(device).Select(Logs.Text));
    }

    [Theory]
    [InlineData("PRAGMA user_version = 999", "newer Radialis")]
    [InlineData("PRAGMA application_id = 7", "another program's")]
    public void A_store_that_is_not_ours_to_change_is_left_alone(string change, string saying)
    {
        Assert.Equal("wal", _database.Query("PRAGMA journal_mode", row => row.GetString(0)).Single());
        _database.Execute(change);
        _database.Dispose();
        byte[] before = File.ReadAllBytes(_scratch["s.db"]);

        Assert.Contains(
            saying,
            Assert.Throws<ExplainedException>(() => Database.Open(_scratch["s.db"], create: true)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(before, File.ReadAllBytes(_scratch["s.db"]));
    }

    [Fact]
    public void A_silent_device_is_given_up_on_and_following_never_gives_up()
    {
        var device = new SimulatedDevice(Body);
        var pauses = new List<double>();
        int tries = 0;
        ITransport Connect() => ++tries < 12 ? throw new LinkLostException("away") : device.Connect();

        Assert.Throws<LinkLostException>(() =>
            new Reconnector(Connect, device.Clock, default).Run(client => client.Hello(), () => 0)
        );
        new Reconnector(Connect, device.Clock, default)
        {
            Forever = true,
            Pause = pause => pauses.Add(pause.TotalSeconds),
        }.Run(client => client.Hello(), () => 0);
        Assert.Equal([0.5, 1, 2, 4, 8, 16, 30, 30, 30, 30], pauses);

        device.Radio.Kbps = 1e-6;
        Assert.Contains(
            "has not answered for 20 s",
            Assert.Throws<LinkLostException>(device.Client().Hello).Message,
            StringComparison.Ordinal
        );
    }

    private List<Dictionary<string, string>> Export(string? wearer = null)
    {
        using var csv = new StringWriter();
        StoreExport.WriteCsv(_database, csv, new BeatChoice(Wearer: wearer));
        return Command.Rows(csv.ToString());
    }
}
