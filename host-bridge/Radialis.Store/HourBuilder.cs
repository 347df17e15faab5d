using Radialis.Analysis.Hindsight;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>Works an hour's minutes out afresh from its stored beats.</summary>
internal sealed class HourBuilder(Database database)
{
    private readonly HourTable _table = new(database);

    /// <summary>The hours that a range of a device's beats fall in.</summary>
    public List<HourKey> HoursOfBeats(StoredDevice device, SeqRange seqs)
    {
        const string Sql = """
            SELECT DISTINCT wearer_id, boot, time_us / @hourUs AS hour
            FROM beats
            WHERE device_id = @deviceId AND seq >= @fromSeq AND seq < @untilSeq
            """;
        HourKey Read(Row row) => new(new BootKey(row.Long("wearer_id"), device.Id, row.Int("boot")), row.Long("hour"));

        (string, object?)[] parameters =
        [
            ("@hourUs", StoredHour.HourUs),
            ("@deviceId", device.Id),
            ("@fromSeq", seqs.From),
            ("@untilSeq", seqs.Until),
        ];
        return [.. database.Query(Sql, Read, parameters)];
    }

    public StoredHour Build(StoredDevice device, HourKey key)
    {
        StoredHour hour = StoredHour.Empty(key.Hour);
        var builders = new MinutePulseBuilder?[StoredHour.MinutesPerHour];
        var range = new DeviceTimeRange(key.Hour * StoredHour.HourUs, (key.Hour + 1) * StoredHour.HourUs);
        foreach (BeatRecord beat in new RecordStore(database).Records(device, key.Boot, range))
        {
            int minute = StoredHour.MinuteOf(beat.TimeUs);
            MinutePulseBuilder builder = builders[minute] ??= new();
            builder.Add(beat);
            hour.Minutes[minute].Add(beat);
        }

        for (int minute = 0; minute < builders.Length; minute++)
        {
            hour.Pulses[minute] = builders[minute]?.Build() ?? default;
        }

        return hour;
    }

    /// <summary>Makes a stored hour what its beats now say. For use inside a transaction.</summary>
    public void Rebuild(StoredDevice device, HourKey key) => _table.SaveOrDelete(key.Boot, Build(device, key));
}
