using NodaTime;
using Radialis.Analysis;

namespace Radialis.Store;

/// <summary>A logged alert. Its time is null when its boot cannot be dated.</summary>
internal sealed record StoredAlert(OffsetDateTime? Time, string Device, bool Simulated, Alert Alert)
{
    public override string ToString() =>
        Alert.Kind switch
        {
            AlertKind.SbpLow => $"SBP stayed under {Alert.LimitMmHg:F0}",
            AlertKind.MapLow => $"MAP stayed under {Alert.LimitMmHg:F0}",
            AlertKind.SbpHigh => $"SBP stayed over {Alert.LimitMmHg:F0}",
            AlertKind.BelowUsual => $"SBP stayed well below its usual level, under {Alert.LimitMmHg:F0}",
            _ => $"SBP stayed well above its usual level, over {Alert.LimitMmHg:F0}",
        } + $" (estimated {Alert.MmHg:F0} mmHg){(Simulated ? ", simulated" : "")}";
}

/// <summary>The alerts that were raised, and how far each device's log has been judged.</summary>
internal sealed class Alerts(Database database)
{
    /// <summary>A wearer's alerts, oldest first within each device.</summary>
    public List<StoredAlert> Of(long wearerId) =>
        [.. new Devices(database).All().SelectMany(device => Since(device, wearerId, 0))];

    /// <summary>Every beat before this number has been judged.</summary>
    public int JudgedSeq(StoredDevice device) =>
        (int)database.Number("SELECT alerted_seq FROM devices WHERE id = $1", device.Id);

    /// <summary>Stores what the beats before a number raised, and notes that they have been judged.</summary>
    public void Add(StoredDevice device, List<Alert> raised, int nextSeq) =>
        database.Transact(() =>
        {
            raised.ForEach(alert =>
                database.Execute(
                    "INSERT OR IGNORE INTO alerts VALUES ($1, $2, $3, $4, $5)",
                    device.Id,
                    alert.Seq,
                    alert.Kind.ToString(),
                    alert.MmHg,
                    alert.LimitMmHg
                )
            );
            database.Execute("UPDATE devices SET alerted_seq = max(alerted_seq, $2) WHERE id = $1", device.Id, nextSeq);
        });

    public List<StoredAlert> Since(StoredDevice device, long wearerId, int fromSeq)
    {
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        return
        [
            .. database.Query(
                "SELECT boot, time_us, seq, kind, mmhg, limit_mmhg FROM alerts JOIN beats USING (device_id, seq) WHERE device_id = $1 AND wearer_id = $2 AND seq >= $3 ORDER BY seq",
                row => new StoredAlert(
                    timeLine.At(row.GetInt32(0), row.GetInt64(1)).Time,
                    device.Name,
                    device.Source == Sources.Simulated,
                    new Alert(
                        row.GetInt32(2),
                        Enum.Parse<AlertKind>(row.GetString(3)),
                        row.GetDouble(4),
                        row.GetDouble(5)
                    )
                ),
                device.Id,
                wearerId,
                fromSeq
            ),
        ];
    }
}
