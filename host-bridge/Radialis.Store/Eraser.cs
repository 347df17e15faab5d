using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Store;

/// <summary>Deletes from the store for good. Devices keep their next number, so nothing that was deleted is pulled again.</summary>
internal sealed class Eraser(Database database)
{
    private static readonly string[] DiaryTables = ["cuff_readings", "notes", "stand_tests"];
    private static readonly string[] LoggedTables = ["beats", "other_records", "events", "hours"];

    /// <summary>Deletes a wearer's beats, events and diary in a range. The minutes at its ends go whole if their middles are inside.</summary>
    /// <returns>How many beats went.</returns>
    public long Delete(History history, TimeRange range) =>
        Erase(() =>
        {
            long beats = history.In(range).Sum(wearing => Delete(history.Wearer.Id, wearing, range));
            Array.ForEach(DiaryTables, table =>
                database.Execute(
                    $"DELETE FROM {table} WHERE wearer_id = $1 AND utc_ms >= $2 AND utc_ms < $3",
                    history.Wearer.Id,
                    range.FromS * 1000,
                    range.UntilS * 1000
                )
            );
            database.Execute(
                "DELETE FROM nights WHERE wearer_id = $1 AND until_utc_ms > $2 AND until_utc_ms <= $3",
                history.Wearer.Id,
                range.FromS * 1000,
                range.UntilS * 1000
            );
            return beats;
        });

    /// <summary>Deletes a wearer with all that is theirs. A device they were wearing passes to a new wearer with its own name.</summary>
    /// <returns>How many beats went.</returns>
    public long Delete(Wearer wearer) =>
        Erase(() =>
        {
            long beats = DeleteAllOf(wearer.Id);
            database.Execute("PRAGMA defer_foreign_keys = ON; DELETE FROM wearers WHERE id = $1", wearer.Id);
            foreach (
                (long id, string name) in database
                    .Query(
                        "SELECT id, name FROM devices WHERE wearer_id = $1",
                        row => (row.GetInt64(0), row.GetString(1)),
                        wearer.Id
                    )
                    .ToList()
            )
            {
                database.Execute(
                    "DELETE FROM zones WHERE device_id = $1 AND NOT EXISTS (SELECT 1 FROM hours WHERE device_id = $1)",
                    id
                );
                if (database.Number("SELECT source != 'replay' FROM devices WHERE id = $1", id) == 0)
                {
                    DeleteDevice(id);
                    continue;
                }

                // The device's calibration is the deleted wearer's, and this mark has the next sync withdraw it.
                new Wearers(database).Insert(name);
                database.Execute(
                    "UPDATE devices SET wearer_id = (SELECT id FROM wearers WHERE name = $2), calibration = 'withdrawn' WHERE id = $1",
                    id,
                    name
                );
            }

            return beats;
        });

    /// <summary>Removes a device with all it logged, and its wearer if they have nothing else.</summary>
    public void Remove(StoredDevice device) =>
        database.Transact(() =>
        {
            DeleteDevice(device.Id);
            if (
                database.Number(
                    "SELECT EXISTS (SELECT 1 FROM devices WHERE wearer_id = $1) OR EXISTS (SELECT 1 FROM hours WHERE wearer_id = $1)",
                    device.WearerId
                ) == 0
            )
            {
                DeleteAllOf(device.WearerId);
                database.Execute("DELETE FROM wearers WHERE id = $1", device.WearerId);
            }
        });

    private void DeleteDevice(long id)
    {
        Array.ForEach([.. LoggedTables, "missing", "clock_anchors", "zones", "alerts", "cuff_readings"], table =>
            database.Execute($"DELETE FROM {table} WHERE device_id = $1", id)
        );
        database.Execute("DELETE FROM devices WHERE id = $1", id);
    }

    private long DeleteAllOf(long wearerId)
    {
        database.Execute(
            "DELETE FROM alerts WHERE EXISTS (SELECT 1 FROM beats b WHERE b.device_id = alerts.device_id AND b.seq = alerts.seq AND b.wearer_id = $1)",
            wearerId
        );
        long beats = database.Execute("DELETE FROM beats WHERE wearer_id = $1", wearerId);
        Array.ForEach([.. LoggedTables[1..], .. DiaryTables, "nights"], table =>
            database.Execute($"DELETE FROM {table} WHERE wearer_id = $1", wearerId)
        );
        return beats;
    }

    private long Delete(long wearerId, WearPeriod wearing, TimeRange range)
    {
        static long Nearest(long timeUs) =>
            (timeUs + (HourSums.MinuteUs / 2) - 1) / HourSums.MinuteUs * HourSums.MinuteUs;
        (long fromUs, long untilUs) = wearing.Within(range);
        (fromUs, untilUs) = (Nearest(fromUs), Nearest(untilUs));
        var records = new RecordStore(database);
        object[] seqs =
        [
            wearerId,
            wearing.Device.Id,
            records.FirstSeqAt(wearing.Device, wearing.Boot, fromUs),
            records.FirstSeqAt(wearing.Device, wearing.Boot, untilUs),
        ];
        object[] times = [wearerId, wearing.Device.Id, wearing.Boot, fromUs, untilUs];
        const string Timed =
            "FROM events WHERE wearer_id = $1 AND device_id = $2 AND boot = $3 AND time_us >= $4 AND time_us < $5";
        database.Execute(
            $"DELETE FROM other_records WHERE device_id = $2 AND seq IN (SELECT seq {Timed}); DELETE {Timed}",
            times
        );
        database.Execute(
            "DELETE FROM other_records WHERE wearer_id = $1 AND device_id = $2 AND seq >= $3 AND seq < $4; DELETE FROM alerts WHERE device_id = $2 AND seq >= $3 AND seq < $4",
            seqs
        );
        foreach (
            (long row, long hour) in wearing.Hours.Where(one =>
                (one.Hour + 1) * HourSums.HourUs > fromUs && one.Hour * HourSums.HourUs < untilUs
            )
        )
        {
            byte[] bytes = database
                .Query("SELECT minutes FROM hours WHERE id = $1", found => (byte[])found.GetValue(0), row)
                .First();
            int Minute(long timeUs) => (int)Math.Clamp((timeUs / HourSums.MinuteUs) - (60 * hour), 0, 60);
            HourSums.Of(bytes)[Minute(fromUs)..Minute(untilUs)].Clear();
            database.Execute(
                bytes.AsSpan().ContainsAnyExcept((byte)0)
                    ? "UPDATE hours SET minutes = $2 WHERE id = $1"
                    : "DELETE FROM hours WHERE id = $1",
                row,
                bytes
            );
        }

        return database.Execute(
            "DELETE FROM beats WHERE wearer_id = $1 AND device_id = $2 AND seq >= $3 AND seq < $4",
            seqs
        );
    }

    // Freed pages are overwritten, and the write-ahead log emptied, so that the file itself no longer holds the data.
    private long Erase(Func<long> work)
    {
        long beats = 0;
        database.Execute("PRAGMA secure_delete = ON");
        database.Transact(() => beats = work());
        database.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
        return beats;
    }
}
