namespace Radialis.Store;

/// <summary>The store's devices and who wears them.</summary>
internal sealed class Devices(Database database)
{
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

    /// <summary>
    /// Adds a device if it is new. Unless a wearer is named it gets its own, so that two people's beats never mix by
    /// accident.
    /// </summary>
    public StoredDevice Register(long uid, string name, string source, string? wearer = null, double clockOffsetS = 0)
    {
        StoredDevice? registered = Find(uid);
        if (registered is not null && (wearer is null || wearer == registered.Wearer))
        {
            return registered;
        }

        const string Sql = """
            INSERT INTO devices (uid, name, source, wearer_id, clock_offset_s)
            VALUES (@uid, @name, @source, (SELECT id FROM wearers WHERE name = @wearer), @clockOffsetS)
            ON CONFLICT (uid) DO UPDATE SET wearer_id = excluded.wearer_id, calibration = ''
            """;
        database.Transact(() =>
        {
            string wearerName = wearer ?? DefaultWearerName(uid, name);
            new Wearers(database).Insert(wearerName);
            database.Execute(
                Sql,
                ("@uid", uid),
                ("@name", name),
                ("@source", source),
                ("@wearer", wearerName),
                ("@clockOffsetS", clockOffsetS)
            );
        });
        return All().First(device => device.Uid == uid);
    }

    /// <summary>What the calibration last sent to a device was made from. Empty if none was sent.</summary>
    public string SentCalibration(StoredDevice device)
    {
        const string Sql = """
            SELECT calibration
            FROM devices
            WHERE id = @deviceId
            """;
        return database.QueryFirst(Sql, row => row.Text("calibration"), ("@deviceId", device.Id));
    }

    public void SetSentCalibration(StoredDevice device, string description)
    {
        const string Sql = """
            UPDATE devices
            SET calibration = @description
            WHERE id = @deviceId
            """;
        database.ExecuteAndCommit(Sql, ("@deviceId", device.Id), ("@description", description));
    }

    /// <summary>Gives a real name to a wearer who so far goes by their device's.</summary>
    /// <returns>False when they already have one, or it is someone else's.</returns>
    public bool TryNameWearer(StoredDevice device, string name)
    {
        bool goesByDeviceName = device.Wearer.StartsWith(device.Name, StringComparison.Ordinal);
        return goesByDeviceName && new Wearers(database).TryRename(device.WearerId, name);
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

    // Two devices can share a name, which holds only 16 bits of their identity.
    private string DefaultWearerName(long uid, string deviceName)
    {
        bool isShared = All().Exists(other => other.Name == deviceName && other.Uid != uid);
        return isShared ? $"{deviceName} ({uid:X12})" : deviceName;
    }
}
