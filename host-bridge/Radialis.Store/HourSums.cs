using System.Runtime.InteropServices;
using Radialis.Analysis.Days;
using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>Keeps the sums of each minute of device time, sixty to a row, so that months can be read without their beats. For use inside a transaction.</summary>
internal sealed class HourSums(Database database, StoredDevice device)
{
    public const long MinuteUs = 60_000_000;
    public const long HourUs = 60 * MinuteUs;

    private readonly Dictionary<(int Boot, long Hour), MinuteSums[]> _open = [];

    public static Span<MinuteSums> Of(byte[] row) => MemoryMarshal.Cast<byte, MinuteSums>(row.AsSpan());

    public void Add(int boot, BeatRecord beat)
    {
        (int, long) key = (boot, beat.TimeUs / HourUs);
        if (!_open.TryGetValue(key, out MinuteSums[]? minutes))
        {
            byte[]? stored = database
                .Query(
                    "SELECT minutes FROM hours WHERE wearer_id = $1 AND device_id = $2 AND boot = $3 AND hour = $4",
                    row => row.GetFieldValue<byte[]>(0),
                    device.WearerId,
                    device.Id,
                    boot,
                    key.Item2
                )
                .FirstOrDefault();
            minutes = _open[key] = stored is null ? new MinuteSums[60] : Of(stored).ToArray();
        }

        minutes[beat.TimeUs / MinuteUs % 60].Add(beat);
    }

    public void Save()
    {
        foreach (((int boot, long hour), MinuteSums[] minutes) in _open)
        {
            database.Execute(
                "INSERT INTO hours VALUES (NULL, $1, $2, $3, $4, $5) ON CONFLICT DO UPDATE SET minutes = excluded.minutes",
                device.WearerId,
                device.Id,
                boot,
                hour,
                MemoryMarshal.AsBytes(minutes.AsSpan()).ToArray()
            );
        }
    }
}
