using Radialis.Protocol;
using Radialis.Store.Calibration;

namespace Radialis.Store.Ownership;

/// <summary>Takes on the log of a device whose flash chip was rewritten.</summary>
internal sealed class NewLog(Database database)
{
    /// <param name="ended">The log that the store has, which is kept as it is.</param>
    /// <param name="firstSeq">Where pulling the new one starts.</param>
    /// <param name="onDevice">
    /// The list of wearers that came with the rewritten flash, if the firmware keeps one.
    /// </param>
    /// <returns>The device that the new log is stored under.</returns>
    public StoredDevice Begin(StoredDevice ended, int firstSeq, WearerList? onDevice) =>
        database.Transact(() =>
        {
            var handovers = new Handovers(database);
            List<Handover> earlier = handovers.Of(ended);
            StoredDevice next = new Devices(database).BeginNewLog(ended, firstSeq);

            // What the flash says of wearers and calibration may be from before the device last changed hands.
            if (earlier.Count > 0)
            {
                new SharedWearerList(database, next).MarkSeen(onDevice ?? new WearerList());
                handovers.Add(next, earlier[^1] with { FromSeq = firstSeq, IsTold = false });
                new SentCalibrations(database).MarkForWithdrawal(next);
                new Wearers(database).DistrustLoggedPressures(next.WearerId);
            }

            return next;
        });
}
