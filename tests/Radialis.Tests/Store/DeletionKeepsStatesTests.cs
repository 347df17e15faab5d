using System.Text.Json;
using CsCheck;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Tests.Store;

public sealed class DeletionKeepsStatesTests : IDisposable
{
    private const string Start = "2026-01-10T08:00+01:00";
    private const int Hours = 52;

    private static readonly double StartS = Utc.Seconds(DateTimeOffset.Parse(Start, null));

    // A nap, a night that is broken once, and a short second night with a lie-in after it.
    private static readonly double[] SleepH = [6, 7, 15, 18, 18.5, 23, 41, 44, 45.5, 47];
    private static readonly (double, Posture)[] Postures =
    [
        (0.5, Posture.Upright),
        (6, Posture.Lying),
        (7, Posture.Walking),
        (7.2, Posture.Unknown),
        (15, Posture.Lying),
        (23, Posture.Upright),
        (41, Posture.Lying),
        (47, Posture.Upright),
    ];

    private readonly Scratch _scratch = new();

    public DeletionKeepsStatesTests() =>
        Days.Store(Whole, Start, Hours, hour => hour is >= 15 and < 23 ? 120 : 140, SleepH, postures: Postures);

    private string Whole => _scratch["whole.db"];

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("2026-01-10T22:55", "2026-01-10T23:05")]
    [InlineData("2026-01-11T06:55", "2026-01-11T07:05")]
    [InlineData("2026-01-10T14:55", "2026-01-10T15:05")]
    public void Ten_minutes_across_falling_asleep_waking_or_a_naps_end_leave_the_dip(string from, string to)
    {
        File.Copy(Whole, Db);
        double before = DipPercent();

        Command.Succeed("delete", "--from", from, "--to", to, "--yes", "--db", Db);

        Assert.InRange(before, 13, 15);
        Assert.Equal(before, DipPercent(), 0.3);
    }

    [Fact]
    public void Any_two_cuts_leave_every_minute_outside_them_as_it_was_and_no_event_inside()
    {
        // Half of the cuts begin just before a change.
        Gen<int> nearChange = Gen.Select(Gen.Int[0, SleepH.Length - 1], Gen.Int[1, 20], (change, early) =>
            (int)(60 * SleepH[change]) - early
        );
        Gen<(int From, int Length)> cut = Gen.Select(
            Gen.OneOf(nearChange, Gen.Int[0, 60 * Hours]),
            Gen.OneOf(Gen.Int[1, 40], Gen.Int[40, 600], Gen.Const(1440))
        );
        Gen.Select(cut.Array[2], Gen.Bool)
            .Check(sample => CheckCuts(sample.Item1, isCorrected: sample.Item2), cases: 40);
    }

    [Fact]
    public void A_state_that_changed_in_a_deleted_today_does_not_outlast_what_is_synced_later()
    {
        using Database database = Database.Open(Whole, create: false);
        History History() => new(database, new Wearers(database).Get(1));
        StoredDevice device = new Devices(database).All()[0];
        var cut = new TimeRange(StartS + (46 * 3600), StartS + (70 * 3600));
        new Eraser(database).Delete(History(), cut);

        byte[] walking = new byte[EventRecord.Size];
        byte[] beat = new byte[BeatRecord.Size];
        new EventRecord
        {
            TimeUs = 53 * StoredHour.HourUs,
            Code = EventCode.Posture,
            Value = (int)Posture.Walking,
        }.Write(walking, 0);
        new BeatRecord { TimeUs = 80 * StoredHour.HourUs }.Write(beat, 0);
        int seq = device.NextSeq;
        new RecordStore(database).Add(
            device,
            new LogBatch(new SeqRange(seq, seq + 2), [new(seq, 1, walking), new(seq + 1, 1, beat)], [])
        );

        var later = new TimeRange(StartS + (54 * 3600), StartS + (79 * 3600));
        Assert.Equal(
            [(int)Posture.Walking],
            History().Events.States(EventCode.Posture, later).Select(state => state.Value)
        );
    }

    [Fact]
    public void Cutting_into_a_long_nap_does_not_settle_the_night_that_is_still_to_come()
    {
        Days.Store(Db, Start, hours: 10, _ => 120, sleepH: [5, 8]);

        Command.Succeed("delete", "--from", "2026-01-10T13:30", "--to", "2026-01-10T15:30", "--yes", "--db", Db);

        using Database database = Database.Open(Db, create: false);
        Assert.Empty(new NightTable(database, wearerId: 1).All());
    }

    private static string[] EachMinute(Database database)
    {
        var history = new History(database, new Wearers(database).Get(1));
        var all = new TimeRange(StartS, StartS + (Hours * 3600));
        List<Night> nights = Night.In(history, all, history.Zone(StartS));
        List<(TimeRange Span, int Value)> postures = history.Events.States(EventCode.Posture, all);
        List<(TimeRange Span, int Value)> sleeps = history.Events.States(EventCode.Sleep, all);
        string At(double timeS) =>
            $"{nights.Find(night => night.Sleep.Any(span => span.Holds(timeS)))?.Morning} "
            + $"{postures.Find(state => state.Span.Holds(timeS)).Value} "
            + $"{sleeps.Find(state => state.Span.Holds(timeS)).Value}";

        return [.. Enumerable.Range(0, Hours * 60).Select(minute => At(StartS + (60 * minute) + 30))];
    }

    private void CheckCuts((int From, int Length)[] cutsMin, bool isCorrected)
    {
        File.Copy(Whole, Db, overwrite: true);
        if (isCorrected)
        {
            Command.Succeed("night", "22:30-7:30", "--morning", "2026-01-11", "--db", Db);
        }

        using Database database = Database.Open(Db, create: false);
        string[] before = EachMinute(database);
        foreach ((int from, int length) in cutsMin)
        {
            var cut = new TimeRange(StartS + (60 * from), StartS + (60 * (from + length)));
            var history = new History(database, new Wearers(database).Get(1));
            new Eraser(database).Delete(history, cut);

            var inside = new TimeRange(cut.FromS + 1, Math.Min(cut.UntilS, StartS + (Hours * 3600) - 60) - 1);
            Assert.Empty(history.Events.In(EventCode.Sleep, inside));
        }

        string[] after = EachMinute(database);
        bool IsOutside(int minute) => !cutsMin.Any(cut => minute >= cut.From && minute < cut.From + cut.Length);
        Assert.DoesNotContain(Enumerable.Range(0, before.Length).Where(IsOutside), minute =>
            before[minute] != after[minute]
        );
    }

    private double DipPercent()
    {
        string json = Command
            .Succeed("report", "--json", "--from", "2026-01-10T10:00", "--to", "2026-01-11T10:00", "--db", Db)
            .Out;
        return JsonDocument
            .Parse(json)
            .RootElement.GetProperty("figures")
            .GetProperty("dip_percent")
            .GetProperty("sbp")
            .GetDouble();
    }
}
