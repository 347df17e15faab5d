using Radialis.Bridge.Link;
using Radialis.Bridge.Store;
using Radialis.Recordings;

namespace Radialis.Bridge.Export;

/// <summary>Writes a store's beats, one device after another.</summary>
internal static class StoreExport
{
    /// <returns>How many beats were written.</returns>
    public static long WriteCsv(Database database, TextWriter writer, string? onlyDevice, string? onlyWearer, Action<double>? progress = null)
    {
        var directory = new Devices(database);
        var records = new RecordStore(database);
        Dictionary<long, string> wearers = directory.Wearers();
        List<StoredDevice> devices = directory.All();
        Require("device", onlyDevice, devices.Select(device => device.Name));
        Require("wearer", onlyWearer, wearers.Values);
        devices.RemoveAll(device => !Matches(onlyDevice, device.Name));

        var csv = new BeatCsv(writer);
        writer.Write(BeatCsv.StoredColumns + "\n");
        double total = devices.Sum(records.CountBeats);
        long written = 0;
        foreach (StoredDevice device in devices)
        {
            TimeLine timeLine = new Clocks(database).TimeLine(device);
            foreach (StoredBeat beat in records.Beats(device).Where(beat => Matches(onlyWearer, wearers[beat.WearerId])))
            {
                csv.Write(beat, device, wearers[beat.WearerId], timeLine);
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
        foreach (StoredBeat beat in new RecordStore(database).Beats(device, range.From).TakeWhile(stored => stored.Beat.Seq < range.Until))
        {
            csv.Write(beat, device, device.Wearer, timeLine);
        }
    }

    private static bool Matches(string? wanted, string name) => wanted is null || wanted == name;

    private static void Require(string what, string? wanted, IEnumerable<string> names)
    {
        if (wanted is not null && !names.Contains(wanted))
        {
            throw new ExplainedException($"The store has no {what} '{wanted}'. It has: {string.Join(", ", names.DefaultIfEmpty("none"))}.");
        }
    }
}
