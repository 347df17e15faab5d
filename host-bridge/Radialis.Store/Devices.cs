namespace Radialis.Store;

/// <summary>Where a device's beats came from. The names are stored and exported.</summary>
internal static class Sources
{
    public const string Device = "device";
    public const string Simulated = "simulated";
    public const string Replay = "replay";
}

/// <summary>A device as the store knows it. Everything before <paramref name="NextSeq"/> is stored or known to be missing.</summary>
internal sealed record StoredDevice(
    long Id,
    long Uid,
    string Name,
    string Source,
    long WearerId,
    string Wearer,
    int NextSeq,
    double ClockOffsetS
);

/// <summary>The store's devices and who wears them.</summary>
internal sealed class Devices(Database database)
{
    /// <summary>The name a device advertises.</summary>
    public static string NameOf(long uid) => $"Radialis-{uid >> 32:X4}";

    public List<StoredDevice> All() =>
        [
            .. database.Query(
                "SELECT d.id, uid, d.name, source, wearer_id, w.name, next_seq, clock_offset_s FROM devices d JOIN wearers w ON w.id = wearer_id ORDER BY d.id",
                row => new StoredDevice(
                    row.GetInt64(0),
                    row.GetInt64(1),
                    row.GetString(2),
                    row.GetString(3),
                    row.GetInt64(4),
                    row.GetString(5),
                    row.GetInt32(6),
                    row.GetDouble(7)
                )
            ),
        ];

    public StoredDevice? Find(long uid) => All().Find(device => device.Uid == uid);

    /// <summary>Adds a device if it is new. Unless a wearer is named it gets its own, so that two people's beats never mix by accident.</summary>
    public StoredDevice Register(long uid, string name, string source, string? wearer = null, double clockOffsetS = 0)
    {
        StoredDevice? known = Find(uid);
        if (known is not null && (wearer is null || wearer == known.Wearer))
        {
            return known;
        }

        database.Transact(() =>
        {
            // Two devices can share a name, which holds only 16 bits of their identity.
            wearer ??= All().Exists(other => other.Name == name && other.Uid != uid) ? $"{name} ({uid:X12})" : name;
            new Wearers(database).Insert(wearer);
            database.Execute(
                """
                INSERT INTO devices (uid, name, source, wearer_id, clock_offset_s) VALUES ($1, $2, $3, (SELECT id FROM wearers WHERE name = $4), $5)
                ON CONFLICT (uid) DO UPDATE SET wearer_id = excluded.wearer_id, calibration = ''
                """,
                uid,
                name,
                source,
                wearer,
                clockOffsetS
            );
        });
        return All().First(device => device.Uid == uid);
    }

    /// <summary>What the calibration last sent to a device was made from. Empty if none was sent.</summary>
    public string SentCalibration(StoredDevice device) =>
        database.Query("SELECT calibration FROM devices WHERE id = $1", row => row.GetString(0), device.Id).First();

    public void SetSentCalibration(StoredDevice device, string description) =>
        database.Transact(() =>
            database.Execute("UPDATE devices SET calibration = $2 WHERE id = $1", device.Id, description)
        );

    /// <summary>Gives a real name to a wearer who so far goes by their device's.</summary>
    /// <returns>False when they already have one, or it is someone else's.</returns>
    public bool TryNameWearer(StoredDevice device, string name)
    {
        int renamed = 0;
        if (device.Wearer.StartsWith(device.Name, StringComparison.Ordinal))
        {
            database.Transact(() =>
                renamed = database.Execute(
                    "UPDATE OR IGNORE wearers SET name = $2 WHERE id = $1",
                    device.WearerId,
                    name
                )
            );
        }

        return renamed > 0;
    }
}
