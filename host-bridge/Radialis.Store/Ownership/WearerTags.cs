using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Radialis.Store.Ownership;

/// <summary>
/// The numbers that stand for wearers on a device. A tag is made from a name, so that two stores that use the same name
/// agree without the device holding it. Once in use it stays with its wearer, whatever they are called later.
/// A wearer with no name gets a random one, since two stores' unnamed wearers need not be one person.
/// </summary>
internal sealed class WearerTags(Database database)
{
    public static int FromName(string name) =>
        BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name))) | 1;

    public static int ForUnnamed() => RandomNumberGenerator.GetInt32(int.MinValue, int.MaxValue) & ~1;

    public static bool IsFromName(int tag) => (tag & 1) == 1;

    /// <summary>The tags in use, each with its wearer, or with null if they have been deleted.</summary>
    public Dictionary<int, long?> InUse() =>
        database
            .Query("SELECT tag, wearer_id FROM wearer_tags", row => (row.Int("tag"), row.LongOrNull("wearer_id")))
            .ToDictionary();

    /// <summary>Who a tag stands for, by its use or else by their name. Null if nobody in the store.</summary>
    public long? WearerOf(int tag) =>
        InUse().GetValueOrDefault(tag) ?? new Wearers(database).All().Find(wearer => FromName(wearer.Name) == tag)?.Id;

    /// <summary>A wearer's tag, which is made now if they have none.</summary>
    /// <param name="wearerId">Whose.</param>
    /// <param name="preferred">Of several, one of these is chosen.</param>
    public int Of(long wearerId, IEnumerable<int> preferred)
    {
        Dictionary<int, long?> inUse = InUse();
        List<int> own = [.. inUse.Keys.Where(tag => inUse[tag] == wearerId)];
        if (own.Count > 0)
        {
            return own.Intersect(preferred).FirstOrDefault(own[0]);
        }

        // Someone who had the name before may have kept its tag.
        Wearer wearer = new Wearers(database).Get(wearerId);
        int free = new Devices(database).All().Exists(wearer.GoesBy) ? ForUnnamed() : FromName(wearer.Name);
        while (inUse.GetValueOrDefault(free) is not null)
        {
            free = unchecked(free + 2);
        }

        Assign(free, wearerId);
        return free;
    }

    /// <summary>Null marks the tag as a deleted wearer's.</summary>
    public void Assign(int tag, long? wearerId) =>
        database.ExecuteAndCommit(
            "INSERT OR REPLACE INTO wearer_tags (tag, wearer_id) VALUES (@tag, @wearerId)",
            ("@tag", tag),
            ("@wearerId", wearerId)
        );
}
