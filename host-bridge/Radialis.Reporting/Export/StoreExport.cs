using Radialis.Core;
using Radialis.Store;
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

    /// <summary>With the device's own pressures, or in hindsight and with the device's beside them.</summary>
    /// <returns>How many beats were written.</returns>
    public static long WriteCsv(
        Database database,
        TextWriter writer,
        BeatChoice choice,
        Action<double>? progress = null,
        bool inHindsight = false
    )
    {
        var records = new RecordStore(database);
        Dictionary<long, Wearer> wearers = new Wearers(database).All().ToDictionary(wearer => wearer.Id);
        List<StoredDevice> devices = new Devices(database).All();
        RequireName("device", choice.Device, devices.Select(device => device.Name));
        RequireName("wearer", choice.Wearer, wearers.Values.Select(wearer => wearer.Name));
        devices.RemoveAll(device => !Matches(choice.Device, device.Name));
        WearerDays[] chosen =
        [
            .. wearers
                .Values.Where(wearer => Matches(choice.Wearer, wearer.Name))
                .Select(wearer => new History(database, wearer, asLogged: !inHindsight))
                .Select(history => new WearerDays(history, choice.Range?.Invoke(history).Range)),
        ];
        var csv = new BeatCsv(writer);
        writer.Write(BeatCsv.StoredColumns + (inHindsight ? BeatCsv.OriginalColumns : "") + "\n");
        double expected = choice.Range is null
            ? devices.Sum(records.CountBeats)
            : chosen.Sum(days => days.CountBeats());
        long written = 0;
        foreach (StoredDevice device in devices)
        {
            TimeLine timeLine = new Clocks(database).TimeLine(device);
            bool isWholeLog = choice.Range is null && !inHindsight;
            foreach (RevisedBeat beat in isWholeLog ? WholeLog(records, device) : ChosenBeats(chosen, device))
            {
                string wearer = wearers[beat.Logged.WearerId].Name;
                if (!Matches(choice.Wearer, wearer))
                {
                    continue;
                }

                csv.Write(beat.Logged, device, wearer, timeLine, inHindsight ? beat.Shown : null);
                written++;
                if (written % BeatsBetweenProgress == 0)
                {
                    progress?.Invoke(written / expected);
                }
            }
        }

        return written;
    }

    /// <summary>Writes the rows of a range just stored, with no header.</summary>
    public static void WriteRows(Database database, TextWriter writer, StoredDevice device, SeqRange range)
    {
        var csv = new BeatCsv(writer);
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        Dictionary<long, string> names = new Wearers(database).All().ToDictionary(one => one.Id, one => one.Name);
        IEnumerable<StoredBeat> fromFirst = new RecordStore(database).Beats(device, range.From);
        foreach (StoredBeat beat in fromFirst.TakeWhile(stored => stored.Beat.Seq < range.Until))
        {
            csv.Write(beat, device, names[beat.WearerId], timeLine);
        }
    }

    private static IEnumerable<RevisedBeat> WholeLog(RecordStore records, StoredDevice device) =>
        records.Beats(device).Select(stored => new RevisedBeat(stored, stored.Beat));

    /// <summary>In the order of the device's log, a boot at a time.</summary>
    private static IEnumerable<RevisedBeat> ChosenBeats(WearerDays[] chosen, StoredDevice device) =>
        from days in chosen
        from period in days.Periods
        where period.Device.Id == device.Id
        group (Days: days, Period: period) by period.Boot into boot
        orderby boot.Key
        from beat in InLoggedOrder([.. boot.Select(worn => worn.Days.Beats(worn.Period))])
        select beat;

    // Wearers may have taken turns within one boot.
    private static IEnumerable<RevisedBeat> InLoggedOrder(IEnumerable<RevisedBeat>[] byWearer) =>
        byWearer.Length == 1 ? byWearer[0] : byWearer.SelectMany(beats => beats).OrderBy(beat => beat.Logged.Beat.Seq);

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

    /// <summary>
    /// The chosen days of one wearer, or with no range all their beats, dated or not. The same dates are other times in
    /// another wearer's zone.
    /// </summary>
    private sealed record WearerDays(History History, TimeRange? Range)
    {
        public IEnumerable<WearPeriod> Periods => Range is { } range ? History.PeriodsIn(range) : History.AllPeriods;

        public long CountBeats() => History.CountBeats(Range ?? TimeRange.Always);

        public IEnumerable<RevisedBeat> Beats(WearPeriod period) =>
            History.RevisedBeats(period, Range is { } range ? period.Within(range) : DeviceTimeRange.WholeBoot);
    }
}
