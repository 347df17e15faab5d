using System.IO.Compression;
using Radialis.Bridge.Bluetooth;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Tests.Store.Formats;

/// <summary>
/// A sample of each version of each stored format, made from a simulated device, must open whole for ever.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Store_version_1()
    {
        string[] store = ["--db", _scratch.Write("s.db", Sample("store-v1.db.gz"))];

        List<Dictionary<string, string>> rows = Command.Rows(Command.Succeed(["export", .. store]).Out);

        Assert.Equal(403, rows.Count);
        Assert.Equal(
            "412,336.56250,336.56250,336.78130,763.75,218.8,179.00,96.50,124.75,15.0,8.5,below,99,,,"
                + "62,132,188,1.159,-45,arrival|force,423,,112.0,"
                + "2030-01-01T01:05:36.557+01:00,synced,1,Radialis-196D,Sample,simulated",
            string.Join(',', rows[^1].Values.Take(30))
        );

        string Output(params string[] command) => Command.Succeed([.. command, .. store]).Out;
        const string HourlyRow = "+01:00,6,187.3,98.8,9.6,5.7,72.3,24.2,1,Sample,simulated,Coffee.";
        Assert.Contains(HourlyRow, Output("export", "--every", "60", "--as-logged"), StringComparison.Ordinal);
        Assert.Matches(@",6,18\d\.\d,9\d\.\d,.*,hindsight", Output("export", "--every", "60"));
        Assert.Matches("01:04:40 +guided +190/100 +cannot tell +cannot tell ", Output("standtest", "--list"));
        Assert.Contains("corrected", Output("report", "--json"), StringComparison.Ordinal);
        Assert.Matches("190/100 +used", Output("calibrate", "--list"));
        Assert.Contains("SBP stayed over 180", Output("alerts"), StringComparison.Ordinal);
    }

    [Fact]
    public void Store_version_2_with_its_pulses_and_a_confirmed_reading()
    {
        string[] store = ["--db", _scratch.Write("s.db", Sample("store-v2.db.gz"))];

        string Output(params string[] command) => Command.Succeed([.. command, .. store]).Out;

        Assert.Matches("(?s)129/77 +used.*170/100 +used.*60/40 +not used: held", Output("calibrate", "--list"));

        string means = Output("export", "--every", "1");
        Assert.Equal(12, Command.Rows(means).Count(row => row["sbp"] != ""));

        // The stored pulses give what pulses made afresh from the beats give.
        using (Database database = Database.Open(store[1], create: false))
        {
            database.Execute("UPDATE hour_pulses SET pulses = NULL");
        }

        Assert.Equal(means, Output("export", "--every", "1"));
    }

    [Fact]
    public void Store_version_3_with_a_handover_an_outvoted_clock_and_a_kept_night_goes_on_with_its_devices_flash()
    {
        using var home = new Household(rrS: 1);
        File.WriteAllBytes(home[Household.Store], Sample("store-v3.db.gz"));
        string Output(params string[] command) => home.Succeed(Household.Store, command).Out;

        Assert.Matches("Ada +240 +1 .*\nBo +Radialis-196D +110 +1 ", Output("wearers"));
        Assert.Equal(
            ("2030-01-01T00:00:00.485+00:00", "synced"),
            (home.Export()[0]["time"], home.Export()[0]["time_quality"])
        );
        Assert.Equal(
            [("140.0", "1"), ("140.0", "0"), ("140.0", "1"), ("140.0", "0")],
            Command.Rows(Output("export", "--every", "1", "--wearer", "Ada")).Select(row => (row["sbp"], row["asleep"]))
        );

        home.Device.Clock.Start += TimeSpan.FromHours(1);
        Load("flash-v1-handed-over.bin.gz", home.Device);
        home.Wear(seconds: 15);
        Holdings held = home.Device.Client().GetHoldings()!;
        Assert.Equal((-1368012821, 1805109421), (held.CalibrationChecksum, held.Stamp.Author));
        Assert.Equal([0, 249], held.Wearers.FromSeqs[..held.Wearers.Count]);

        Assert.Equal("Bo", home.Sync().Device!.Wearer);
        Assert.Empty(home.Warnings);
    }

    [Fact]
    public void Store_version_4_with_a_stand_up_tests_cuff_readings()
    {
        string store = _scratch.Write("s.db", Sample("store-v4.db.gz"));

        string list = Command.Succeed("standtest", "--list", "--db", store).Out;

        Assert.Matches("guided .* seen +138/84, 112/76, 121/80; end 124/81 +FALL of 26/8, by the cuff", list);
        using Database database = Database.Open(store, create: false);
        Assert.True(Assert.Single(new StandTests(database, 1).In(TimeRange.Always)).Stood);
    }

    [Fact]
    public void A_wearer_deleted_from_a_store_of_version_1_leaves_their_unsynced_beats_to_nobody()
    {
        using var home = new Household();
        File.WriteAllBytes(home[Household.Store], Sample("store-v1.db.gz"));
        using (var version1 = new Database(Household.Store, home[Household.Store]))
        {
            // What that release's deletion left of a device.
            version1.Execute("DELETE FROM beats; DELETE FROM hours; DELETE FROM other_records; DELETE FROM events");
            version1.Execute("DELETE FROM cuff_readings; DELETE FROM notes; DELETE FROM nights");
            version1.Execute("UPDATE wearers SET name = 'Radialis-196D'; UPDATE devices SET calibration = 'withdrawn'");
        }

        home.Device.Clock.Start += TimeSpan.FromHours(1);
        Load("flash-v1.bin.gz", home.Device);
        home.Wear(seconds: 100);

        Assert.Equal(0, home.Sync(wearer: "Bo").Beats);
        Assert.Null(home.LoggedSbp());
    }

    [Fact]
    public void The_first_releases_store_and_flash_go_on_together_and_the_store_still_owns_its_calibration()
    {
        using var home = new Household();
        File.WriteAllBytes(home[Household.Store], Sample("store-v1.db.gz"));
        home.Device.Clock.Start += TimeSpan.FromHours(1);
        Load("flash-v1.bin.gz", home.Device);
        home.Wear(seconds: 15);
        home.Succeed(Household.Store, "calibrate", "--remove", "1", "--offline");

        home.Sync();

        Assert.Empty(home.Warnings);
        Assert.Equal(412, home.Export().Count(row => row["boot"] == "1"));
        Assert.Null(home.LoggedSbp());
    }

    [Fact]
    public void Flash_version_1_with_its_journal_identity_and_calibration()
    {
        var device = new SimulatedDevice(Bodies.Metronome(0.8), new HardwareOptions { Seed = 99 });
        Load("flash-v1.bin.gz", device);
        device.RunUntil(15);

        LogBatch log = device.ReadLog();

        Assert.Equal("Radialis-196D passkey 617905", device.Printed);
        Assert.Equal(422, log.Records.Count(record => record.Boot == 1));
        Assert.Equal(412, log.Beats().Count(beat => beat.Boot == 1));
        Assert.Equal(190, log.Beats().Last(beat => beat.Boot == 2).Sbp!.Value, 5.0);
        Assert.Equal(61, device.Firmware.Store.Settings.ArmLengthCm);
    }

    [Fact]
    public void Pairings_version_1() =>
        Assert.Equal(
            [new Pairing("Radialis-3F7A", "00:AA:01:01:00:01", 4815)],
            new Pairings(Repo.File("tests/Radialis.Tests/Store/Formats/pairings-v1.json")).All()
        );

    internal static byte[] Sample(string name)
    {
        using var zipped = new GZipStream(
            File.OpenRead(Repo.File($"tests/Radialis.Tests/Store/Formats/{name}")),
            CompressionMode.Decompress
        );
        using var bytes = new MemoryStream();
        zipped.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static void Load(string flashImage, SimulatedDevice device)
    {
        const int SectorBytes = 4096;
        foreach ((int index, byte[] sector) in Sample(flashImage).Chunk(SectorBytes).Index())
        {
            sector.CopyTo(device.Flash.At(index * SectorBytes));
        }
    }
}
