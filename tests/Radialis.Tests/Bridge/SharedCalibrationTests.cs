using Radialis.Bridge.Calibration;
using Radialis.Protocol;

namespace Radialis.Tests.Bridge;

/// <summary>One device's calibration among several stores, on this release's firmware and on the first's.</summary>
public sealed class SharedCalibrationTests : IDisposable
{
    private readonly Household _home = new();

    public void Dispose() => _home.Dispose();

    [Theory]
    [InlineData("backup", false)]
    [InlineData("backup", true)]
    [InlineData("copy", false)]
    [InlineData("restored copy", true)]
    public void A_backup_puts_its_own_calibration_on_the_device_once_and_says_so(string kind, bool olderFirmware)
    {
        _home.HasOlderFirmware = olderFirmware;
        _home.Calibrate(120, 80);
        MakeCopy(kind, "copy.db");
        _home.Wear(seconds: 1800);
        _home.Calibrate(190, 110);
        Assert.InRange(_home.LoggedSbp()!.Value, 170, 190);

        Assert.Equal(CalibrationState.Ours, _home.Sync("copy.db").Calibration);

        _home.AssertWarned("had a calibration from a later cuff reading");
        Assert.Equal(120, _home.LoggedSbp());

        // If both stay in use, they are two laptops from then on.
        Assert.True(_home.Sync().SentCalibration);
        Assert.Equal(CalibrationState.Another, _home.Sync("copy.db").Calibration);
        Assert.False(_home.Sync().SentCalibration);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Of_two_laptops_the_later_reading_wins_and_an_empty_store_wipes_nothing(bool olderFirmware)
    {
        _home.HasOlderFirmware = olderFirmware;
        _home.Calibrate(120, 80);
        long laterId = _home.Calibrate(140, 90, "second.db");

        for (int round = 0; round < 2; round++)
        {
            Assert.Equal(CalibrationState.Another, _home.Sync().Calibration);
            _home.AssertWarned("keeps a calibration from another store");
            Assert.Equal(CalibrationState.Another, _home.Sync("empty.db").Calibration);
            Assert.False(_home.Sync("second.db").SentCalibration);
            Assert.Equal(140, _home.LoggedSbp());
        }

        _home.Succeed("second.db", "calibrate", "--remove", $"{laterId}", "--offline");
        _home.Sync("second.db");
        Assert.Null(_home.LoggedSbp());

        // The first store sent this one before, and sees that the device has lost it.
        _home.Sync();
        Assert.Equal(120, _home.LoggedSbp());
    }

    [Fact]
    public void A_later_calibration_from_an_older_bridge_is_respected()
    {
        _home.Calibrate(120, 80);
        _home.Wear(seconds: 60);
        CalibrationRecord unstamped = Logs.Calibration(150);
        unstamped.TimeUs = _home.Device.NowUs();
        _home.Device.Client().Calibrate(unstamped);

        Assert.Equal(CalibrationState.Another, _home.Sync().Calibration);
        Assert.Equal(150, _home.LoggedSbp());
    }

    private void MakeCopy(string kind, string name)
    {
        switch (kind)
        {
            case "backup":
                _home.Succeed(Household.Store, "backup", "--out", _home[name]);
                break;
            case "copy":
                File.Copy(_home[Household.Store], _home[name]);
                break;
            default:
                _home.Succeed(name, "restore", _home[Household.Store]);
                break;
        }
    }
}
