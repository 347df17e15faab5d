using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store.Calibration;
using Radialis.Store.Days;
using Radialis.Store.Ownership;
using Radialis.Store.Strips;
using Radialis.Store.Time;

namespace Radialis.Store;

/// <summary>
/// Deletes from the store for good. Devices keep their next number, so nothing that was deleted is pulled again.
/// </summary>
internal sealed class Eraser(Database database)
{
    // The tables whose rows have a wearer and a utc_ms.
    private static readonly string[] DiaryTables = ["cuff_readings", "notes", "stand_tests"];

    /// <summary>The tables of a wearer's own rows, apart from beats, which are counted as they go.</summary>
    public static readonly string[] WearerTables = ["other_records", "events", "hours", .. DiaryTables, "nights"];

    // The tables with a device_id.
    private static readonly string[] DeviceTables =
    [
        "beats",
        "other_records",
        "events",
        "hours",
        "missing",
        "clock_anchors",
        "zones",
        "alerts",
        "cuff_readings",
        "stand_tests",
        "boots",
        "handovers",
    ];

    /// <summary>
    /// Deletes a wearer's beats, events and diary in a range. The minutes at its ends go whole if their middles are
    /// inside.
    /// </summary>
    /// <returns>How many beats went.</returns>
    public long Delete(History history, TimeRange range) =>
        Erase(() =>
        {
            var nights = new NightsAroundCut(database, history, range);
            new EcgStrips(database, history).Delete(range);
            long beats = 0;
            foreach (WearPeriod period in history.WearPeriods)
            {
                beats += DeleteLogged(period, WholeMinutesOf(period, range));
            }

            DeleteDiary(history.Wearer.Id, range);
            nights.Keep();
            return beats;
        });

    /// <summary>
    /// Deletes a wearer with all that is theirs. A device they were wearing passes to a new, unnamed wearer, but what
    /// it logs until its next sync is nobody's.
    /// </summary>
    /// <returns>How many beats went.</returns>
    public long Delete(Wearer wearer) =>
        Erase(() =>
        {
            List<StoredDevice> worn = new Devices(database).All().FindAll(device => device.WearerId == wearer.Id);
            foreach (StoredDevice device in worn)
            {
                new Handovers(database).NoteFirstWearer(device);
            }

            // Their devices refer to a wearer who is gone until they have been released.
            database.Execute("PRAGMA defer_foreign_keys = ON");
            long beats = DeleteWearer(wearer.Id);
            foreach (StoredDevice device in worn)
            {
                Release(device);
            }

            return beats;
        });

    /// <summary>Removes a device with all it logged, and its wearer if they have nothing else.</summary>
    public void Remove(StoredDevice device) =>
        database.Transact(() =>
        {
            DeleteDevice(device.Id);
            if (!HasDevicesOrBeats(device.WearerId))
            {
                DeleteWearer(device.WearerId);
            }
        });

    /// <summary>Deletes a wearer's rows, and sees to no device. For use inside a transaction.</summary>
    /// <returns>How many beats went.</returns>
    public long DeleteWearer(long wearerId)
    {
        const string AlertsSql = """
            DELETE FROM alerts
            WHERE EXISTS (
                SELECT 1
                FROM beats
                WHERE beats.device_id = alerts.device_id AND beats.seq = alerts.seq AND beats.wearer_id = @wearerId)
            """;
        database.Execute(AlertsSql, ("@wearerId", wearerId));

        long beats = DeleteRows("beats", "wearer_id", wearerId);
        foreach (string table in WearerTables)
        {
            DeleteRows(table, "wearer_id", wearerId);
        }

        DeleteRows("wearers", "id", wearerId);
        return beats;
    }

    private static DeviceTimeRange WholeMinutesOf(WearPeriod period, TimeRange range)
    {
        long EdgeUs(double utcS) =>
            NearestMinuteUs(Math.Clamp(period.TimeLine.DeviceTimeUs(period.Boot, utcS), 0, Record.TimeLimitUs));

        return new DeviceTimeRange(EdgeUs(range.FromS), EdgeUs(range.UntilS));
    }

    // The very middle of a minute rounds down.
    private static long NearestMinuteUs(long timeUs) =>
        (timeUs + (StoredHour.MinuteUs / 2) - 1) / StoredHour.MinuteUs * StoredHour.MinuteUs;

