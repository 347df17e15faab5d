using Radialis.Store;
using Radialis.Store.Ownership;

namespace Radialis.Benchmarks.Lives;

internal sealed class BrokenRuleException(string rule, Exception? cause = null) : Exception(rule, cause);

/// <summary>Holds a store to the truth.</summary>
internal sealed class StoreChecks(World world, Database database, Expected expected)
{
    private const double MostTimeErrorS = 0.5;

    public static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new BrokenRuleException(rule);
        }
    }

    /// <returns>How many beats were checked.</returns>
    public int Run()
    {
        if (new Devices(database).All() is not [StoredDevice device])
        {
            Require(expected.PulledSeq == 0, "The device is gone from the store.");
            return 0;
        }

        List<StoredBeat> stored = [.. new RecordStore(database).Beats(device)];
        NoBeatIsLost(stored);
        NoBeatIsSomeoneElses(stored);
        TimesAreInOrderAndRightWhereSynced(stored, new Clocks(database).TimeLine(device));
        return stored.Count;
    }

    private void NoBeatIsLost(List<StoredBeat> stored)
    {
        HashSet<int> seqs = [.. stored.Select(beat => beat.Beat.Seq)];
        bool IsOfDeleted(int seq) => expected.Owners.Exists(owners => expected.DeletedPeople.Contains(owners.At(seq)));

        TrueRecord? lost = world.Beats.Find(beat =>
            beat.Seq < expected.PulledSeq
            && !seqs.Contains(beat.Seq)
            && !expected.DeletedSeqs.Contains(beat.Seq)
            && !IsOfDeleted(beat.Seq)
        );
        Require(lost is null, $"Beat {lost?.Seq} is lost.");
        Require(!expected.DeletedSeqs.Overlaps(seqs), "A deleted beat has come back.");
    }

    private void NoBeatIsSomeoneElses(List<StoredBeat> stored)
    {
        ILookup<long, StoredBeat> byWearer = stored.ToLookup(beat => beat.WearerId);
        foreach (Wearer wearer in new Wearers(database).All())
        {
            StoredBeat[] beats = [.. byWearer[wearer.Id]];
            bool IsOnePersons(Owners owners)
            {
                string[] people = [.. beats.Select(beat => owners.At(beat.Beat.Seq)).Distinct()];
                bool isUnnamed = wearer.Name.StartsWith("Radialis", StringComparison.Ordinal);
                return people is [] || (people is [string person] && (isUnnamed || person == wearer.Name));
            }

            // A store that has missed more handovers than the device remembers cannot know who wore it meanwhile.
            bool isOnePersons = beats is [] || expected.Owners.Exists(IsOnePersons) || world.RoomForHandovers == 0;
            Require(isOnePersons, $"{wearer.Name} has someone else's beats.");
            Require(WearerTotals.Of(database, wearer).Beats == beats.Length, $"{wearer.Name}'s minutes miscount.");
        }
    }

    private void TimesAreInOrderAndRightWhereSynced(List<StoredBeat> stored, TimeLine timeLine)
    {
        Dictionary<int, TrueRecord> truth = world.Beats.ToDictionary(beat => beat.Seq);
        double previousS = 0;
        foreach (StoredBeat beat in stored)
        {
            (int seq, int boot) = (beat.Beat.Seq, beat.Beat.Boot);
            bool hadRightClock = expected.BootsSeenRightly.Contains(boot);
            if (timeLine.UtcS(boot, beat.TimeUs) is not { } utcS)
            {
                continue;
            }

            // A wrong clock cannot be found out in a boot that no right one has seen.
            bool isSynced = timeLine.At(boot, beat.TimeUs).Quality == TimeQuality.Synced;
            double errorS = utcS - truth[seq].UtcS;
            if (isSynced && hadRightClock && Math.Abs(errorS) > MostTimeErrorS)
            {
                throw new BrokenRuleException($"Beat {seq} is marked synced, and is {errorS:F1} s off.");
            }

            if (utcS <= previousS)
            {
                throw new BrokenRuleException($"Time runs backwards at beat {seq}.");
            }

            previousS = utcS;
        }
    }
}
