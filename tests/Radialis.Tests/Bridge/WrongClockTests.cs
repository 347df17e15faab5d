using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Tests.Bridge;

public sealed class WrongClockTests : IDisposable
{
    private readonly Household _home = new(rrS: 1);

    public void Dispose() => _home.Dispose();

    [Theory]
    [InlineData(-24, "24 hours behind")]
    [InlineData(24, "24 hours ahead of")]
    [InlineData(-1, "60 minutes behind")]
    public void One_sync_with_a_wrong_clock_is_outvoted_and_reported_and_hides_nothing(double errorH, string saying)
    {
        _home.Sync();
        _home.Wear(seconds: 2 * 3600);

        _home.Sync(clockErrorH: errorH);

        _home.AssertWarned(saying);
        AssertTimesAreRight("approximate");
        Assert.InRange(Command.Rows(_home.Succeed(Household.Store, "export", "--every", "1").Out).Count, 120, 121);

        _home.Wear(seconds: 700);
        _home.Sync();
        Assert.Empty(_home.Warnings);
        AssertTimesAreRight("synced");

        // The wrong time never reached the device, so another laptop does not even hear of it.
        _home.Sync("second.db");
        AssertTimesAreRight("synced", "second.db");
    }

    [Fact]
    public void A_wrong_first_clock_is_overturned_by_two_right_ones_or_by_one_that_is_vouched_for()
    {
        _home.Wear(seconds: 60);
        _home.Sync(clockErrorH: 24 * 365);
        _home.Sync("second.db");

        _home.Sync();
        _home.AssertWarned("--trust-clock");
        _home.Sync("second.db", trustsClock: true);
        AssertTimesAreRight("synced", "second.db");

        _home.Sync();
        _home.AssertWarned("dated anew");
        AssertTimesAreRight("synced");
    }

    [Fact]
    public void Following_with_a_wrong_clock_for_an_hour_is_one_vote()
    {
        _home.Sync();
        _home.Sync();

        void Follow(Database database, LogSync sync, DeviceClient client)
        {
            for (int minute = 0; minute < 60; minute++)
            {
                client.Listen(TimeSpan.FromMinutes(1));
                sync.Pull(client);
            }
        }

        _home.Sync(clockErrorH: 5, then: Follow);

        Assert.Single(_home.Warnings);
        AssertTimesAreRight("synced");
    }

    [Fact]
    public void A_boot_is_never_dated_before_the_one_that_it_followed()
    {
        _home.Wear(seconds: 60);
        _home.Sync();
        _home.Device.CutPower();
        _home.Wear(seconds: 60);

        _home.Sync(clockErrorH: -24);

        _home.AssertWarned("have no date yet");
        Assert.Equal(
            ["unknown"],
            _home.Export().Where(row => row["boot"] == "2").Select(row => row["time_quality"]).Distinct()
        );

        _home.Sync();
        AssertTimesAreRight(quality: null);
    }

    [Fact]
    public void The_boards_own_clock_speaks_against_a_wrong_one_after_a_restart()
    {
        _home.Wear(seconds: 60);
        _home.Sync();
        _home.Device.Restart(BootReason.Crash);
        _home.Wear(seconds: 60);

        _home.Sync(clockErrorH: 24);

        _home.AssertWarned("24 hours ahead of");
        AssertTimesAreRight(quality: null);
    }

    [Fact]
    public void When_beats_are_dated_anew_a_reading_taken_with_them_follows_and_one_with_its_own_time_finds_its_own()
    {
        _home.Wear(seconds: 4000);
        DateTimeOffset typedTime = _home.Device.Clock.Start.AddSeconds(3900);
        DateTimeOffset takenAt = default;

        void AddBoth(Database database, LogSync sync, DeviceClient client)
        {
            takenAt = _home.Device.Clock.GetUtcNow();
            new CuffReadings(database).Add(wearerId: 1, typedTime, sbp: 121, dbp: 80);
            sync.AddJustTaken(new CuffReading(TimeS: 0, Sbp: 122, Dbp: 80), client.Time.GetUtcNow());
            client.Listen(TimeSpan.FromSeconds(5));
            sync.Pull(client);
        }

        _home.Sync(clockErrorH: 1, then: AddBoth);
        Assert.Equal([300, 4000], Readings().Select(reading => Math.Round(reading.Place!.TimeUs / 1e8) * 100));

        _home.Sync(trustsClock: true);

        Assert.Equal([3900, 4000], Readings().Select(reading => Math.Round(reading.Place!.TimeUs / 1e8) * 100));
        Assert.Equal([typedTime, takenAt], Readings().Select(reading => reading.Utc), (a, b) =>
            (a - b).Duration().TotalSeconds < 3
        );
        Assert.All(Readings(), reading => Assert.True(reading.IsUsed));
    }

    [Fact]
    public void A_slow_clock_does_not_make_a_calibration_younger()
    {
        _home.Calibrate(120, 80);
        _home.Device.CutPower(offS: 10 * 86_400);
        _home.Wear(seconds: 10);
        _home.Sync();
        _home.Device.Restart(BootReason.Hang);
        _home.Wear(seconds: 10);

        _home.Sync(clockErrorH: -9 * 24);

        var held = new CalibrationRecord();
        held.TryRead(_home.Device.Firmware.Store.Settings.Calibration, 0);
        Assert.InRange(held.AgeS / 86_400.0, 10, 11.1);
    }

    private List<StoredCuffReading> Readings()
    {
        using Database database = Database.Open(_home[Household.Store], create: false);
        return new CuffReadings(database).Of(wearerId: 1);
    }

    /// <summary>Of the first boot, which began with the simulation, and the present one.</summary>
    private void AssertTimesAreRight(string? quality, string store = Household.Store)
    {
        double presentBootS = _home.Device.Clock.NowS - (_home.Device.NowUs() / 1e6);
        List<Dictionary<string, string>> rows = _home.Export(store);

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            double trueS = (row["boot"] == "1" ? 0 : presentBootS) + Command.Number(row["time_s"]);
            Assert.Equal(trueS, (DateTimeOffset.Parse(row["time"], null) - _home.Device.Clock.Start).TotalSeconds, 0.1);
            Assert.Equal(quality ?? row["time_quality"], row["time_quality"]);
        });
    }
}