    // Freed pages are overwritten, and the write-ahead log emptied, so that the file itself no longer holds the data.
    private long Erase(Func<long> work)
    {
        database.Execute("PRAGMA secure_delete = ON");
        long beats = database.Transact(work);
        database.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
        return beats;
    }

    /// <returns>How many beats went.</returns>
    private long DeleteLogged(WearPeriod period, DeviceTimeRange range)
    {
        if (range.UntilUs <= range.FromUs)
        {
            return 0;
        }

        var records = new RecordStore(database);
        int fromSeq = records.FirstSeqAt(period.Device, period.Boot, range.FromUs);
        int untilSeq = records.FirstSeqAt(period.Device, period.Boot, range.UntilUs);

        long lastBeatUs = new BootTable(database).LastBeatUs(period.Device, period.Boot);
        new EventTable(database).Delete(period.Key, range, lastBeatUs);
        var hours = new HourTable(database);
        foreach (long hour in period.HoursTouching(range))
        {
            hours.ClearMinutes(period.Key, hour, range);
        }

        return DeleteRecords(period.Key, new SeqRange(fromSeq, untilSeq));
    }

    /// <returns>How many beats went.</returns>
    private long DeleteRecords(BootKey boot, SeqRange seqs)
    {
        // The records of events and of strips go by their own times, and not by the beats around them.
        const string OthersSql = $"""
            DELETE FROM other_records
            WHERE {BootKey.Condition} AND seq >= @fromSeq AND seq < @untilSeq AND kind <> @stripKind
                AND seq NOT IN (SELECT seq FROM events WHERE {BootKey.Condition});

            DELETE FROM alerts
            WHERE device_id = @deviceId AND seq >= @fromSeq AND seq < @untilSeq AND EXISTS (
                SELECT 1 FROM beats WHERE device_id = @deviceId AND seq = alerts.seq AND wearer_id = @wearerId)
            """;
        const string BeatsSql = """
            DELETE FROM beats
            WHERE wearer_id = @wearerId AND device_id = @deviceId AND seq >= @fromSeq AND seq < @untilSeq
            """;
        (string, object?)[] parameters = boot.Parameters(
            ("@fromSeq", seqs.From),
            ("@untilSeq", seqs.Until),
            ("@stripKind", (int)RecordKind.EcgStrip)
        );
        database.Execute(OthersSql, parameters);
        return database.Execute(BeatsSql, parameters);
    }

    private void DeleteDiary(long wearerId, TimeRange range)
    {
        (string, object?)[] parameters =
        [
            ("@wearerId", wearerId),
            ("@fromUtcMs", range.FromS * 1000),
            ("@untilUtcMs", range.UntilS * 1000),
        ];
        foreach (string table in DiaryTables)
        {
            string sql = $"""
                DELETE FROM {table}
                WHERE wearer_id = @wearerId AND utc_ms >= @fromUtcMs AND utc_ms < @untilUtcMs
                """;
            database.Execute(sql, parameters);
        }
    }

    private void DeleteDevice(long deviceId)
    {
        foreach (string table in DeviceTables)
        {
            DeleteRows(table, "device_id", deviceId);
        }

        DeleteRows("devices", "id", deviceId);
    }

    /// <summary>
    /// Deals with a device whose wearer has been deleted. A replay's goes too, since nobody else can wear it.
    /// </summary>
    private void Release(StoredDevice device)
    {
        // Its zones stay only while it has an earlier wearer's beats to date.
        const string ZonesSql = """
            DELETE FROM zones
            WHERE device_id = @deviceId AND NOT EXISTS (SELECT 1 FROM hours WHERE device_id = @deviceId)
            """;
        database.Execute(ZonesSql, ("@deviceId", device.Id));
        if (device.Source == Sources.Replay)
        {
            DeleteDevice(device.Id);
            return;
        }

        new Devices(database).SetWearer(device, new Wearers(database).AddUnnamed(device.Name));
        new SentCalibrations(database).MarkForWithdrawal(device);
    }

    private bool HasDevicesOrBeats(long wearerId)
    {
        const string Sql = """
            SELECT EXISTS (SELECT 1 FROM devices WHERE wearer_id = @wearerId)
                OR EXISTS (SELECT 1 FROM hours WHERE wearer_id = @wearerId) AS has_any
            """;
        return database.QueryFirst(Sql, row => row.Bool("has_any"), ("@wearerId", wearerId));
    }

    private int DeleteRows(string table, string idColumn, long id) =>
        database.Execute($"DELETE FROM {table} WHERE {idColumn} = @id", ("@id", id));
}
