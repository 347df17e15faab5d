using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Reporting.Export;

/// <summary>Which beats to export. What is null does not narrow the choice.</summary>
internal sealed record BeatChoice(
    string? Device = null,
    string? Wearer = null,
    Func<History, ZonedRange>? Range = null
);

/// <summary>Writes a store's beats, one device after another.</summary>
internal static class StoreExport
{
    private const int BeatsBetweenProgress = 4096;

    /// <returns>How many beats were written.</returns>
    public static long WriteCsv(
        Database database,
        TextWriter writer,
        BeatChoice choice,
        Action<double>? progress = null,
        StoreReestimator? reestimator = null
    )
    {
        var records = new RecordStore(database);
        Dictionary<long, Wearer> wearers = new Wearers(database).All().ToDictionary(wearer => wearer.Id);
        List<StoredDevice> devices = new Devices(database).All();
        RequireName("device", choice.Device, devices.Select(device => device.Name));
        RequireName("wearer", choice.Wearer, wearers.Values.Select(wearer => wearer.Name));
        devices.RemoveAll(device => !Matches(choice.Device, device.Name));
        WearerRange[]? ranges = choice.Range is null ? null : RangesOf(wearers.Values, database, choice.Range);

        var csv = new BeatCsv(writer);
        writer.Write(BeatCsv.StoredColumns + (reestimator is null ? "" : BeatCsv.OriginalColumns) + "\n");
        double expected = ranges is null ? devices.Sum(records.CountBeats) : ranges.Sum(range => range.CountBeats());
        long written = 0;
        foreach (StoredDevice device in devices)
        {
            TimeLine timeLine = new Clocks(database).TimeLine(device);
            IEnumerable<StoredBeat> beats = ranges is null
                ? records.Beats(device)
                : ranges.SelectMany(range => range.Beats(device));
            foreach (StoredBeat beat in beats)
            {
                string wearer = wearers[beat.WearerId].Name;
                if (!Matches(choice.Wearer, wearer))
                {
                    continue;
                }

                csv.Write(beat, device, wearer, timeLine, reestimator);
                written++;
                if (written % BeatsBetweenProgress == 0)
                {
                    progress?.Invoke(written / expected);
                }
            }
        }

        return written;
    }

    /// <summary>
    /// Writes the rows of a range just stored, with no header. They all belong to the device's present wearer.
    /// </summary>
    public static void WriteRows(Database database, TextWriter writer, StoredDevice device, SeqRange range)
    {
        var csv = new BeatCsv(writer);
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        IEnumerable<StoredBeat> fromFirst = new RecordStore(database).Beats(device, range.From);
        foreach (StoredBeat beat in fromFirst.TakeWhile(stored => stored.Beat.Seq < range.Until))
        {
            csv.Write(beat, device, device.Wearer, timeLine);
        }
    }

    private static WearerRange[] RangesOf(
        IEnumerable<Wearer> wearers,
        Database database,
        Func<History, ZonedRange> rangeOf
    ) =>
        wearers
            .Select(wearer => new History(database, wearer))
            .Select(history => new WearerRange(history, rangeOf(history).Range))
            .ToArray();

    private static bool Matches(string? wanted, string name) => wanted is null || wanted == name;

    private static void RequireName(string kind, string? wanted, IEnumerable<string> names)
    {
        if (wanted is not null && !names.Contains(wanted))
        {
            throw new ExplainedException(
                $"The store has no {kind} '{wanted}'. It has: {string.Join(", ", names.DefaultIfEmpty("none"))}."
            );
        }
    }

    /// <summary>The chosen days of one wearer. The same dates are other times in another wearer's zone.</summary>
    private sealed record WearerRange(History History, TimeRange Range)
    {
        public int CountBeats() => History.Minutes(Range).Sum(minute => minute.Sums.Beats);

        public IEnumerable<StoredBeat> Beats(StoredDevice device) =>
            History
                .PeriodsIn(Range)
                .Where(period => period.Device.Id == device.Id)
                .SelectMany(period => History.StoredBeats(period, Range));
    }
}
