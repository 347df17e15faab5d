using Radialis.Analysis;
using Radialis.Bridge.Link;
using Radialis.Bridge.Store;
using Radialis.Recordings;

namespace Radialis.Bridge.Export;

/// <summary>Gives a stored beat the pressures it would have under the wearer's present readings.</summary>
internal interface IReestimator
{
    /// <summary>Beats come in the order they were logged, timed in seconds since 1970 if that is known.</summary>
    Beat Estimate(StoredDevice device, StoredBeat stored, double? utcS);
}

/// <summary>Writes a store's beats, one device after another.</summary>
internal static class StoreExport
{
    /// <returns>How many beats were written.</returns>
    public static long WriteCsv(Database database, TextWriter writer, string? onlyDevice, string? onlyWearer, Action<double>? progress = null, IReestimator? reestimator = null)
    {
        var records = new RecordStore(database);
        Dictionary<long, string> wearers = new Wearers(database).All().ToDictionary(wearer => wearer.Id, wearer => wearer.Name);
        List<StoredDevice> devices = new Devices(database).All();
        Require("device", onlyDevice, devices.Select(device => device.Name));
        Require("wearer", onlyWearer, wearers.Values);
        devices.RemoveAll(device => !Matches(onlyDevice, device.Name));

        var csv = new BeatCsv(writer);
        writer.Write(BeatCsv.StoredColumns + (reestimator is null ? "" : BeatCsv.OriginalColumns) + "\n");
        double total = devices.Sum(records.CountBeats);
        long written = 0;
        foreach (StoredDevice device in devices)
        {
            TimeLine timeLine = new Clocks(database).TimeLine(device);
            foreach (StoredBeat beat in records.Beats(device).Where(beat => Matches(onlyWearer, wearers[beat.WearerId])))
            {
                csv.Write(beat, device, wearers[beat.WearerId], timeLine, reestimator);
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
