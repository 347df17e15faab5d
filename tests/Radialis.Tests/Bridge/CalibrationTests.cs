using Radialis.Analysis;
using Radialis.Bridge;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Tests.Bridge;

public sealed class CalibrationTests : IDisposable
{
    private const long WearerId = 1;

    private readonly Scratch _scratch = new();
    private readonly Database _database;
    private readonly SimulatedDevice _device;
    private readonly List<string> _warnings = [];

    public CalibrationTests()
    {
        // The wearer moves from 300 to 340 s.
        var random = new SeededRandom(1);
        double Shaken(double timeS, double light) => timeS is > 300 and < 340 ? light + (20 * random.Noise()) : light;
        _device = new SimulatedDevice(Bodies.Metronome(0.8).WithPpg(Shaken));
        _database = Database.Open(_scratch["s.db"], create: true);
        WearUntil(10);
    }

    public void Dispose()
    {
        _database.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void A_reading_taken_away_from_the_laptop_is_used_at_the_next_sync_and_the_past_can_be_estimated_again()
    {
        AddCuffReading(100, sbp: 133, dbp: 81);
        WearUntil(200);
        WearUntil(220);

        List<Dictionary<string, string>> rows = Export(inHindsight: true);

        static bool DeviceGaveSbp(Dictionary<string, string> row) => row["device_sbp"] != "";
        var outcomes = rows[8..].Select(row => (DeviceGaveSbp(row), Math.Round(Command.Number(row["sbp"]))));
        Assert.Equal([(false, 133.0), (true, 133.0)], outcomes.Distinct());
        Assert.Equal(rows.Select(row => row["device_sbp"]), Export().Select(row => row["sbp"]));

        Dictionary<string, string> firstCalibrated = rows.First(DeviceGaveSbp);
        Dictionary<string, string> surest = rows.Where(row => row["sbp_sd"] != "")
            .MinBy(row => Command.Number(row["sbp_sd"]))!;
        Assert.InRange(Command.Number(firstCalibrated["time_s"]), 200, 204);
        Assert.InRange(Command.Number(surest["time_s"]), 75, 95);
    }

    [Theory]
    [InlineData(335, "by movement")]
    [InlineData(-500, "logged no beats")]
    public void A_reading_without_good_beats_is_refused_with_the_reason_and_kept(double timeS, string saying)
    {
        AddCuffReading(timeS, sbp: 133, dbp: 81);
        WearUntil(400);
        WearUntil(410);

        Assert.Contains(saying, Assert.Single(_warnings), StringComparison.Ordinal);
        Assert.Contains(
            saying,
            Assert.Single(new CuffReadings(_database).Of(WearerId)).Refusal,
            StringComparison.Ordinal
        );
        Assert.False(_device.Firmware.Store.Settings.HasCalibration());
    }

    [Fact]
    public void A_restarted_device_is_less_sure_until_a_sync_and_removing_the_last_reading_withdraws_the_calibration()
    {
        long id = AddCuffReading(60, sbp: 133, dbp: 81);
        WearUntil(70);
        _device.CutPower();
        WearUntil(100);
        double restartedSd = Command.Number(Export()[^1]["sbp_sd"]);
        WearUntil(120);
        Assert.InRange(Command.Number(Export()[^1]["sbp_sd"]), 1, 0.7 * restartedSd);

        new CuffReadings(_database).Remove(WearerId, id);
        WearUntil(130);
        WearUntil(140);

        Assert.Equal("uncalibrated", Export()[^1]["flags"]);
    }

    [Fact]
    public void Alerts_are_logged_once_whichever_run_of_the_bridge_sees_them()
    {
        AddCuffReading(60, sbp: 195, dbp: 100);
        WearUntil(70);
        StoredDevice device = new Devices(_database).All()[0];
        var raised = new List<StoredAlert>();
        foreach (int untilS in new[] { 150, 280, 290, 900 })
        {
            WearUntil(untilS);
            raised.AddRange(new AlertWatch(_database).CatchUp(device));
        }

        Assert.Equal(AlertKind.SbpHigh, Assert.Single(raised).Alert.Kind);
        Assert.Equal(raised[0].Alert, Assert.Single(new Alerts(_database).Of(device.WearerId)).Alert);
        Assert.Equal("SBP stayed over 180 (estimated 195 mmHg), simulated", raised[0].ToString());
    }

    [Fact]
    public void Slips_within_seconds_move_nothing_on_the_device_but_its_error_until_one_is_confirmed()
    {
        AddCuffReading(60, sbp: 120, dbp: 80);
        Dictionary<string, string> alone = NewestAfterTwoSyncs(70);
        long high = AddCuffReading(70, sbp: 300, dbp: 200);
        AddCuffReading(80, sbp: 41, dbp: 21);

        Dictionary<string, string> doubted = NewestAfterTwoSyncs(100);

        Assert.Equal((alone["sbp"], alone["dbp"]), (doubted["sbp"], doubted["dbp"]));
        Assert.InRange(Command.Number(doubted["sbp_sd"]), 5 * Command.Number(alone["sbp_sd"]), 64);
        Assert.Equal(2, _warnings.Count(warning => warning.Contains("it is held", StringComparison.Ordinal)));

        new CuffReadings(_database).Remove(WearerId, high);
        new CuffReadings(_database).Confirm(WearerId, [AddCuffReading(120, sbp: 170, dbp: 105)]);
        Assert.Equal(170, Command.Number(NewestAfterTwoSyncs(130)["sbp"]), 1.0);
    }

    [Theory]
    [InlineData(165, 100)]
    [InlineData(148, 92)]
    [InlineData(98, 66)]
    public void A_change_of_calibration_raises_no_alert(double sbp, double dbp)
    {
        AddCuffReading(60, sbp: 125, dbp: 80);
        AddCuffReading(1500, sbp: 125, dbp: 80);
        WearUntil(70);
        WearUntil(1510);
        AddCuffReading(2400, sbp, dbp);
        AddCuffReading(2460, sbp, dbp);

        Assert.Equal(sbp, Command.Number(NewestAfterTwoSyncs(2470)["sbp"]), 2.0);
        WearUntil(6000);

        Assert.Empty(new AlertWatch(_database).CatchUp(new Devices(_database).All()[0]));
    }

    [Fact]
    public void A_reading_is_not_asked_for_just_after_one_and_is_again_later()
    {
        bool AsksAt(double timeS)
        {
            WearUntil(timeS);
            var watch = new AlertWatch(_database);
            watch.CatchUp(new Devices(_database).All()[0]);
            return watch.NeedsCuff;
        }

        Assert.True(AsksAt(60));
        AddCuffReading(100, sbp: 120, dbp: 80);
        Assert.False(AsksAt(110));

        // The held reading leaves the device so unsure that every beat asks.
        AddCuffReading(120, sbp: 212, dbp: 80);
        Assert.Equal([false, false, true], [AsksAt(130), AsksAt(1800), AsksAt(2000)]);
    }

    /// <summary>The first sync sends the calibration, and the second pulls beats made under it.</summary>
    private Dictionary<string, string> NewestAfterTwoSyncs(double timeS)
    {
        WearUntil(timeS);
        WearUntil(timeS + 15);
        return Export()[^1];
    }

    private long AddCuffReading(double timeS, double sbp, double dbp) =>
        new CuffReadings(_database).Add(WearerId, _device.Clock.Start.AddSeconds(timeS), sbp, dbp)!.Value;

    private void WearUntil(double timeS)
    {
        _device.RunUntil(timeS);
        new LogSync(_database) { OnWarning = _warnings.Add }.Pull(_device.Client());
    }

    private List<Dictionary<string, string>> Export(bool inHindsight = false) =>
        ExportedBeats.Of(_database, inHindsight: inHindsight);
}
