using System.Text.Json;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Store.Ownership;

namespace Radialis.Tests.Bridge;

public sealed class HandoverTests : IDisposable
{
    private const string Store = Household.Store;

    private readonly Household _home = new(rrS: 1);

    public HandoverTests() => _home.Device.Clock.Start = DateTimeOffset.Parse("2026-01-10T08:00Z", null);

    public void Dispose() => _home.Dispose();

    [Fact]
    public void Naming_says_what_it_took_over_and_its_advice_undoes_it()
    {
        _home.Calibrate(150, 95);
        _home.Wear(seconds: 600 - _home.Device.Clock.NowS);
        _home.Sync();
        int unnamedBeats = _home.Export().Count;
        _home.Wear(seconds: 300);

        _home.Sync(wearer: "Bo Li");

        _home.AssertWarned($"takes over their {unnamedBeats} beats, 1 cuff reading and 0 notes, and their calibration");
        _home.AssertWarned("wearers --rename \"Bo Li\" --to THEIR-NAME");

        _home.Succeed(Store, "wearers", "--rename", "Bo Li", "--to", "Ada");
        string said = _home
            .Succeed(Store, "wearers", "--hand-over", "Bo Li", "--at", "2026-01-10T08:10Z", "--offline")
            .Out;

        Assert.Matches(@"That moves (29|30)\d stored beats", said);
        Assert.Equal([("Ada", 600, 1), ("Bo Li", 300, 0)], Listed());
        Assert.All(Means("Bo Li"), row => Assert.Equal("", row["sbp"]));
        Assert.Equal(10, Means("Ada").Count(row => row["sbp"] != ""));
        _home.Sync();
        Assert.Null(_home.LoggedSbp());
    }

    [Theory]
    [InlineData("Bo", false)]
    [InlineData("Bo", true)]
    [InlineData(null, false)]
    public void A_deleted_wearers_unsynced_beats_are_nobodys(string? next, bool olderFirmware)
    {
        _home.HasOlderFirmware = olderFirmware;
        _home.Sync(wearer: "Ada");
        _home.Calibrate(150, 95);
        _home.Wear(seconds: 2000);
        Assert.Contains(
            "is nobody's",
            _home.Succeed(Store, "delete", "--wearer", "Ada", "--yes").Error,
            StringComparison.Ordinal
        );

        Assert.Equal(0, _home.Sync(wearer: next).Beats);

        _home.AssertWarned("is nobody's and is not stored");
        _home.Wear(seconds: 100);
        _home.Sync();
        Assert.Equal([(next ?? _home.Device.Radio.Name, 100, 0)], Listed());
        Assert.Null(_home.LoggedSbp());
    }

    [Fact]
    public void A_second_laptop_and_a_restored_backup_learn_of_a_handover_from_the_device()
    {
        _home.Wear(seconds: 100);
        _home.Sync(wearer: "Ada");
        _home.Succeed(Store, "backup", "--out", _home["backup.db"]);
        _home.Wear(seconds: 100);
        _home.Sync();
        _home.Sync(wearer: "Bo");
        _home.Calibrate(150, 95);
        _home.Wear(seconds: 300 - _home.Device.Clock.NowS);
        string unnamed = _home.Device.Radio.Name!;

        _home.Sync("backup.db");
        _home.AssertWarned("has changed hands");
        _home.Sync("bo.db", wearer: "Bo");

        Assert.Equal([("Ada", 200, 0), (unnamed, 100, 0)], Listed("backup.db"));
        Assert.Equal([(unnamed, 200, 0), ("Bo", 100, 0)], Listed("bo.db"));
        Assert.Equal(150, _home.LoggedSbp());
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(300, false)]
    public void A_laptop_with_no_readings_shows_logged_pressures_unless_some_were_the_last_wearers(
        double wornBeforeHandoverS,
        bool isShown
    )
    {
        _home.Sync(wearer: "Ada");
        _home.Calibrate(150, 95);
        _home.Device.CutPower();
        _home.Wear(wornBeforeHandoverS);
        _home.Sync(wearer: "Bo");
        _home.Calibrate(110, 70);
        _home.Wear(seconds: 120);

        _home.Sync("viewer.db", wearer: "Bo");

        string[] shown = [.. Means("Bo", "viewer.db").Select(row => row["sbp"]).Where(sbp => sbp != "").Distinct()];
        Assert.Equal(isShown ? ["110.0"] : [], shown);
    }

