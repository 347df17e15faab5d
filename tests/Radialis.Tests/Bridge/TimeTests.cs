using NodaTime;
using Radialis.Bridge;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Tests.Bridge;

public sealed class TimeTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Drift_is_spread_between_syncs()
    {
        // 100 ppm would be 0.7 s by the end.
        var device = new SimulatedDevice(Bodies.Metronome(2), new HardwareOptions { CrystalError = 1e-4 });
        Sync(device);
        device.RunUntil(7200);

        Assert.All(Sync(device), row =>
            Assert.Equal(("synced", 0.5), (row["time_quality"], Math.Round(TrueS(device, row) % 2, 1)))
        );
    }

    [Fact]
    public void Each_boot_is_dated_as_well_as_it_can_be_and_no_better()
    {
        var device = new SimulatedDevice(Bodies.Metronome(2));
        device.RunUntil(60);
        device.CutPower(offS: 1000);
        device.RunUntil(1200);
        Sync(device, "first laptop.db");
        device.RunUntil(1300);
        device.Restart(BootReason.Hang);
        device.RunUntil(1400);
        device.CutPower(offS: 5000);
        device.RunUntil(6500);

        // This laptop saw only the last boot. The second it dates from the clock record that the other one left in the
        // log.
        List<Dictionary<string, string>> rows = Sync(device);

        Assert.Equal(
            [("1", "unknown"), ("2", "synced"), ("3", "approximate"), ("4", "synced")],
            rows.Select(row => (row["boot"], row["time_quality"])).Distinct()
        );
        Assert.All(rows.Where(row => row["boot"] == "1"), row => Assert.Equal("", row["time"]));

        List<Dictionary<string, string>> dated = rows.FindAll(row => row["boot"] != "1");
        Assert.All(dated, row => Assert.Equal(0.5, TrueS(device, row) % 2, 0.05));
        IEnumerable<double> firstBeatsS = dated.GroupBy(row => row["boot"]).Select(boot => TrueS(device, boot.First()));
        Assert.Equal([1061, 1301, 6401], firstBeatsS, (a, b) => Math.Abs(a - b) < 2.5);
    }

    [Theory]
    [InlineData("2030-03-31T00:58:00Z", "01:59:58", "+01:00", "03:00:00", "+02:00")]
    [InlineData("2030-10-27T00:58:00Z", "02:59:58", "+02:00", "02:00:00", "+01:00")]
    public void Daylight_saving_changes_the_offset_and_not_the_instant(
        string start,
        string before,
        string offsetBefore,
        string after,
        string offsetAfter
    )
    {
        var device = new SimulatedDevice(Bodies.Metronome(2));
        device.Clock.Start = DateTimeOffset.Parse(start, null);
        device.RunUntil(240);

        (string, string)[] times =
        [
            .. Sync(device, zone: "Europe/Berlin").Select(row => (ClockTimeOf(row), OffsetOf(row))),
        ];

        Assert.Equal([(before, offsetBefore), (after, offsetAfter)], times[59..61]);
    }

    [Fact]
    public void A_journey_changes_the_zone_from_the_sync_that_finds_it()
    {
        var device = new SimulatedDevice(Bodies.Metronome(2));
        device.RunUntil(20);
        Sync(device, zone: "Europe/London");
        device.RunUntil(40);
        Sync(device, zone: "Asia/Kolkata");
        device.RunUntil(60);

        List<Dictionary<string, string>> rows = Sync(device, zone: "Asia/Kolkata");

        const double ArrivalS = 41;
        List<Dictionary<string, string>> clearOfArrival = rows.FindAll(row =>
            Math.Abs(TrueS(device, row) - ArrivalS) > 1
        );
        Assert.All(clearOfArrival, row =>
            Assert.Equal(TrueS(device, row) < ArrivalS ? "+00:00" : "+05:30", OffsetOf(row))
        );
    }

    private static string ClockTimeOf(Dictionary<string, string> row) => row["time"][11..19];

    private static string OffsetOf(Dictionary<string, string> row) => row["time"][^6..];

    /// <summary>The exported time, in seconds since the simulation began.</summary>
    private static double TrueS(SimulatedDevice device, Dictionary<string, string> row) =>
        (DateTimeOffset.Parse(row["time"], null) - device.Clock.Start).TotalSeconds;

    private List<Dictionary<string, string>> Sync(SimulatedDevice device, string store = "s.db", string zone = "UTC")
    {
        using Database database = Database.Open(_scratch[store], create: true);
        new LogSync(database) { Zone = DateTimeZoneProviders.Tzdb[zone] }.Pull(device.Client());
        return ExportedBeats.Of(database);
    }
}
