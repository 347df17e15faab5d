using CsCheck;
using Radialis.Analysis.Days;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Tests.Store;

/// <summary>Hindsight on a simulated wearer's log, through the firmware, a sync and the store.</summary>
public class HindsightStoreTests
{
    private const long WearerId = 1;

    [Theory]
    [InlineData("nothing")]
    [InlineData("the arm is raised")]
    [InlineData("the strap loosens")]
    [InlineData("there is only the force sensor")]
    [InlineData("the finger clip comes off")]
    public void With_one_reading_it_gives_what_the_device_gave_from_the_same_sensors_when(string mishap)
    {
        var routine = new Routine(Stance.Sitting) { Loosening = (mishap == "the strap loosens" ? 200 : 1e9, 0.2) };
        if (mishap == "the arm is raised")
        {
            routine.Do(new Act(200, Stance.Sitting, ArmPose.Overhead));
        }

        using var living = new Living(routine);
        living.Device.FrontEnd.Unplugged = mishap == "there is only the force sensor";
        living.Calibrated().Device.RunUntil(200);
        living.Device.FrontEnd.AmbientOverflow = mishap == "the finger clip comes off";
        living.Device.RunUntil(480);
        living.Sync.Pull(living.Device.Client());

        History history = History.Of(living.Database, wearer: null);
        double startS = Utc.Seconds(living.Device.Clock.Start);
        var later = new TimeRange(startS + 240, startS + 420);
        List<Beat> logged = history.LoggedBeats(later).FindAll(beat => beat.Sbp is not null);
        List<Beat> revised = history.Beats(later).FindAll(beat => beat.Sbp is not null);
        IntervalMean minutes = Assert.Single(history.IntervalMeans(later, later.Seconds, later.FromS));

        Assert.InRange(logged.Count, 150, 300);
        Assert.InRange(revised.Count, logged.Count - 3, logged.Count + 3);
        Assert.Equal(logged.Select(beat => beat.Sources).Distinct(), revised.Select(beat => beat.Sources).Distinct());
        foreach (
            Func<Beat, double?> figure in new Func<Beat, double?>[]
            {
                beat => beat.Sbp,
                beat => beat.Dbp,
                beat => beat.SbpSd,
            }
        )
        {
            Assert.Equal(logged.Average(figure)!.Value, revised.Average(figure)!.Value, 2.0);
        }

        Assert.Equal(revised.Average(beat => beat.Sbp)!.Value, minutes.Sbp!.Value, 0.5);
        Assert.Equal(revised.Average(beat => beat.Dbp)!.Value, minutes.Dbp!.Value, 0.5);
    }

    [Fact]
    public void The_order_of_syncing_adding_confirming_and_removing_never_changes_the_figures()
    {
        WornLog log = WornLog.Record(hours: 1.5);
        Gen<Entry> entry = Gen.Select(
            Gen.Int[60, 5300],
            Gen.Frequency((5, Gen.Int[110, 135]), (2, Gen.Int[155, 170]), (1, Gen.Int[60, 260])),
            Gen.Int[0, 5],
            (timeS, sbp, fate) => new Entry(timeS, sbp, IsConfirmed: fate == 0, IsRemoved: fate == 1)
        );
        int withPressure = 0;

        Gen.Select(entry.Array[1, 8], Gen.Int[1, 99_999]).Check(Holds, cases: 40);

        Assert.InRange(withPressure, 30, 40);

        void Holds((Entry[] Entries, int Seed) drawn)
        {
            Entry[] entries = [.. drawn.Entries.DistinctBy(one => one.TimeS)];
            Figures inOrder = log.Live(entries, shuffle: null);
            Figures shuffled = log.Live(entries, new Random(drawn.Seed));

            Assert.Equal(inOrder.States, shuffled.States);
            Assert.Equal(inOrder.Means, shuffled.Means);
            Assert.Equal(inOrder.Beats, shuffled.Beats);
            withPressure += inOrder.Means.Exists(mean => mean.Sbp is not null) ? 1 : 0;
        }
    }

