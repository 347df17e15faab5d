using System.Text.Json;
using Radialis.Protocol;
using Radialis.Store.Calibration;

namespace Radialis.Store.Ownership;

/// <summary>
/// Keeps a store's handovers in step with the list on the device. That list is how a second laptop, or a restored
/// backup, learns that the device has changed hands.
/// </summary>
internal sealed class SharedWearerList(Database database, StoredDevice device)
{
    private readonly Handovers _handovers = new(database);
    private readonly WearerTags _tags = new(database);

    /// <summary>Takes over what is new in the device's list.</summary>
    /// <returns>Whether anything was.</returns>
    public bool Adopt(WearerList onDevice)
    {
        List<Entry> entries = EntriesOf(onDevice);
        return !entries.SequenceEqual(Seen()) && database.Transact(() => AdoptUnseen(entries));
    }

    /// <summary>Notes a list as known, without acting on it.</summary>
    public void MarkSeen(WearerList onDevice) => SaveSeen(EntriesOf(onDevice));

    /// <returns>The list that the device should have, or null if it has been told of every handover.</returns>
    public WearerList? WithUntold()
    {
        List<Handover> untold = [.. _handovers.Of(device).SkipWhile(handover => handover.IsTold)];
        if (untold.Count == 0)
        {
            return null;
        }

        List<Entry> seen = Seen();
        int TagOf(long? wearerId) =>
            wearerId is null ? WearerTags.ForUnnamed() : _tags.Of(wearerId.Value, seen.Select(entry => entry.Tag));

        List<Entry> entries = seen.FindAll(entry => entry.FromSeq < untold[0].FromSeq);
        if (seen.Count == 0 && untold[0].FromSeq > 0)
        {
            long? firstWearerId = _handovers.WearerAt(device, untold[0].FromSeq - 1);
            entries.Add(new Entry(FromSeq: 0, TagOf(firstWearerId)));
        }

        foreach (Handover handover in untold)
        {
            entries.Add(new Entry(handover.FromSeq, TagOf(handover.WearerId)));
        }

        return ListOf([.. entries.TakeLast(WearerList.MostEntries)]);
    }

    /// <summary>Notes that the device has taken the list from <see cref="WithUntold"/>.</summary>
    public void MarkTold(WearerList told) =>
        database.Transact(() =>
        {
            MarkSeen(told);
            _handovers.MarkAllTold(device);
        });

    private static List<Entry> EntriesOf(WearerList list) =>
        [.. list.FromSeqs.Zip(list.Tags, (fromSeq, tag) => new Entry(fromSeq, tag)).Take(list.Count)];

    private static WearerList ListOf(List<Entry> entries)
    {
        var list = new WearerList { Count = entries.Count };
        foreach ((int place, Entry entry) in entries.Index())
        {
            list.FromSeqs[place] = entry.FromSeq;
            list.Tags[place] = entry.Tag;
        }

        return list;
    }

    private bool AdoptUnseen(List<Entry> entries)
    {
        List<Entry> seen = Seen();
        List<Entry> unseen = [.. entries.SkipWhile(seen.Contains)];
        SaveSeen(entries);
        if (unseen.Count == 0)
        {
            return false;
        }

        if (seen.Count == 0 && unseen[0].FromSeq == 0)
        {
            IdentifyFirstWearer(unseen[0].Tag, lastSeq: unseen.Count > 1 ? unseen[1].FromSeq - 1 : int.MaxValue);
            unseen.RemoveAt(0);
        }
        else if (unseen.Count == WearerList.MostEntries && unseen[0].FromSeq > device.NextSeq)
        {
            // The list is full, and the handovers that have dropped off it were never seen here.
            _handovers.Add(device, new Handover(device.NextSeq, AddUnnamed(), IsTold: true));
        }

        if (unseen.Count == 0)
        {
            return false;
        }

        _handovers.Add(device, [.. unseen.Select(entry => new Handover(entry.FromSeq, WearerOf(entry), IsTold: true))]);

        // Whoever handed it over has seen to its calibration.
        new SentCalibrations(database).Clear(device);
        return true;
    }

    // Another store may call the first wearer anything, so their tag moves nothing that is stored here.
    private void IdentifyFirstWearer(int tag, int lastSeq)
    {
        if (_tags.WearerOf(tag) is not { } known)
        {
            _tags.Assign(tag, _handovers.WearerAt(device, lastSeq));
        }
        else if (device.NextSeq == 0)
        {
            _handovers.Add(device, new Handover(FromSeq: 0, known, IsTold: true));
        }
    }

    /// <returns>Null for a wearer who was deleted here. Someone unknown becomes a new, unnamed wearer.</returns>
    private long? WearerOf(Entry entry)
    {
        long? wearerId = _tags.WearerOf(entry.Tag);
        bool wasDeleted = wearerId is null && _tags.InUse().ContainsKey(entry.Tag);
        if (wasDeleted && entry.FromSeq >= device.NextSeq)
        {
            return null;
        }

        wearerId ??= AddUnnamed();
        _tags.Assign(entry.Tag, wearerId);
        return wearerId;
    }

    private long AddUnnamed() => new Wearers(database).AddUnnamed(device.Name);

    private List<Entry> Seen()
    {
        const string Sql = """
            SELECT wearers_seen
            FROM devices
            WHERE id = @deviceId
            """;
        string json = database.QueryFirst(Sql, row => row.Text("wearers_seen"), ("@deviceId", device.Id));
        return json == "[]" ? [] : JsonSerializer.Deserialize<List<Entry>>(json) ?? [];
    }

    private void SaveSeen(List<Entry> entries)
    {
        const string Sql = """
            UPDATE devices
            SET wearers_seen = @json
            WHERE id = @deviceId
            """;
        database.ExecuteAndCommit(Sql, ("@deviceId", device.Id), ("@json", JsonSerializer.Serialize(entries)));
    }

    /// <summary>Stored as JSON, under these names.</summary>
    private sealed record Entry(int FromSeq, int Tag);
}
