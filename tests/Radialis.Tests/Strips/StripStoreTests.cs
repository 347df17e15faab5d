using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Strips;
using static Radialis.Tests.Strips.Pressing;

namespace Radialis.Tests.Strips;

/// <summary>Finding strips, and who has them. An ECG is private, so a strip goes whole or stays whole.</summary>
public sealed class StripStoreTests : IDisposable
{
    // A time that is typed must be in the past.
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Pressing _rig = new(Bodies.Metronome(0.8));

    public StripStoreTests() => _rig.Device.Clock.Start = Start;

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

    [Fact]
    public void A_handover_that_is_put_in_the_past_or_corrected_moves_whole_strips()
    {
        _rig.PressAt(50, 110, 170);
        _rig.SyncAt(240, wearer: "Ada");

        foreach ((string minute, int adas) in new[] { ("02", 2), ("01", 1), ("03", 3) })
        {
            string[] handOver = ["wearers", "--hand-over", "Bo", "--at", $"2026-01-01T00:{minute}Z", "--offline"];
            Command.Succeed([.. handOver, "--db", _rig.Db]);

            List<EcgStrip>[] strips = [StripsIn(_rig.Db, "Ada"), StripsIn(_rig.Db, "Bo")];
            Assert.Equal([adas, 3 - adas], strips.Select(own => own.Count));
            Assert.All(strips.SelectMany(own => own), strip =>
                Assert.DoesNotContain(SampleState.Missing, strip.States)
            );
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Deleting_a_range_takes_the_whole_of_each_strip_that_reaches_into_it_and_no_other(bool hasBeats)
    {
        using var rig = new Pressing(hasBeats ? Bodies.Metronome(0.8) : Bodies.Nobody);
        rig.Device.Clock.Start = Start;
        rig.PressAt(40, 110, 180, 245, 300);
        EcgStrip deleted = rig.SyncAt(360)[2];
        byte[] deletedBytes = RecordsOf(rig.Db).First(record => record.Seq == deleted.Stored.Seqs.From).Bytes;
        Assert.True(File.ReadAllBytes(rig.Db).AsSpan().IndexOf(deletedBytes) >= 0);

        Command.Succeed("delete", "--from", "2026-01-01T00:02Z", "--to", "2026-01-01T00:04Z", "--yes", "--db", rig.Db);

        List<EcgStrip> kept = rig.SyncAt(370);
        Assert.Equal([40, 300], kept.Select(strip => Math.Round(strip.Stored.PressS - Utc.Seconds(Start))));
        Assert.All(kept, strip => Assert.DoesNotContain(SampleState.Missing, strip.States));
        Assert.Equal(2, StoredPresses(rig.Db));
        Assert.Equal(-1, File.ReadAllBytes(rig.Db).AsSpan().IndexOf(deletedBytes));
    }

    [Fact]
    public void Deleting_a_range_without_beats_leaves_a_strip_from_before_it()
    {
        using var rig = new Pressing(
            new FuncBody(timeS => (timeS is < 30 or > 200 ? Bodies.Metronome(0.8) : Bodies.Nobody).At(timeS))
        );
        rig.Device.Clock.Start = Start;
        rig.PressAt(60);
        rig.SyncAt(300);

        Command.Succeed("delete", "--from", "2026-01-01T00:02Z", "--to", "2026-01-01T00:04Z", "--yes", "--db", rig.Db);

        Assert.DoesNotContain(SampleState.Missing, Assert.Single(StripsIn(rig.Db)).States);
    }

    /// <summary>How many strips the store has any record of, whoever's they are.</summary>
    private static int StoredPresses(string storePath) =>
        RecordsOf(storePath).Select(StripOwners.PressOf).OfType<DeviceMoment>().Distinct().Count();

    private static List<LoggedRecord> RecordsOf(string storePath)
    {
        using Database database = Database.Open(storePath, create: false);
        return [.. new RecordStore(database).OtherRecords(new Devices(database).All()[0])];
    }
}
