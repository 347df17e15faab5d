using CsCheck;
using NodaTime;
using Radialis.Analysis;
using Radialis.Bridge;
using Radialis.Bridge.Calibration;
using Radialis.Core;
using Radialis.Reporting.Export;
using Radialis.Simulator;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Tests.Bridge;

public sealed class CalibrationTests : IDisposable
{
    private static readonly DateTimeZone Berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];

    private readonly Scratch _scratch = new();
    private readonly Database _database;
    private readonly SimulatedDevice _device;
    private readonly List<string> _warnings = [];

    public CalibrationTests()
    {
        // The wearer moves from 300 to 340 s.
        var random = new SeededRandom(1);
        _device = new SimulatedDevice(
            Bodies.Metronome(0.8).WithPpg((t, light) => t is > 300 and < 340 ? light + (20 * random.Noise()) : light)
        );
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
        Add(100, 133, 81);
        WearUntil(200);
        WearUntil(220);

        List<Dictionary<string, string>> rows = Export(new StoreReestimator(_database));

        Assert.Equal(
            [(false, 133.0), (true, 133.0)],
            rows[8..].Select(row => (row["device_sbp"] != "", Math.Round(Command.Number(row["sbp"])))).Distinct()
        );
        Assert.Equal(rows.Select(row => row["device_sbp"]), Export().Select(row => row["sbp"]));
        Assert.InRange(Command.Number(rows.First(row => row["device_sbp"] != "")["time_s"]), 200, 204);
        Assert.InRange(
            Command.Number(rows.MinBy(row => row["sbp_sd"] == "" ? 99 : Command.Number(row["sbp_sd"]))!["time_s"]),
            80,
            105
        );
    }

    [Theory]
    [InlineData(335, "by movement")]
    [InlineData(-500, "logged no beats")]
    public void A_reading_without_good_beats_is_refused_with_the_reason_and_kept(double timeS, string saying)
    {
        Add(timeS, 133, 81);
        WearUntil(400);
        WearUntil(410);

        Assert.Contains(saying, Assert.Single(_warnings), StringComparison.Ordinal);
        Assert.Contains(saying, Assert.Single(new CuffReadings(_database).Of(1)).Refusal, StringComparison.Ordinal);
        Assert.False(_device.Firmware.Store.Settings.HasCalibration());
    }

    [Fact]
    public void A_restarted_device_is_less_sure_until_a_sync_and_removing_the_last_reading_withdraws_the_calibration()
    {
        long id = Add(60, 133, 81);
        WearUntil(70);
        _device.CutPower();
        WearUntil(100);
        double restartedSd = Command.Number(Export()[^1]["sbp_sd"]);
        WearUntil(120);
        Assert.InRange(Command.Number(Export()[^1]["sbp_sd"]), 1, 0.7 * restartedSd);

        new CuffReadings(_database).Remove(1, id);
        WearUntil(130);
        WearUntil(140);

        Assert.Equal("uncalibrated", Export()[^1]["flags"]);
    }

    [Fact]
    public void Alerts_are_logged_once_whichever_run_of_the_bridge_sees_them()
    {
        Add(60, 195, 100);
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

    [Theory]
    [InlineData("16 78 00 50 00 5D 00 EA 07 03 0E 09 1A 35 48 00 04 00", 120, 80, "2026-03-14T09:26:53")]
    [InlineData("00 B5 F4 08 10 00 00", 120.5, 80, null)]
    [InlineData("01 A0 F0 6B F0 00 00", 120.01, 80.26, null)]
    [InlineData("02 78 00 50 00 5D 00 00 00 00 00 00 00 00", 120, 80, null)]
    public void A_cuff_measurement_is_decoded(string hex, double sbp, double dbp, string? time)
    {
        CuffMeasurement reading = BluetoothCuff.Newest([Hex(hex)]);

        Assert.Equal(
            (sbp, dbp, time),
            (Math.Round(reading.Sbp, 2), Math.Round(reading.Dbp, 2), reading.Time?.ToString("s", null))
        );
    }

    [Theory]
    [InlineData("00 FF 07 50 00 5D 00", "measurement failed")]
    [InlineData("00 78 00 00 08 5D 00", "measurement failed")]
    [InlineData("10 78 00 50 00 5D 00 01 00", "you moved")]
    [InlineData("12 78 00 50 00 5D 00", "could be understood")]
    [InlineData("02 78 00 50 00 5D 00 EA 07 03 0E 09 1A 35", "is not now")]
    public void A_cuff_measurement_that_is_no_fresh_reading_is_refused(string hex, string saying) =>
        Assert.Contains(
            saying,
            Assert
                .Throws<ExplainedException>(() =>
                    BluetoothCuff.RequireFresh(
                        BluetoothCuff.Newest([Hex(hex)]),
                        Instant.FromUtc(2026, 3, 14, 9, 27),
                        Berlin
                    )
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Random_bytes_are_a_measurement_only_when_long_enough() =>
        Gen
            .Byte.Array[0, 24]
            .Check(
                bytes => Assert.True(CuffMeasurement.Parse(bytes) is null ? bytes.Length < 19 : bytes.Length >= 7),
                cases: 20_000
            );

    private static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));

    private long Add(double timeS, double sbp, double dbp) =>
        new CuffReadings(_database).Add(1, _device.Clock.Start.AddSeconds(timeS), sbp, dbp)!.Value;

    private void WearUntil(double timeS)
    {
        _device.RunUntil(timeS);
        new LogSync(_database) { OnWarning = _warnings.Add }.Pull(_device.Client());
    }

    private List<Dictionary<string, string>> Export(StoreReestimator? reestimator = null)
    {
        using var csv = new StringWriter();
        StoreExport.WriteCsv(_database, csv, new BeatChoice(), null, reestimator);
        return Command.Rows(csv.ToString());
    }
}
