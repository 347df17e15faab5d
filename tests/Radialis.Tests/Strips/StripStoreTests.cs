using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Strips;
using static Radialis.Tests.Strips.Pressing;

namespace Radialis.Tests.Strips;

/// <summary>Finding strips, and who has them. An ECG is private, so a strip goes whole or stays whole.</summary>
public sealed class StripStoreTests : IDisposable
{
    private readonly Pressing _rig = new(Bodies.Metronome(0.8));

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_range_has_the_strips_pressed_in_it_across_boots_and_times_without_beats()
    {
        bool IsWorn(double timeS) => timeS is < 300 or > 900;
        using var rig = new Pressing(
            new FuncBody(timeS => (IsWorn(timeS) ? Bodies.Metronome(0.8) : Bodies.Nobody).At(timeS))
        );
        double[] pressesS = [20, 290, 400, 600, 880, 1100, 1290];
        rig.SyncAt(5);
        foreach (double pressS in pressesS)
        {
            rig.PressAt(pressS);
            if (pressS is 400 or 600)
            {
                rig.SyncAt(pressS + 40);
                rig.Device.Restart(BootReason.Hang);
            }
        }

        rig.SyncAt(1330);

        double startS = Utc.Seconds(rig.Device.Clock.Start);
        double[] edgesS = [-1000, 10, 22, 200, 295, 420, 500, 700, 885, 1000, 1200, 1300, 5000];
        foreach ((double fromS, double untilS) in edgesS.SelectMany(fromS => edgesS.Select(untilS => (fromS, untilS))))
        {
            List<EcgStrip> found = StripsIn(rig.Db, range: new TimeRange(startS + fromS, startS + untilS));
            Assert.Equal(
                pressesS.Where(pressS => pressS >= fromS && pressS < untilS),
                found.Select(strip => Math.Round(strip.Stored.PressS - startS))
            );
            Assert.All(found, strip => Assert.Equal(0, SecondsIn(strip, SampleState.Missing)));
        }
    }

    [Fact]
    public void A_handover_in_the_middle_of_a_strip_leaves_it_with_who_pressed()
    {
        _rig.PressAt(30);
        _rig.SyncAt(36, wearer: "Ada");
        _rig.PressAt(70);

        EcgStrip bos = Assert.Single(_rig.SyncAt(100, wearer: "Bo"));

        Assert.Equal(70, _rig.TimeS(bos, 0) + 8, 0.5);
        Assert.Equal(0, SecondsIn(Assert.Single(StripsIn(_rig.Db, "Ada")), SampleState.Missing));
    }

    [Fact]
    public void A_deleted_wearers_strip_goes_and_the_end_of_it_is_never_stored()
    {
        _rig.PressAt(30);
        _rig.SyncAt(33, wearer: "Ada");
        _rig.SyncAt(36, wearer: "Bo");

        Command.Succeed("delete", "--wearer", "Ada", "--yes", "--db", _rig.Db);
        _rig.PressAt(70);

        EcgStrip bos = Assert.Single(_rig.SyncAt(100, wearer: "Bo"));
        Assert.Equal(70, _rig.TimeS(bos, 0) + 8, 0.5);
        Assert.Equal(1, StoredPresses(_rig.Db));
    }

    /// <summary>How many strips the store has any record of, whoever's they are.</summary>
    private static int StoredPresses(string storePath)
    {
        using Database database = Database.Open(storePath, create: false);
        IEnumerable<LoggedRecord> records = new RecordStore(database).OtherRecords(new Devices(database).All()[0]);
        return records.Select(StripOwners.PressOf).OfType<DeviceMoment>().Distinct().Count();
    }
}
