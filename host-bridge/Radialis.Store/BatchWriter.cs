using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store.Ownership;
using Radialis.Store.Strips;
using Radialis.Store.Time;

namespace Radialis.Store;

/// <summary>Puts a part of a device's log into the tables. For use inside a transaction.</summary>
internal sealed class BatchWriter(Database database)
{
    private readonly EventTable _events = new(database);

    /// <summary>
    /// Stores a batch and moves the device's next number past it, all at once. What is already stored is left alone.
    /// Each record goes to whoever was wearing the device, and those that are nobody's are dropped.
    /// </summary>
    /// <param name="device">Whose log it is.</param>
    /// <param name="batch">It must start at or before the device's next number.</param>
    /// <param name="ppgDelayS">For a replay: the monitor's delay that was taken out at a device time.</param>
    /// <returns>How many beats were new.</returns>
    public int Write(StoredDevice device, LogBatch batch, Func<double, double>? ppgDelayS)
    {
        var devices = new Devices(database);
        int nextSeq = devices.NextSeq(device);
        int beats = 0;
        List<LoggedRecord> byTurn = InsertStrips(device, batch.Records.Where(record => record.Seq >= nextSeq));
        foreach ((SeqRange seqs, long? wearerId) in new Handovers(database).Turns(device))
        {
            List<LoggedRecord> records = byTurn.FindAll(record => record.Seq >= seqs.From && record.Seq < seqs.Until);
            if (wearerId is null)
            {
                // They still date the beats of others.
                foreach (LoggedRecord record in records)
                {
                    InsertIfClock(device, record);
                }
            }
            else if (records.Count > 0)
            {
                beats += InsertRecords(device with { WearerId = wearerId.Value }, records, ppgDelayS);
            }
        }

        foreach (SeqRange run in batch.Missing.Where(run => run.Until > nextSeq))
        {
            InsertMissing(device, run with { From = Math.Max(run.From, nextSeq) });
        }

        devices.AdvanceNextSeq(device, batch.Range.Until);
        return beats;
    }

    /// <summary>Enters a record that is already stored in the table of its kind, if that lacks it.</summary>
    public void Reindex(StoredDevice device, LoggedRecord record)
    {
        InsertIfEvent(device, record, isNew: false);
        InsertIfClock(device, record);
    }

    /// <summary>Stores the records of strips, which do not change hands with the device.</summary>
    /// <returns>The others.</returns>
    private List<LoggedRecord> InsertStrips(StoredDevice device, IEnumerable<LoggedRecord> records)
    {
        var owners = new StripOwners(database, device);
        List<LoggedRecord> others = [];
        foreach (LoggedRecord record in records)
        {
            if (StripOwners.PressOf(record) is not { } press)
            {
                others.Add(record);
            }
            else if (owners.Of(record, press) is { } wearerId)
            {
                InsertOther(device with { WearerId = wearerId }, record);
            }
        }

        return others;
    }

    /// <returns>How many were beats.</returns>
    private int InsertRecords(StoredDevice device, IEnumerable<LoggedRecord> records, Func<double, double>? ppgDelayS)
    {
        using BeatInsert beatInsert = BeatInsert.Prepare(database, device);
        var hourSums = new HourSums(database, device);
        var beat = new BeatRecord();
        Dictionary<int, long> lastBeatsUs = [];
        int beats = 0;
        foreach (LoggedRecord record in records)
        {
            bool isBeat = beat.TryRead(record.Bytes, 0);
            if (isBeat)
            {
                double delayS = ppgDelayS?.Invoke(beat.TimeUs / 1e6) ?? 0;
                hourSums.Add(record.Boot, beat);
                beatInsert.Run(record, beat, ppgDelayUs: (int)Math.Round(1e6 * delayS));
                beats++;
                lastBeatsUs[record.Boot] = Math.Max(lastBeatsUs.GetValueOrDefault(record.Boot), beat.TimeUs);
            }

            // A later firmware's longer beat has fields that a later bridge will want.
            if (!isBeat || record.Bytes.Length > BeatRecord.Size)
            {
                InsertOther(device, record);
                InsertIfEvent(device, record, isNew: true);
                InsertIfClock(device, record);
            }
        }

        hourSums.Save();
        foreach ((int boot, long timeUs) in lastBeatsUs)
        {
            new BootTable(database).NoteBeat(device, boot, timeUs);
        }

        return beats;
    }

    private void InsertOther(StoredDevice device, LoggedRecord record)
    {
        const string Sql = """
            INSERT INTO other_records (device_id, seq, wearer_id, boot, kind, bytes)
            VALUES (@deviceId, @seq, @wearerId, @boot, @kind, @bytes)
            """;
        database.Execute(
            Sql,
            ("@deviceId", device.Id),
            ("@seq", record.Seq),
            ("@wearerId", device.WearerId),
            ("@boot", record.Boot),
            ("@kind", record.Bytes[0]),
            ("@bytes", record.Bytes)
        );
    }

    // Events and clock records are looked up by time, so they also have tables of their own.
    private void InsertIfEvent(StoredDevice device, LoggedRecord record, bool isNew)
    {
        var loggedEvent = new EventRecord();
        if (loggedEvent.TryRead(record.Bytes, 0))
        {
            var boot = new BootKey(device.WearerId, device.Id, record.Boot);
            if (isNew)
            {
                _events.DropEdgesFrom(boot, loggedEvent);
            }

            _events.Insert(boot, record.Seq, loggedEvent);
        }
    }

    private void InsertIfClock(StoredDevice device, LoggedRecord record)
    {
        var clock = new ClockRecord();
        if (clock.TryRead(record.Bytes, 0) && clock.IsPlausible())
        {
            new Clocks(database).AddAnchor(device, record.Boot, clock);
        }
    }

    private void InsertMissing(StoredDevice device, SeqRange run)
    {
        const string Sql = """
            INSERT INTO missing (device_id, from_seq, until_seq)
            VALUES (@deviceId, @fromSeq, @untilSeq)
            """;
        database.Execute(Sql, ("@deviceId", device.Id), ("@fromSeq", run.From), ("@untilSeq", run.Until));
    }
}
