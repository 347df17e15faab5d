using Radialis.Core;

namespace Radialis.Store.Ownership;

/// <summary>A device changing hands.</summary>
/// <param name="FromSeq">The new wearer's first record.</param>
/// <param name="WearerId">Null once that wearer has been deleted: their records are then nobody's.</param>
/// <param name="IsTold">Whether the device's own list of wearers has it.</param>
internal sealed record Handover(int FromSeq, long? WearerId, bool IsTold);

/// <summary>A part of a device's log, and whose it is. Null is nobody.</summary>
internal sealed record Turn(SeqRange Seqs, long? WearerId);

/// <summary>Whose each part of a device's log is, whether it has been pulled yet or not.</summary>
internal sealed class Handovers(Database database)
{
    /// <summary>In order. There are none until a device first changes hands.</summary>
    public List<Handover> Of(StoredDevice device)
    {
        const string Sql = """
            SELECT from_seq, wearer_id, told
            FROM handovers
            WHERE device_id = @deviceId
            ORDER BY from_seq
            """;
        static Handover Read(Row row) => new(row.Int("from_seq"), row.LongOrNull("wearer_id"), row.Bool("told"));

        return [.. database.Query(Sql, Read, ("@deviceId", device.Id))];
    }

    /// <summary>In order, and the last has no end.</summary>
    public List<Turn> Turns(StoredDevice device)
    {
        List<Handover> handovers = Of(device);
        if (handovers.Count == 0)
        {
            return [new Turn(new SeqRange(0, int.MaxValue), new Devices(database).Get(device.Id).WearerId)];
        }

        IEnumerable<int> untilSeqs = handovers.Skip(1).Select(next => next.FromSeq).Append(int.MaxValue);
        return
        [
            .. handovers.Zip(untilSeqs, (one, untilSeq) => new Turn(new SeqRange(one.FromSeq, untilSeq), one.WearerId)),
        ];
    }

    /// <returns>Null if it is nobody's.</returns>
    public long? WearerAt(StoredDevice device, int seq) =>
        Turns(device).FindLast(turn => turn.Seqs.From <= seq)?.WearerId;

    /// <summary>
    /// Gives a device to wearers in turn, each from a record on, those already stored included. This replaces any later
    /// handover. Stored records cannot be given to nobody.
    /// </summary>
    /// <returns>What was moved from other wearers.</returns>
    public Moved Add(StoredDevice device, params Handover[] inOrder) =>
        database.Transact(() =>
        {
            NoteFirstWearer(device);
            foreach (Handover handover in inOrder)
            {
                Insert(device, handover);
            }

            Moved moved = default;
            foreach (
                (SeqRange seqs, long? wearerId) in Turns(device).Where(turn => turn.Seqs.From >= inOrder[0].FromSeq)
            )
            {
                if (wearerId is not null)
                {
                    new Devices(database).SetWearer(device, wearerId.Value);
                    moved += new RecordMover(database).Move(device, seqs, wearerId.Value);
                }
            }

            return moved;
        });

    /// <summary>Enters who has had the device so far, if nothing says so yet. For use inside a transaction.</summary>
    public void NoteFirstWearer(StoredDevice device)
    {
        const string Sql = """
            INSERT INTO handovers (device_id, from_seq, wearer_id, told)
            SELECT id, 0, wearer_id, 1
            FROM devices
            WHERE id = @deviceId AND NOT EXISTS (SELECT 1 FROM handovers WHERE device_id = @deviceId)
            """;
        database.Execute(Sql, ("@deviceId", device.Id));
    }

    public void MarkAllTold(StoredDevice device)
    {
        const string Sql = """
            UPDATE handovers
            SET told = 1
            WHERE device_id = @deviceId
            """;
        database.ExecuteAndCommit(Sql, ("@deviceId", device.Id));
    }

    private void Insert(StoredDevice device, Handover handover)
    {
        const string Sql = """
            DELETE FROM handovers
            WHERE device_id = @deviceId AND from_seq >= @fromSeq;

            INSERT INTO handovers (device_id, from_seq, wearer_id, told)
            VALUES (@deviceId, @fromSeq, @wearerId, @told)
            """;
        database.Execute(
            Sql,
            ("@deviceId", device.Id),
            ("@fromSeq", handover.FromSeq),
            ("@wearerId", handover.WearerId),
            ("@told", handover.IsTold)
        );
    }
}
