using Radialis.Analysis;

namespace Radialis.Store;

/// <summary>The alerts that were raised, and how far each device's log has been judged.</summary>
internal sealed class Alerts(Database database)
{
    /// <summary>A wearer's alerts, oldest first within each device.</summary>
    public List<StoredAlert> Of(long wearerId) =>
        [.. new Devices(database).All().SelectMany(device => Since(device, wearerId, fromSeq: 0))];

    /// <summary>Every beat before this number has been judged.</summary>
    public int JudgedSeq(StoredDevice device)
    {
        const string Sql = """
            SELECT alerted_seq
            FROM devices
            WHERE id = @deviceId
            """;
        return database.QueryFirst(Sql, row => row.Int("alerted_seq"), ("@deviceId", device.Id));
    }

    /// <summary>Stores what the beats before a number raised, and notes that they have been judged.</summary>
    public void Add(StoredDevice device, List<Alert> raised, int nextSeq) =>
        database.Transact(() =>
        {
            foreach (Alert alert in raised)
            {
                Insert(device, alert);
            }

            AdvanceJudgedSeq(device, nextSeq);
        });

    public List<StoredAlert> Since(StoredDevice device, long wearerId, int fromSeq)
    {
        const string Sql = """
            SELECT boot, time_us, seq, kind, mmhg, limit_mmhg
            FROM alerts
            JOIN beats USING (device_id, seq)
            WHERE device_id = @deviceId AND wearer_id = @wearerId AND seq >= @fromSeq
            ORDER BY seq
            """;
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        return
        [
            .. database.Query(
                Sql,
                row => Read(row, device, timeLine),
                ("@deviceId", device.Id),
                ("@wearerId", wearerId),
                ("@fromSeq", fromSeq)
            ),
        ];
    }

    private static StoredAlert Read(Row row, StoredDevice device, TimeLine timeLine) =>
        new(
            Time: timeLine.At(row.Int("boot"), row.Long("time_us")).Time,
            Device: device.Name,
            Simulated: device.Source == Sources.Simulated,
            Alert: new Alert(
                row.Int("seq"),
                Enum.Parse<AlertKind>(row.Text("kind")),
                row.Double("mmhg"),
                row.Double("limit_mmhg")
            )
        );

    private void Insert(StoredDevice device, Alert alert)
    {
        const string Sql = """
            INSERT OR IGNORE INTO alerts (device_id, seq, kind, mmhg, limit_mmhg)
            VALUES (@deviceId, @seq, @kind, @mmHg, @limitMmHg)
            """;
        database.Execute(
            Sql,
            ("@deviceId", device.Id),
            ("@seq", alert.Seq),
            ("@kind", alert.Kind.ToString()),
            ("@mmHg", alert.MmHg),
            ("@limitMmHg", alert.LimitMmHg)
        );
    }

    private void AdvanceJudgedSeq(StoredDevice device, int nextSeq)
    {
        const string Sql = """
            UPDATE devices
            SET alerted_seq = max(alerted_seq, @nextSeq)
            WHERE id = @deviceId
            """;
        database.Execute(Sql, ("@deviceId", device.Id), ("@nextSeq", nextSeq));
    }
}