    [Fact]
    public void A_handover_can_be_put_later_or_taken_back_and_the_minutes_follow()
    {
        _home.Sync(wearer: "Ada");
        _home.Calibrate(150, 95);
        _home.Wear(seconds: 200 - _home.Device.Clock.NowS);
        _home.Sync();
        _home.Wear(seconds: 400);
        _home.Sync(wearer: "Bo");
        _home.AssertWarned("wearers --hand-over Bo --at TIME");
        Assert.All(Means("Bo"), row => Assert.Equal("", row["sbp"]));

        _home.Succeed(Store, "wearers", "--hand-over", "Bo", "--at", "2026-01-10T08:08:20Z", "--offline");
        Assert.Equal([("Ada", 500, 1), ("Bo", 100, 0)], Listed());

        _home.Succeed(Store, "wearers", "--hand-over", "Ada", "--at", "2026-01-10T08:01Z", "--offline");
        _home.Sync();
        Assert.Equal([("Ada", 600, 1), ("Bo", 0, 0)], Listed());
        Assert.Equal(150, _home.LoggedSbp());
    }

    [Fact]
    public void Merging_two_wearers_gives_what_one_wearer_would_have_had()
    {
        _home.Wear(seconds: 90);
        _home.Sync(wearer: "Ada");
        _home.Sync("one.db", wearer: "Ada");
        _home.HasOlderFirmware = true;
        _home.Sync(wearer: "Ada L");
        _home.Wear(seconds: 90);
        _home.Device.Freeze();
        _home.Sync();
        _home.Sync("one.db");
        string[] merge = ["wearers", "--merge", "Ada L", "--to", "Ada", "--db", _home[Store]];

        Command
            .Run("wearers", "--rename", "Ada L", "--to", "Ada", "--db", _home[Store])
            .AssertFails(1, "--merge \"Ada L\"");
        Command.Run(merge).AssertFails(1, "Add --yes");
        Command.Succeed([.. merge, "--yes"]);

        Assert.Equal(Listed("one.db"), Listed());
        Assert.Equal(Means("Ada", "one.db"), Means("Ada"));
    }

    [Fact]
    public void A_wearer_who_gets_the_device_back_does_not_get_the_other_ones_sleep()
    {
        using var scratch = new Scratch();
        string path = Days.Store(scratch["s.db"], "2026-01-10T08:00Z", hours: 4, _ => 120, wearer: "Ada");
        using Database database = Database.Open(path, create: false);
        StoredDevice device = new Devices(database).All()[0];
        var events = new EventTable(database);
        void LogSleep(double hour, int value) =>
            events.Insert(
                new BootKey(device.WearerId, device.Id, Boot: 1),
                seq: (int)(1800 * hour),
                new EventRecord
                {
                    Code = EventCode.Sleep,
                    TimeUs = (long)(hour * StoredHour.HourUs),
                    Value = value,
                }
            );

        LogSleep(hour: 0.5, value: 1);
        LogSleep(hour: 1.1, value: 0);
        LogSleep(hour: 1.5, value: 1);
        new ChangeOfHands(database, device).HandOver("Bo", fromSeq: 1800, takesLogged: true);
        new ChangeOfHands(database, device).HandOver("Ada", fromSeq: 3600, takesLogged: true);

        var history = History.Of(database, "Ada");
        Assert.Equal(
            [0.6 * 3600],
            history.Events.States(EventCode.Sleep, TimeRange.Always).Select(sleep => Math.Round(sleep.Span.Seconds))
        );
    }

    [Fact]
    public void Mistakes_change_nothing_and_say_what_to_do()
    {
        _home.Wear(seconds: 100);
        _home.Sync(wearer: "Ada");
        Command Wearers(params string[] args) => Command.Run(["wearers", .. args, "--db", _home[Store]]);

        Wearers("--hand-over", "Bo", "--offline").AssertFails(1, "must be near");
        Wearers("--hand-over", "Bo", "--at", "2026-01-11T08:00Z", "--offline").AssertFails(1, "must be near");
        Wearers("--hand-over", " ").AssertFails(2, "needs a name");
        Wearers("--rename", "Ada").AssertFails(2, "--to NEW");
        Wearers("--rename", "Eve", "--to", "Bo").AssertFails(1, "It has: Ada");
        Wearers("--merge", "Ada", "--to", "Ada", "--yes").AssertFails(2, "same wearer");

        Assert.Equal([("Ada", 100, 0)], Listed());
    }

    private List<Dictionary<string, string>> Means(string wearer, string store = Store) =>
        Command.Rows(_home.Succeed(store, "export", "--every", "1", "--wearer", wearer).Out);

    /// <summary>Each wearer, with their beats to the nearest twenty.</summary>
    private List<(string? Name, int Beats, int Readings)> Listed(string store = Store)
    {
        JsonElement list = JsonDocument.Parse(_home.Succeed(store, "wearers", "--json").Out).RootElement;
        static (string?, int, int) Read(JsonElement wearer) =>
            (
                wearer.GetProperty("name").GetString(),
                20 * (int)Math.Round(wearer.GetProperty("beats").GetInt32() / 20.0),
                wearer.GetProperty("readings").GetInt32()
            );

        return [.. list.GetProperty("wearers").EnumerateArray().Select(Read)];
    }
}