    [Fact]
    public void A_change_of_model_shows_at_once_and_every_model_meets_the_reading()
    {
        using var living = new Living();
        living.Calibrated().Device.RunUntil(600);
        living.Sync.Pull(living.Device.Client());
        var wearers = new Wearers(living.Database);
        CuffReading reading = Assert.Single(new CuffReadings(living.Database).Of(WearerId)).CuffReading;
        var courses = new HashSet<double?>();

        foreach (ModelKind kind in Enum.GetValues<ModelKind>())
        {
            wearers.Save(wearers.Get(WearerId) with { Model = kind });
            History history = History.Of(living.Database, wearer: null);
            List<Beat> during = history.Beats(new TimeRange(reading.TimeS - CuffReading.WindowS, reading.TimeS));

            Assert.Equal(reading.Sbp, during.Average(beat => beat.Sbp)!.Value, 1.0);
            courses.Add(history.Beats(TimeRange.Always).Sum(beat => beat.Sbp));
        }

        Assert.Equal(Enum.GetValues<ModelKind>().Length, courses.Count);
    }

    private sealed record Entry(int TimeS, int Sbp, bool IsConfirmed, bool IsRemoved);

    private sealed record Figures(List<string> States, List<IntervalMean> Means, List<Beat> Beats);

    /// <summary>A log that can be stored again and again, in any pieces.</summary>
    private sealed record WornLog(List<LoggedRecord> Records, DateTimeOffset Start)
    {
        public static WornLog Record(double hours)
        {
            var device = new SimulatedDevice(SimulatedWearer.Living(seed: 4, startHour: 9));
            device.RunUntil(hours * 3600);
            return new WornLog([.. device.ReadLog().Records], device.Clock.Start);
        }

        /// <summary>
        /// Syncs once and then enters the readings; or with a shuffle, does all that in any pieces and order.
        /// </summary>
        public Figures Live(Entry[] entries, Random? shuffle)
        {
            using Database database = Database.InMemory();
            StoredDevice device = new Devices(database).Register(1, "Radialis-0000", Sources.Simulated);
            new Clocks(database).AddAnchor(device, 1, new ClockRecord { UtcMs = Start.ToUnixTimeMilliseconds() });
            int[] cuts =
            [
                0,
                .. Enumerable.Range(0, shuffle is null ? 0 : 12).Select(_ => shuffle!.Next(Records.Count)).Order(),
                Records.Count,
            ];
            List<Queue<Action>> threads =
            [
                new(cuts.Zip(cuts.Skip(1), (from, until) => (Action)(() => Store(database, device, from..until)))),
                .. entries.Select(entry => StepsOf(entry, database)),
            ];

            while (threads.Count > 0)
            {
                threads[shuffle?.Next(threads.Count) ?? 0].Dequeue()();
                threads.RemoveAll(steps => steps.Count == 0);
                new CuffReadingMatcher(database).Resolve(device, pulledUtc: null);
            }

            History history = History.Of(database, wearer: null);
            return new Figures(
                history.Readings.All.ConvertAll(reading => reading.State),
                history.IntervalMeans(TimeRange.Always, Minute.LengthS),
                history.Beats(TimeRange.Always)
            );
        }

        private void Store(Database database, StoredDevice device, Range part)
        {
            var seqs = new SeqRange(part.Start.Value, part.End.Value);
            new RecordStore(database).Add(device, new LogBatch(seqs, Records[part], Missing: []));
        }

        private Queue<Action> StepsOf(Entry entry, Database database)
        {
            var readings = new CuffReadings(database);
            long id = 0;
            var steps = new Queue<Action>();
            steps.Enqueue(() =>
                id = readings.Add(WearerId, Start.AddSeconds(entry.TimeS), entry.Sbp, 0.6 * entry.Sbp)!.Value
            );
            if (entry.IsConfirmed)
            {
                steps.Enqueue(() => readings.Confirm(WearerId, [id]));
            }

            if (entry.IsRemoved)
            {
                steps.Enqueue(() => readings.Remove(WearerId, id));
            }

            return steps;
        }
    }
}
