using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store.Ownership;

namespace Radialis.Store.Strips;

/// <summary>
/// A strip belongs wholly to whoever had the device when it began, even if a handover falls among its records. That is
/// likely: a resting device is woken for a handover by its button.
/// </summary>
internal sealed class StripOwners(Database database, StoredDevice device)
{
    // A strip's records, with the beats and events between them, take fewer numbers than this.
    private const int MostSeqs = 1000;

    private readonly Dictionary<DeviceMoment, long?> _known = [];

    /// <returns>Null if it is no strip's record.</returns>
    public static DeviceMoment? PressOf(LoggedRecord record) =>
        EcgStripRecord.TryReadPress(record.Bytes, 0, out long pressUs) ? new DeviceMoment(record.Boot, pressUs) : null;

    /// <summary>Whose a newly pulled record of a strip is. Ask in the order of the log.</summary>
    /// <returns>Null if it is nobody's.</returns>
    public long? Of(LoggedRecord record, DeviceMoment press)
    {
        if (!_known.TryGetValue(press, out long? wearerId))
        {
            Part? earlier = Parts(record.Seq - MostSeqs, record.Seq).Find(part => part.Press == press);
            wearerId = earlier?.WearerId ?? OwnerOfFirstStored(record);
            _known[press] = wearerId;
        }

        return wearerId;
    }

    /// <summary>Undoes the split of a strip by a handover at a number. For use inside a transaction.</summary>
    public void Reunite(int handoverSeq)
    {
        if (Parts(handoverSeq - MostSeqs, handoverSeq) is not [.., Part before])
        {
            return;
        }

        const string Sql = """
            UPDATE other_records
            SET wearer_id = @wearerId
            WHERE device_id = @deviceId AND seq = @seq
            """;
        foreach (Part after in Parts(handoverSeq, handoverSeq + MostSeqs).Where(part => part.Press == before.Press))
        {
            database.Execute(Sql, ("@wearerId", before.WearerId), ("@deviceId", device.Id), ("@seq", after.Seq));
        }
    }

    // If the strip's beginning is not stored, and a deleted wearer had the device just before, it was theirs.
    private long? OwnerOfFirstStored(LoggedRecord record)
    {
        var handovers = new Handovers(database);
        var part = new EcgStripRecord();
        bool isBeginning = part.TryRead(record.Bytes, 0) && part.FirstSample == 0;
        bool followsDeletedWearer = handovers
            .Turns(device)
            .Exists(turn =>
                turn.WearerId is null && turn.Seqs.From <= record.Seq && record.Seq - MostSeqs < turn.Seqs.Until
            );
        return followsDeletedWearer && !isBeginning ? null : handovers.WearerAt(device, record.Seq);
    }

    private List<Part> Parts(int fromSeq, int untilSeq)
    {
        const string Sql = """
            SELECT seq, boot, bytes, wearer_id
            FROM other_records
            WHERE device_id = @deviceId AND seq >= @fromSeq AND seq < @untilSeq AND kind = @kind
            ORDER BY seq
            """;
        static Part Read(Row row)
        {
            var record = new LoggedRecord(row.Int("seq"), row.Int("boot"), row.Bytes("bytes"));
            return new Part(record.Seq, PressOf(record), row.Long("wearer_id"));
        }

        (string, object?)[] parameters =
        [
            ("@deviceId", device.Id),
            ("@fromSeq", fromSeq),
            ("@untilSeq", untilSeq),
            ("@kind", (int)RecordKind.EcgStrip),
        ];
        return [.. database.Query(Sql, Read, parameters)];
    }

    /// <summary>A stored record of a strip.</summary>
    private sealed record Part(int Seq, DeviceMoment? Press, long WearerId);
}
