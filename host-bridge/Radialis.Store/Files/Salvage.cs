using Radialis.Core;
using Radialis.Store.Ownership;
using Radialis.Store.Time;

namespace Radialis.Store.Files;

/// <param name="Wearers">What was saved.</param>
/// <param name="DamagedTables">Those of which something could not be read, and could not be worked out again.</param>
internal sealed record Salvaged(List<WearerTotals> Wearers, List<string> DamagedTables);

/// <summary>Saves what can be read of a damaged store into a new one. The damaged one is only read.</summary>
internal sealed class Salvage
{
    // For a table whose highest number cannot be read. It is more cuff readings or notes than anyone has.
    private const long MostDiaryRows = 50_000;

    // Only a device whose own row is lost has this source.
    private const string UnknownSource = "unknown";

    private static readonly string[] RecordTables = ["beats", "other_records"];
    private static readonly string[] NumberedTables = ["cuff_readings", "notes"];

    // These are worked out again from the records.
    private static readonly string[] DerivedTables = ["hours", "hour_pulses", "boots"];
    private static readonly string[] IndexTables = ["events"];

    private readonly Database _rescued;
    private readonly TableRescue _tables;
    private readonly SortedSet<string> _damaged = [];

    private Salvage(Database rescued)
    {
        _rescued = rescued;
        _tables = new TableRescue(rescued);
    }

    /// <param name="storePath">Of any version.</param>
    /// <param name="path">A new file.</param>
    /// <param name="progress">Told the share done.</param>
    public static Salvaged Write(string storePath, string path, Action<double> progress)
    {
        StoreFile.Require(storePath);
        int version = VersionOf(storePath);
        Salvaged Fill(string draftPath)
        {
            // The address form of the draft's name lets the connection take that form for the damaged store too.
            using var rescued = new Database(path, StoreFile.AddressOf(draftPath));
            return new Salvage(rescued).Run(storePath, version, progress);
        }

        return Backup.WriteNew(path, Fill);
    }

    private static int VersionOf(string storePath)
    {
        try
        {
            using var damaged = new Database(storePath, StoreFile.ReadingAddress(storePath));

            // With this, SQLite reads a file that is shorter than its header says.
            damaged.Execute("PRAGMA writable_schema = ON");
            return Migration.VersionOf(damaged);
        }
        catch (StoreException error) when (error.Fault is StoreFault.Damaged or StoreFault.NotADatabase)
        {
            throw new ExplainedException(
                $"Nothing can be read from {storePath}, since its first page is damaged or it is no store. "
                    + "Put a backup in its place with 'radialis restore', or pull the device's log into a new store."
            );
        }
    }

    private Salvaged Run(string storePath, int version, Action<double> progress)
    {
        // The draft is flushed once, at the end.
        _rescued.Execute("PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; PRAGMA writable_schema = ON");
        Migration.RunSteps(_rescued, fromVersion: 0, version);
        _rescued.Execute("ATTACH @address AS damaged", ("@address", StoreFile.ReadingAddress(storePath)));
        CopySmallTables();
        ReplaceLostDevices();
        CopyRecords(share => progress(share / 2));
        _rescued.Execute("DETACH damaged; PRAGMA writable_schema = OFF");

        ReplaceLostWearers();
        Migration.RunSteps(_rescued, version, Schema.Steps.Length);
        if (_damaged.Contains("handovers"))
        {
            // A part of them would mislead. The next sync learns them again from the device.
            _rescued.Execute("DELETE FROM handovers; UPDATE devices SET wearers_seen = '[]'");
        }

        _rescued.Transact(() => Rebuild(share => progress((1 + share) / 2)));
        return new Salvaged(WearerTotals.OfAll(_rescued), [.. _damaged.Except(IndexTables)]);
    }

    private void CopySmallTables()
    {
        const string Sql = "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name <> 'sqlite_sequence'";
        string[] tables = [.. _rescued.Query(Sql, row => row.Text("name"))];
        foreach (string table in tables.Except(RecordTables).Except(DerivedTables))
        {
            if (_tables.CopyEnds(table))
            {
                continue;
            }

            _damaged.Add(table);
            if (NumberedTables.Contains(table))
            {
                long? lastId = _tables.TryReadNumber($"SELECT seq FROM damaged.sqlite_sequence WHERE name = '{table}'");
                _tables.CopyKeys(table, filter: "true", "id", from: 1, until: (lastId ?? MostDiaryRows) + 1);
            }
        }
    }

