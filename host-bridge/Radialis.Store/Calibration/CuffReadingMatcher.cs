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

    // Read again by each call of Resolve, since a pull may have added to it.
    private History? _history;

    /// <summary>
    /// A wearer's beats in the seconds before a time, as they were logged but timed in seconds since 1970.
    /// </summary>
    public List<Beat> BeatsBefore(StoredDevice device, long wearerId, double utcS, double seconds)
    {
        if (_history is null || _history.Wearer.Id != wearerId)
        {
            _history = new History(database, new Wearers(database).Get(wearerId));
        }

        return _history.LoggedBeats(new TimeRange(utcS - seconds, utcS), device);
    }

    /// <summary>Settles the waiting readings whose beats must by now be in the store.</summary>
    /// <param name="device">Its present wearer's readings are the ones settled.</param>
    /// <param name="pulledUtc">When its log was last pulled. Null takes the time of its newest stored beat.</param>
    /// <returns>The readings that it settled, with the reason for each that was refused.</returns>
    public List<StoredCuffReading> Resolve(StoredDevice device, DateTimeOffset? pulledUtc)
    {
        var settled = new List<StoredCuffReading>();
        _history = null;
        foreach (StoredCuffReading reading in _readings.Of(device.WearerId).Where(reading => reading.IsWaiting))
        {
            DateTimeOffset? storedUntil = pulledUtc is null ? _records.NewestUtc(device) : pulledUtc - LogLag;
            if (storedUntil is null || reading.Utc > storedUntil)
            {
                continue;
            }

            // With no beats here, another of the wearer's devices may have been the one worn.
            List<Beat> beats = BeatsBefore(device, device.WearerId, reading.CuffReading.TimeS, CalibrationPoint.SpanS);
            if (beats.Count == 0 && DevicesOf(device.WearerId).Count != 1)
            {
                continue;
            }

            CalibrationPoint? point = CalibrationPoint.From(reading.CuffReading, beats, out string refusal);
            _readings.Settle(reading, device, point, refusal);
            settled.Add(reading with { Refusal = point is null ? refusal : null });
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
