using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Store.Calibration;

/// <summary>Joins stored cuff readings to the beats that were logged while the cuff measured.</summary>
internal sealed class CuffReadingMatcher(Database database)
{
    // A beat is logged at most this long after it happened.
    private static readonly TimeSpan LogLag = TimeSpan.FromSeconds(3.8);

    private readonly CuffReadings _readings = new(database);
    private readonly RecordStore _records = new(database);

    /// <summary>Settles the waiting readings whose beats must by now be in the store.</summary>
    /// <param name="device">Its present wearer's readings are the ones settled.</param>
    /// <param name="pulledUtc">When its log was last pulled. Null takes the time of its newest stored beat.</param>
    /// <returns>The numbers of the readings that it settled.</returns>
    public HashSet<long> Resolve(StoredDevice device, DateTimeOffset? pulledUtc)
    {
        HashSet<long> settled = [];
        List<StoredCuffReading> waiting = _readings.Of(device.WearerId).FindAll(reading => reading.IsWaiting);
        if (waiting.Count == 0)
        {
            return settled;
        }

        DateTimeOffset? storedUntil = pulledUtc is null ? _records.NewestUtc(device) : pulledUtc - LogLag;
        var history = new History(database, new Wearers(database).Get(device.WearerId));
        foreach (StoredCuffReading reading in waiting.Where(reading => reading.Utc <= storedUntil))
        {
            double timeS = reading.CuffReading.TimeS;
            List<Beat> beats = history.LoggedBeats(new TimeRange(timeS - CalibrationPoint.SpanS, timeS), device);

            // With no beats here, another of the wearer's devices may have been the one worn.
            if (beats.Count == 0 && DevicesOf(device.WearerId).Count != 1)
            {
                continue;
            }

            CalibrationPoint? point = CalibrationPoint.From(reading.CuffReading, beats, out string refusal);
            _readings.Settle(reading, device, point, refusal);
            settled.Add(reading.Id);
        }

        return settled;
    }

    /// <summary>Settles what it can of a wearer's waiting readings, with no device near.</summary>
    public void Resolve(Wearer wearer)
    {
        foreach (StoredDevice device in DevicesOf(wearer.Id))
        {
            Resolve(device, pulledUtc: null);
        }
    }

    private List<StoredDevice> DevicesOf(long wearerId) =>
        new Devices(database).All().FindAll(device => device.WearerId == wearerId);
}
