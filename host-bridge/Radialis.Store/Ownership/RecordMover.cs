using Radialis.Core;
using Radialis.Store.Calibration;
using Radialis.Store.Strips;

namespace Radialis.Store.Ownership;

/// <param name="Beats">How many changed hands.</param>
/// <param name="Readings">
/// How many cuff readings were joined to those, and stay behind with nothing to describe.
/// </param>
internal readonly record struct Moved(int Beats, int Readings)
{
    public static Moved operator +(Moved first, Moved second) =>
        new(first.Beats + second.Beats, first.Readings + second.Readings);
}

/// <summary>Gives stored records to another wearer, with all that is worked out from them.</summary>
internal sealed class RecordMover(Database database)
{
    private readonly HourBuilder _hours = new(database);

    /// <summary>Moves a range of a device's records. For use inside a transaction.</summary>
    public Moved Move(StoredDevice device, SeqRange seqs, long wearerId)
    {
        const string IsMoved =
            "device_id = @deviceId AND seq >= @fromSeq AND seq < @untilSeq AND wearer_id <> @wearerId";
        const string Sql = $"""
            UPDATE other_records SET wearer_id = @wearerId WHERE {IsMoved};
            UPDATE events SET wearer_id = @wearerId WHERE {IsMoved}
            """;
        (string, object?)[] parameters =
        [
            ("@deviceId", device.Id),
            ("@fromSeq", seqs.From),
            ("@untilSeq", seqs.Until),
            ("@wearerId", wearerId),
        ];
        database.Execute(Sql, parameters);
        new StripOwners(database, device).Reunite(seqs.From);

        List<HourKey> losing = _hours.HoursOfBeats(device, seqs).FindAll(hour => hour.Boot.WearerId != wearerId);
        if (losing.Count == 0)
        {
            return default;
        }

        int beats = database.Execute($"UPDATE beats SET wearer_id = @wearerId WHERE {IsMoved}", parameters);
        IEnumerable<HourKey> gaining = losing.Select(hour =>
            hour with
            {
                Boot = hour.Boot with { WearerId = wearerId },
            }
        );
        foreach (HourKey hour in losing.Union(gaining))
        {
            _hours.Rebuild(device, hour);
        }

        var records = new RecordStore(database);
        StoredBeat first = records.Beats(device, seqs.From).First();
        StoredBeat last = records.Newest(device, seqs.Until) ?? first;
        MoveEdgeEvents(device, first, last, wearerId);
        MoveStandTests(device, first, last, wearerId);
        return new Moved(beats, new ReadingPlaces(database).UnsettleOthers(device, first, last, wearerId));
    }

    /// <summary>Makes one wearer part of another, whose settings hold. The first is gone afterwards.</summary>
    public void Merge(Wearer merged, Wearer kept) =>
        database.Transact(() =>
        {
            (string, object?)[] parameters = [("@merged", merged.Id), ("@kept", kept.Id)];
            string[] tables = ["beats", .. Eraser.WearerTables, "devices", "handovers", "wearer_tags"];
            foreach (string table in tables)
            {
                database.Execute(
                    $"UPDATE OR IGNORE {table} SET wearer_id = @kept WHERE wearer_id = @merged",
                    parameters
                );
            }

            // An hour that both have a part of is still in two rows.
            foreach (IGrouping<BootKey, long> hours in new HourTable(database).HoursByBoot(merged.Id))
            {
                StoredDevice device = new Devices(database).Get(hours.Key.DeviceId);
                foreach (long hour in hours)
                {
                    _hours.Rebuild(device, new HourKey(hours.Key with { WearerId = kept.Id }, hour));
                }
            }

            // What is left of the first is what the second has too.
            new Eraser(database).DeleteWearer(merged.Id);
            if (merged.HasHadReading)
            {
                new Wearers(database).DistrustLoggedPressures(kept.Id);
            }
        });

    /// <summary>A guided test was taken by whoever wore the device, so it goes with the beats.</summary>
    private void MoveStandTests(StoredDevice device, StoredBeat first, StoredBeat last, long wearerId)
    {
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        double? fromS = timeLine.UtcS(first.Beat.Boot, first.TimeUs) ?? timeLine.NextStartUtcS(first.Beat.Boot);
        double? untilS = timeLine.UtcS(last.Beat.Boot, last.TimeUs) ?? timeLine.NextStartUtcS(last.Beat.Boot);
        if (fromS is not null)
        {
            var moved = new TimeRange(fromS.Value, untilS ?? TimeRange.Always.UntilS);
            new StandTests(database, wearerId).TakeOver(device, moved);
        }
    }

    private void MoveEdgeEvents(StoredDevice device, StoredBeat first, StoredBeat last, long wearerId)
    {
        const string Sql = """
            UPDATE OR IGNORE events
            SET wearer_id = @wearerId
            WHERE device_id = @deviceId AND seq = @edgeSeq
                AND (boot, time_us) BETWEEN (@boot, @firstUs) AND (@lastBoot, @lastUs)
            """;
        var boot = new BootKey(wearerId, device.Id, first.Beat.Boot);
        database.Execute(
            Sql,
            boot.Parameters(
                ("@edgeSeq", EventTable.EdgeSeq),
                ("@firstUs", first.TimeUs),
                ("@lastBoot", last.Beat.Boot),
                ("@lastUs", last.TimeUs)
            )
        );
    }
}
