using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Store.Files;
using Radialis.Store.Ownership;
using static Radialis.Benchmarks.Lives.StoreChecks;

namespace Radialis.Benchmarks.Lives;

/// <summary>What may happen to a device and its two laptops.</summary>
internal enum Step
{
    Wear,
    Sync,
    SyncByName,
    SyncKilled,
    SyncWithWrongClock,
    BothSyncInTurns,
    Restart,
    CutPower,
    Calibrate,
    RemoveReading,
    DeleteMinutes,
    DeleteWearer,
    BackUp,
    Restore,
    HandOver,
    HandOverLate,
    HandOverBySync,
}

/// <summary>
/// One random life of a device: the real firmware, bridge and store, held to the truth after each step.
/// </summary>
internal sealed class Life
{
    // Cuts are made at the nearest whole minute of the device's time.
    private const double RoundingS = 31;

    // Wearing and syncing are what mostly happens.
    private static readonly Step[] Choices =
    [
        .. Enum.GetValues<Step>(),
        Step.Wear,
        Step.Sync,
        Step.Sync,
        Step.Calibrate,
    ];

    private readonly SeededRandom _random;
    private readonly World _world;
    private readonly Syncing _syncing;
    private readonly Laptop[] _laptops;
    private readonly List<string> _people = ["Ada", "Bo", "Cy"];
    private int _newPeople;
    private int _wrongClocks;
    private int _readings;

    public Life(string folder, int seed)
    {
        _random = new SeededRandom(seed);
        _world = new World(seed);
        _syncing = new Syncing(_world, NewPerson);
        _laptops = [new Laptop(Path.Combine(folder, "first.db")), new Laptop(Path.Combine(folder, "second.db"))];
        _world.Wear(seconds: 10);
    }

    /// <summary>The steps that were carried out, each with its laptop.</summary>
    public List<(Step Step, int Laptop)> Story { get; } = [];

    public long BeatsChecked { get; private set; }

    public void TakeStep()
    {
        int place = _random.Next() < 0.7 ? 0 : 1;
        Step step = Pick(Choices);
        Story.Add((step, place));
        if (!TryTake(step, _laptops[place]))
        {
            Story.RemoveAt(Story.Count - 1);
            return;
        }

        Check(_laptops[place]);
    }

