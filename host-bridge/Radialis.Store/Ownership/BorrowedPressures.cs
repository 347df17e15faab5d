using Radialis.Analysis.Days;

namespace Radialis.Store.Ownership;

/// <summary>
/// Finds the wearers who had a device before its last wearer's calibration was withdrawn. The pressures that it logged
/// for them then must not be shown as theirs, even in a store that only heard of the handover.
/// </summary>
internal sealed class BorrowedPressures(Database database)
{
    // About half an hour. A calibrated device gives some pressures in that time.
    private const int FirstBeats = 2000;

    private readonly RecordStore _records = new(database);

    public void Distrust(StoredDevice device)
    {
        var wearers = new Wearers(database);
        List<Turn> turns = new Handovers(database).Turns(device);
        foreach ((Turn before, Turn turn) in turns.Zip(turns.Skip(1)))
        {
            if (turn.WearerId is not { } wearerId || wearerId == before.WearerId)
            {
                continue;
            }

            if (!wearers.Get(wearerId).HasHadReading && BeginsWithPressures(device, turn))
            {
                wearers.DistrustLoggedPressures(wearerId);
            }
        }
    }

    private bool BeginsWithPressures(StoredDevice device, Turn turn)
    {
        // One that applies from the start of a boot is the old one, logged again.
        LoggedCalibration? own = _records
            .Calibrations(device, turn.Seqs.From)
            .Find(logged => logged.Calibration.TimeUs > 0);
        int untilSeq = Math.Min(own?.Seq ?? int.MaxValue, turn.Seqs.Until);
        IEnumerable<StoredBeat> first = _records.Beats(device, turn.Seqs.From).Take(FirstBeats);

        // The few beats that pass during a handover are too few to give a minute a pressure.
        return first.Count(stored => stored.Beat.Seq < untilSeq && stored.Beat.Sbp is not null)
            >= MinuteSums.FewestBeats;
    }
}
