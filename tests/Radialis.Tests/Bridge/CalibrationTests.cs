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
        Assert.InRange(Command.Number(surest["time_s"]), 80, 105);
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