    private void CopyRecords(Action<double> progress)
    {
        // A day's worth at a time.
        const int StepRecords = 100_000;
        const string Sql = "SELECT id, next_seq FROM main.devices";
        (long Id, long NextSeq)[] devices = [.. _rescued.Query(Sql, row => (row.Long("id"), row.Long("next_seq")))];
        double total = devices.Sum(device => device.NextSeq);
        long done = 0;
        foreach ((long id, long nextSeq) in devices)
        {
            long? lastLostSeq = null;
            for (long from = 0; from < nextSeq; from += StepRecords)
            {
                progress((done + from) / total);
                foreach (string table in RecordTables)
                {
                    long until = Math.Min(from + StepRecords, nextSeq);
                    if (_tables.CopyKeys(table, $"device_id = {id}", "seq", from, until) is { } lostSeq)
                    {
                        _damaged.Add(table);
                        lastLostSeq = table == "beats" ? lostSeq : lastLostSeq;
                    }
                }
            }

            RewindIfEndIsLost(id, lastLostSeq);
            done += nextSeq;
        }
    }

    // The next sync then pulls the lost end again, if the device still has it.
    private void RewindIfEndIsLost(long deviceId, long? lastLostSeq)
    {
        long untilSeq = _tables.TryReadNumber($"SELECT max(seq) + 1 FROM main.beats WHERE device_id = {deviceId}") ?? 0;
        string lastWearerSql = $"""
            SELECT beats.wearer_id = devices.wearer_id
            FROM main.beats JOIN main.devices ON id = device_id
            WHERE device_id = {deviceId} AND seq = {untilSeq - 1}
            """;
        bool mayHaveChangedHands = _tables.TryReadNumber(lastWearerSql) != 1;
        if (lastLostSeq is null || lastLostSeq < untilSeq || mayHaveChangedHands)
        {
            return;
        }

        const string Sql = """
            UPDATE main.devices SET next_seq = @seq WHERE id = @deviceId;
            DELETE FROM main.other_records WHERE device_id = @deviceId AND seq >= @seq;
            DELETE FROM main.events WHERE device_id = @deviceId AND seq >= @seq;
            DELETE FROM main.missing WHERE device_id = @deviceId AND from_seq >= @seq
            """;
        _rescued.Execute(Sql, ("@deviceId", deviceId), ("@seq", untilSeq));
    }

    private void ReplaceLostDevices()
    {
        const string LostSql = "SELECT device_id FROM main.zones EXCEPT SELECT id FROM main.devices";
        foreach (long id in _rescued.Query(LostSql, row => row.Long("device_id")).ToList())
        {
            string lastBeat = $"FROM damaged.beats WHERE device_id = {id} ORDER BY seq DESC LIMIT 1";
            const string Sql = """
                INSERT INTO main.devices (id, uid, name, source, wearer_id, next_seq)
                VALUES (@id, @id << @uidBits, 'Rescued device ' || @id, @source, @wearerId, @nextSeq)
                """;
            _rescued.Execute(
                Sql,
                ("@id", id),
                ("@uidBits", Devices.UidBits),
                ("@source", UnknownSource),
                ("@wearerId", _tables.TryReadNumber($"SELECT wearer_id {lastBeat}") ?? 1),
                ("@nextSeq", _tables.TryReadNumber($"SELECT seq + 1 {lastBeat}") ?? 0)
            );
        }
    }

    private void ReplaceLostWearers()
    {
        if (!_damaged.Contains("wearers"))
        {
            return;
        }

        const string LostSql = """
            SELECT DISTINCT wearer_id FROM beats
            UNION SELECT wearer_id FROM devices
            UNION SELECT wearer_id FROM cuff_readings
            UNION SELECT wearer_id FROM notes
            UNION SELECT wearer_id FROM stand_tests
            EXCEPT SELECT id FROM wearers
            """;
        foreach (long id in _rescued.Query(LostSql, row => row.Long("wearer_id")).ToList())
        {
            new Wearers(_rescued).Insert($"Rescued wearer {id}", id);
        }
    }

    private void Rebuild(Action<double> progress)
    {
        var builder = new HourBuilder(_rescued);
        List<StoredDevice> devices = new Devices(_rescued).All();
        foreach ((int place, StoredDevice device) in devices.Index())
        {
            List<HourKey> hours = builder.HoursOfBeats(device, new SeqRange(0, int.MaxValue));
            foreach ((int number, HourKey hour) in hours.Index())
            {
                progress((place + ((double)number / hours.Count)) / devices.Count);
                builder.Rebuild(device, hour);
            }

            if (_damaged.Overlaps([.. IndexTables, "clock_anchors"]))
            {
                IndexRecords(device);
            }
        }

        new BootTable(_rescued).FillFromBeats();
    }

    private void IndexRecords(StoredDevice device)
    {
        const string Sql = "SELECT wearer_id, seq, boot, bytes FROM other_records WHERE device_id = @deviceId";
        static (long, LoggedRecord) Read(Row row) =>
            (row.Long("wearer_id"), new LoggedRecord(row.Int("seq"), row.Int("boot"), row.Bytes("bytes")));

        var writer = new BatchWriter(_rescued);
        foreach ((long wearerId, LoggedRecord record) in _rescued.Query(Sql, Read, ("@deviceId", device.Id)))
        {
            writer.Reindex(device with { WearerId = wearerId }, record);
        }
    }
}
