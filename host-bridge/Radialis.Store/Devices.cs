namespace Radialis.Store;

/// <summary>The store's devices and who wears them.</summary>
internal sealed class Devices(Database database)
{
    /// <summary>A device's identity has this many bits. One with more set stands for a log that has ended.</summary>
    public const int UidBits = 48;

    /// <summary>The name a device advertises.</summary>
    public static string NameOf(long uid) => $"Radialis-{uid >> 32:X4}";

    public List<StoredDevice> All()
    {
        const string Sql = """
            SELECT devices.id AS id, uid, devices.name AS name, source, wearer_id, wearers.name AS wearer,
                next_seq, clock_offset_s
            FROM devices
            JOIN wearers ON wearers.id = wearer_id
            ORDER BY devices.id
            """;
        return [.. database.Query(Sql, Read)];
    }

    public StoredDevice? Find(long uid) => All().Find(device => device.Uid == uid);

    public StoredDevice Get(long id) => All().First(device => device.Id == id);

    /// <summary>
    /// Adds a device if it is new. Unless a wearer is named it gets its own, so that two people's beats never mix by
    /// accident.
    /// </summary>
    public StoredDevice Register(long uid, string name, string source, string? wearer = null, double clockOffsetS = 0)
    {
        const string Sql = """
            INSERT INTO devices (uid, name, source, wearer_id, clock_offset_s)
            VALUES (@uid, @name, @source, @wearerId, @clockOffsetS)
            """;
        StoredDevice Insert()
        {
            var wearers = new Wearers(database);
            long wearerId = wearer is null ? wearers.AddUnnamed(name) : wearers.FindOrAdd(wearer).Id;
            database.Execute(
                Sql,
                ("@uid", uid),
                ("@name", name),
                ("@source", source),
                ("@wearerId", wearerId),
                ("@clockOffsetS", clockOffsetS)
            );
            return All().First(device => device.Uid == uid);
        }

        // Another process may get there first.
        return Find(uid) ?? database.Transact(() => Find(uid) ?? Insert());
    }

    /// <summary>Keeps a device's log as it is, and begins another for the same device and wearer.</summary>
    /// <param name="device">The log that has ended.</param>
    /// <param name="firstSeq">Where pulling the new one starts.</param>
    public StoredDevice BeginNewLog(StoredDevice device, int firstSeq)
    {
        const string Sql = """
            UPDATE devices
            SET uid = uid | (id << @uidBits)
            WHERE id = @deviceId
            """;
        return database.Transact(() =>
        {
            database.Execute(Sql, ("@deviceId", device.Id), ("@uidBits", UidBits));
            StoredDevice next = Register(device.Uid, device.Name, device.Source, device.Wearer);
            AdvanceNextSeq(next, firstSeq);
            return next with { NextSeq = firstSeq };
        });
    }

    /// <summary>Says who wears it now, and moves no record. For use inside a transaction.</summary>
    public void SetWearer(StoredDevice device, long wearerId)
    {
        const string Sql = """
            UPDATE devices
            SET wearer_id = @wearerId
            WHERE id = @deviceId
            """;
        database.Execute(Sql, ("@deviceId", device.Id), ("@wearerId", wearerId));
    }

    /// <summary>As it is stored at this moment: another process may have moved it since the device was read.</summary>
    public int NextSeq(StoredDevice device)
    {
        const string Sql = """
            SELECT next_seq
            FROM devices
            WHERE id = @deviceId
            """;
        return database.QueryFirst(Sql, row => row.Int("next_seq"), ("@deviceId", device.Id));
    }

    /// <summary>For use inside the transaction that stores the records before that number.</summary>
    public void AdvanceNextSeq(StoredDevice device, int nextSeq)
    {
        const string Sql = """
            UPDATE devices
            SET next_seq = max(next_seq, @nextSeq)
            WHERE id = @deviceId
            """;
        database.Execute(Sql, ("@deviceId", device.Id), ("@nextSeq", nextSeq));
    }

    private static StoredDevice Read(Row row) =>
        new(
            Id: row.Long("id"),
            Uid: row.Long("uid"),
            Name: row.Text("name"),
            Source: row.Text("source"),
            WearerId: row.Long("wearer_id"),
            Wearer: row.Text("wearer"),
            NextSeq: row.Int("next_seq"),
            ClockOffsetS: row.Double("clock_offset_s")
        );
}
