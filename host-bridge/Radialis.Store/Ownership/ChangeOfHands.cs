using Radialis.Core;
using Radialis.Store.Calibration;
using Radialis.Store.Time;

namespace Radialis.Store.Ownership;

/// <summary>Names a device's wearer, or hands it to another, in the store. The next sync tells the device.</summary>
internal sealed class ChangeOfHands(Database database, StoredDevice device)
{
    private readonly Wearers _wearers = new(database);
    private readonly Handovers _handovers = new(database);
    private readonly WearerTags _tags = new(database);

    private Wearer Present => _wearers.Get(new Devices(database).Get(device.Id).WearerId);

    /// <summary>Whether its last wearer has been deleted, so that what it logs is nobody's.</summary>
    public bool IsNobodys => _handovers.Of(device) is [.., { WearerId: null }];

    /// <summary>
    /// Gives a new name to the unnamed wearer whom it must mean: one whom another store knows by that name, or else the
    /// device's present one, unless another store knows them by a different name.
    /// </summary>
    /// <returns>Them, as they were called before. Null if there is none.</returns>
    public Wearer? TryName(string name)
    {
        Wearer present = Present;
        bool isNamedElsewhere = _tags.InUse().Any(tag => tag.Value == present.Id && WearerTags.IsFromName(tag.Key));
        return TryNameByTag(name) ?? (isNamedElsewhere ? null : TryName(present, name));
    }

    /// <summary>
    /// Makes the records from a number on someone's, and has the last wearer's calibration withdrawn. If they have the
    /// device already, this corrects when they got it.
    /// </summary>
    /// <param name="name">They are added if they are new.</param>
    /// <param name="fromSeq">Their first record.</param>
    /// <param name="takesLogged">Whether any was logged under the last wearer's calibration.</param>
    public Moved HandOver(string name, int fromSeq, bool takesLogged) =>
        database.Transact(() =>
        {
            TryNameByTag(name);
            long nextId = _wearers.FindOrAdd(name).Id;
            if (_handovers.WearerAt(device, int.MaxValue) != nextId)
            {
                new SentCalibrations(database).MarkForWithdrawal(device);
            }

            if (takesLogged)
            {
                _wearers.DistrustLoggedPressures(nextId);
            }

            var handover = new Handover(fromSeq, nextId, IsTold: false);
            Moved moved = _handovers.Add(device, [.. GivingBack(handover), handover]);
            RemoveUnusedStandIns();
            return moved;
        });

    /// <summary>Gives a device that is nobody's to someone, from a record on.</summary>
    /// <param name="heir">Null leaves them unnamed.</param>
    /// <param name="fromSeq">Their first record.</param>
    public void EndNobodysTurn(string? heir, int fromSeq) =>
        database.Transact(() =>
        {
            // Cuff readings that were entered since the deletion are the stand-in's, and so the next wearer's.
            Wearer present = Present;
            bool hasStandIn = IsStandIn(present);
            if (hasStandIn && heir is not null && TryNameByTag(heir) is null)
            {
                TryName(present, heir);
            }

            string name = heir ?? _wearers.Get(hasStandIn ? present.Id : _wearers.AddUnnamed(device.Name)).Name;
            HandOver(name, fromSeq, takesLogged: false);
        });

    /// <summary>Removes the unnamed wearers who took a deleted one's place, and never got the device.</summary>
    public void RemoveUnusedStandIns()
    {
        List<StoredDevice> devices = new Devices(database).All();
        foreach (Wearer standIn in _wearers.All().Where(IsStandIn))
        {
            bool hasDevice = devices.Exists(worn => worn.WearerId == standIn.Id);
            bool hasTests = new StandTests(database, standIn.Id).In(TimeRange.Always).Count > 0;
            if (!hasDevice && !hasTests && WearerTotals.Of(database, standIn).IsEmpty)
            {
                database.Transact(() => new Eraser(database).DeleteWearer(standIn.Id));
            }
        }
    }

    /// <summary>The number of the first beat at or after a time. Null if the store has none so late.</summary>
    public int? FirstSeqAt(DateTimeOffset time)
    {
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        double timeS = Utc.Seconds(time);
        foreach ((int boot, long lastBeatUs) in new BootTable(database).LastBeatsUs(device).OrderBy(one => one.Key))
        {
            if (timeLine.UtcS(boot, lastBeatUs) >= timeS)
            {
                return new RecordStore(database).FirstSeqAt(device, boot, timeLine.DeviceTimeUs(boot, timeS));
            }
        }

        return null;
    }

    /// <summary>If a wearer got the device later than was said, the time between is the one's before them.</summary>
    private Handover[] GivingBack(Handover corrected)
    {
        List<Handover> handovers = _handovers.Of(device);
        int before = handovers.FindLastIndex(handover => handover.WearerId != corrected.WearerId);
        bool isPutLater =
            before >= 0 && before + 1 < handovers.Count && handovers[before + 1].FromSeq < corrected.FromSeq;
        if (!isPutLater)
        {
            return [];
        }

        long wearerId = handovers[before].WearerId ?? _wearers.AddUnnamed(device.Name);
        return [new Handover(handovers[before + 1].FromSeq, wearerId, IsTold: false)];
    }

    private Wearer? TryNameByTag(string name) =>
        _tags.InUse().GetValueOrDefault(WearerTags.FromName(name)) is { } id ? TryName(_wearers.Get(id), name) : null;

    /// <returns>Null if they have a name already, or it is someone else's.</returns>
    private Wearer? TryName(Wearer wearer, string name) =>
        wearer.GoesBy(device) && wearer.Name != name && _wearers.TryRename(wearer.Id, name) ? wearer : null;

    private bool IsStandIn(Wearer wearer) =>
        wearer.GoesBy(device)
        && !_tags.InUse().ContainsValue(wearer.Id)
        && !_handovers.Of(device).Exists(handover => handover.WearerId == wearer.Id);
}
