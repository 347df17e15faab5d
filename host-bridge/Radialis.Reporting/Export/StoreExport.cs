using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Reporting.Export;

/// <summary>Which beats to export. Null is all.</summary>
internal sealed record BeatChoice(
    string? Device = null,
    string? Wearer = null,
    Func<History, ZonedRange>? Range = null
);

/// <summary>Writes a store's beats, one device after another.</summary>
internal static class StoreExport
{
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
        Require("device", choice.Device, devices.Select(device => device.Name));
        Require("wearer", choice.Wearer, wearers.Values.Select(wearer => wearer.Name));
        devices.RemoveAll(device => !Matches(choice.Device, device.Name));
        (History History, TimeRange Range)[]? ranges = choice.Range is null
            ? null
            :
            [
                .. wearers
                    .Values.Select(wearer => new History(database, wearer))
                    .Select(history => (history, choice.Range(history).Range)),
            ];

        var csv = new BeatCsv(writer);
        writer.Write(BeatCsv.StoredColumns + (reestimator is null ? "" : BeatCsv.OriginalColumns) + "\n");
        double total = ranges?.Sum(one => one.History.Minutes(one.Range).Sum(minute => minute.Sums.Beats))
            ?? devices.Sum(records.CountBeats);
        long written = 0;
        foreach (StoredDevice device in devices)
        {
            TimeLine timeLine = new Clocks(database).TimeLine(device);
            IEnumerable<StoredBeat> beats = ranges?.SelectMany(one =>
                one.History.In(one.Range)
                    .Where(wearing => wearing.Device.Id == device.Id)
                    .SelectMany(wearing => one.History.Stored(wearing, one.Range))
            )
                ?? records.Beats(device);
            foreach (StoredBeat beat in beats.Where(beat => Matches(choice.Wearer, wearers[beat.WearerId].Name)))
            {
                csv.Write(beat, device, wearers[beat.WearerId].Name, timeLine, reestimator);
                if (++written % 4096 == 0)
                {
                    progress?.Invoke(written / total);
                }
            }
        }

        return written;
    }

    /// <summary>Writes the rows of a range just stored, with no header. They are all the device's present wearer's.</summary>
    public static void WriteRows(Database database, TextWriter writer, StoredDevice device, SeqRange range)
    {
        var csv = new BeatCsv(writer);
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        foreach (
            StoredBeat beat in new RecordStore(database)
                .Beats(device, range.From)
                .TakeWhile(stored => stored.Beat.Seq < range.Until)
        )
        {
            csv.Write(beat, device, device.Wearer, timeLine);
        }
    }

    private static bool Matches(string? wanted, string name) => wanted is null || wanted == name;

    private static void Require(string what, string? wanted, IEnumerable<string> names)
    {
        if (wanted is not null && !names.Contains(wanted))
        {
            throw new ExplainedException(
                $"The store has no {what} '{wanted}'. It has: {string.Join(", ", names.DefaultIfEmpty("none"))}."
            );
        }
    }
}
