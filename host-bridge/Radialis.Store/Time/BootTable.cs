namespace Radialis.Store.Time;

/// <summary>How long each boot is known to have lasted, which the next one cannot have begun before.</summary>
internal sealed class BootTable(Database database)
{
    /// <summary>Each boot's last beat, in device time.</summary>
    public Dictionary<int, long> LastBeatsUs(StoredDevice device)
    {
        const string Sql = """
            SELECT boot, last_beat_us
            FROM boots
            WHERE device_id = @deviceId
            """;
        return database
            .Query(Sql, row => (row.Int("boot"), row.Long("last_beat_us")), ("@deviceId", device.Id))
            .ToDictionary();
    }

    /// <returns>0 if the boot has no beat.</returns>
    public long LastBeatUs(StoredDevice device, int boot) => LastBeatsUs(device).GetValueOrDefault(boot);

    /// <summary>For use inside a transaction.</summary>
    public void NoteBeat(StoredDevice device, int boot, long timeUs)
    {
        const string Sql = """
            INSERT INTO boots (device_id, boot, last_beat_us)
            VALUES (@deviceId, @boot, @timeUs)
            ON CONFLICT DO UPDATE SET last_beat_us = max(last_beat_us, excluded.last_beat_us)
            """;
        database.Execute(Sql, ("@deviceId", device.Id), ("@boot", boot), ("@timeUs", timeUs));
    }

    /// <summary>
    /// Steps back from boot to boot, so that only a few beats are read. For use inside a transaction.
    /// </summary>
    public void FillFromBeats()
    {
        var records = new RecordStore(database);
        foreach (StoredDevice device in new Devices(database).All())
        {
            int untilSeq = int.MaxValue;
            while (records.Newest(device, untilSeq) is { } last)
            {
                NoteBeat(device, last.Beat.Boot, last.TimeUs);
                untilSeq = Math.Min(records.FirstSeqAt(device, last.Beat.Boot, timeUs: 0), last.Beat.Seq);
            }
        }
    }
}