    /// <summary>However it went, right clocks must put the present boot right, with all its beats stored.</summary>
    public void End()
    {
        const int MostSyncs = 12;
        foreach (Laptop laptop in _laptops)
        {
            bool isRight = false;
            for (int syncs = 0; syncs < MostSyncs && !isRight; syncs++)
            {
                _syncing.Run(laptop, new SyncOptions());
                using Database database = Database.Open(laptop.StorePath, create: false);
                TimeLine timeLine = new Clocks(database).TimeLine(new Devices(database).All()[0]);
                isRight = Math.Abs(timeLine.UtcS(_world.Boot, _world.Device.NowUs()) - _world.NowS ?? 1) < 1;
            }

            Require(isRight, "Right clocks did not put the time right.");
            Check(laptop);
        }
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[(int)(_random.Next() * choices.Count)];

    private string NewPerson()
    {
        _newPeople++;
        _people.Add($"Person {_newPeople}");
        return _people[^1];
    }

    private string SomeoneElse() =>
        _people.FindAll(person => person != _world.Wearer) is { Count: > 0 } others ? Pick(others) : NewPerson();

    // Each wrong clock is wrong in its own way, from half an hour to weeks, and either way.
    private TimeSpan NewClockError()
    {
        _wrongClocks++;
        double hours = (_wrongClocks * 0.5) + Pick([0, 24, 24 * 30]);
        return TimeSpan.FromHours(Pick([-1, 1]) * hours);
    }

    private void Check(Laptop laptop)
    {
        if (File.Exists(laptop.StorePath))
        {
            _world.ReadLog();
            using Database database = Database.Open(laptop.StorePath, create: false);
            BeatsChecked += new StoreChecks(_world, database, laptop.Expected).Run();
        }
    }

    /// <returns>False when the step makes no sense at this point.</returns>
    private bool TryTake(Step step, Laptop laptop)
    {
        // The first sync after its wearer was deleted passes the device on, which the other steps do not expect.
        bool wearerIsDeleted = laptop.Expected.DeletedPeople.Contains(_world.Wearer);
        bool mayHandOver = !wearerIsDeleted && _world.RoomForHandovers > 2;
        switch (step)
        {
            case Step.Wear:
                _world.Wear(_random.Between(5, 90));
                return true;
            case Step.Restart:
                _world.Restart();
                return true;
            case Step.CutPower:
                _world.CutPower(offS: Pick([1, 600, 7200]));
                return true;
            case Step.Sync:
                _syncing.Run(laptop, new SyncOptions());
                return true;
            case Step.SyncByName when !wearerIsDeleted:
                _syncing.Run(laptop, new SyncOptions(Wearer: _world.Wearer));
                return true;
            case Step.SyncKilled when !wearerIsDeleted:
                _syncing.Run(laptop, new SyncOptions(KilledAfterPackets: (int)_random.Between(0, 30)));
                return true;
            case Step.SyncWithWrongClock:
                _syncing.Run(laptop, new SyncOptions(ClockError: NewClockError()));
                return true;
            case Step.BothSyncInTurns:
                SyncInTurns();
                return true;
            case Step.Calibrate when !wearerIsDeleted:
                Calibrate(laptop);
                return true;
            case Step.HandOver or Step.HandOverLate when mayHandOver:
                HandOver(laptop, isLate: step == Step.HandOverLate);
                return true;
            case Step.HandOverBySync when mayHandOver:
                HandOverBySync(laptop);
                return true;
            case Step.Restore when laptop.Backups.Count > 0:
                RestoreBackup(laptop);
                return true;
            case Step.RemoveReading or Step.DeleteMinutes or Step.DeleteWearer or Step.BackUp:
                return laptop.Expected.PulledSeq > 0 && TryChangeStore(step, laptop);
            default:
                return false;
        }
    }

    // Each round may settle a wrong clock, and so which reading is the later. After that, nothing may change.
    private void SyncInTurns()
    {
        const int MostSyncs = 16;
        const int SteadySyncs = 4;
        List<int> checksums = [];
        while (checksums.Count < SteadySyncs || checksums.TakeLast(SteadySyncs).Distinct().Count() > 1)
        {
            Require(checksums.Count < MostSyncs, "The laptops take turns to overwrite the calibration.");
            _syncing.Run(_laptops[checksums.Count % 2], new SyncOptions());
            checksums.Add(_world.CalibrationChecksum);
        }
    }

    private void Calibrate(Laptop laptop)
    {
        void AddReading(Database database, LogSync sync, DeviceClient client)
        {
            // No two are alike, so that a calibration shows whose it is.
            _readings++;
            double sbp = 110 + (_readings * 7 % 41);
            sync.AddJustTaken(new CuffReading(TimeS: 0, sbp, Dbp: 70 + (_readings % 11)), client.Time.GetUtcNow());
            client.Listen(TimeSpan.FromSeconds(4));
        }

        _world.Wear(seconds: 40);
        _syncing.Run(laptop, new SyncOptions(ClockError: _random.Next() < 0.2 ? NewClockError() : default), AddReading);
    }

    private void HandOver(Laptop laptop, bool isLate)
    {
        void Give(Database database, LogSync sync, DeviceClient client)
        {
            StoredDevice device = new Devices(database).All()[0];
            int lastTurnSeq = new Handovers(database).Turns(device)[^1].Seqs.From;
            int fromSeq = isLate
                ? Math.Max(device.NextSeq - (int)_random.Between(1, 100), lastTurnSeq + 1)
                : device.NextSeq;
            string person = SomeoneElse();
            new ChangeOfHands(database, device).HandOver(person, fromSeq, takesLogged: isLate);
            _world.GiveTo(person, fromSeq);
        }

        _syncing.Run(laptop, new SyncOptions(), Give);
    }

    /// <summary>The last wearer syncs under their name, and the next one wears it for a while before they do.</summary>
    private void HandOverBySync(Laptop laptop)
    {
        Laptop nextLaptop = Pick(_laptops);
        if (nextLaptop.Expected.DeletedPeople.Contains(_world.Wearer))
        {
            nextLaptop = laptop;
        }

        // A store that has only an unnamed wearer would rightly take the new name for theirs.
        _syncing.Run(nextLaptop, new SyncOptions(Wearer: _world.Wearer));
        _syncing.Run(laptop, new SyncOptions());
        string person = SomeoneElse();
        _world.GiveTo(person, laptop.Expected.PulledSeq);
        _world.Wear(seconds: 20);
        _syncing.Run(nextLaptop, new SyncOptions(Wearer: person));
        Check(nextLaptop);
    }

    private void RestoreBackup(Laptop laptop)
    {
        (string path, Expected expected) = Pick(laptop.Backups);
        using var restore = new Restore(path, laptop.StorePath);
        restore.Commit(_world.Device.Clock.GetUtcNow());
        laptop.Expected = expected;
        laptop.IsJustRestored = true;
        _syncing.ForgetSender(laptop);
    }

    private bool TryChangeStore(Step step, Laptop laptop)
    {
        using Database database = Database.Open(laptop.StorePath, create: false);
        Wearer wearer = Pick(new Wearers(database).All());
        switch (step)
        {
            case Step.BackUp:
                string path = $"{laptop.StorePath}.{laptop.Backups.Count}.backup";
                Backup.Write(database, path);
                laptop.Backups.Add((path, laptop.Expected));
                return true;
            case Step.RemoveReading:
                var readings = new CuffReadings(database);
                return readings.Of(wearer.Id) is { Count: > 0 } stored && readings.Remove(wearer.Id, Pick(stored).Id);
            default:
                return TryDelete(laptop, database, wearer, wholeWearer: step == Step.DeleteWearer);
        }
    }

    private bool TryDelete(Laptop laptop, Database database, Wearer wearer, bool wholeWearer)
    {
        StoredDevice device = new Devices(database).All()[0];
        var records = new RecordStore(database);
        List<StoredBeat> theirs = [.. records.Beats(device).Where(beat => beat.WearerId == wearer.Id)];
        if (theirs.Count == 0 || laptop.Expected.Owners is not [Owners owners])
        {
            return false;
        }

        Expected expected = laptop.Expected;
        if (wholeWearer)
        {
            string person = owners.At(theirs[0].Beat.Seq);
            new Eraser(database).Delete(wearer);
            _people.Remove(person);
            laptop.Expected = expected with
            {
                DeletedPeople = expected.DeletedPeople.Add(person),
                DeletedSeqs = expected.DeletedSeqs.Union(theirs.Select(beat => beat.Beat.Seq)),
            };
            return true;
        }

        TimeLine timeLine = new Clocks(database).TimeLine(device);
        double? TimeS(StoredBeat beat) => timeLine.UtcS(beat.Beat.Boot, beat.TimeUs);
        if (TimeS(Pick(theirs)) is not { } fromS)
        {
            return false;
        }

        double untilS = fromS + _random.Between(60, 150);
        new Eraser(database).Delete(new History(database, wearer), new TimeRange(fromS, untilS));
        HashSet<int> left = [.. records.Beats(device).Select(beat => beat.Beat.Seq)];
        ILookup<bool, StoredBeat> isLeft = theirs.ToLookup(beat => left.Contains(beat.Beat.Seq));
        bool IsWithin(StoredBeat beat, double marginS) =>
            TimeS(beat) >= fromS - marginS && TimeS(beat) < untilS + marginS;

        Require(isLeft[false].All(beat => IsWithin(beat, RoundingS)), "A beat outside the cut was deleted.");
        Require(!isLeft[true].Any(beat => IsWithin(beat, -RoundingS)), "A beat inside the cut was kept.");
        laptop.Expected = expected with
        {
            DeletedSeqs = expected.DeletedSeqs.Union(isLeft[false].Select(beat => beat.Beat.Seq)),
        };
        return true;
    }
}
