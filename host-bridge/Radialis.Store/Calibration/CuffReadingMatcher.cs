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

    /// <summary>A wearer's usable readings on one device, in time order and timed in seconds since 1970.</summary>
    public List<CalibrationPoint> Points(StoredDevice device, long wearerId)
    {
        List<StoredCuffReading> onDevice = _readings.Of(wearerId).FindAll(reading => reading.DeviceId == device.Id);
        return [.. onDevice.Select(reading => reading.Point).OfType<CalibrationPoint>()];
    }

    /// <summary>A wearer's beats in the seconds before a time, timed in seconds since 1970.</summary>
    public List<Beat> BeatsBefore(StoredDevice device, long wearerId, double utcS, double seconds)
    {
        if (_history is null || _history.Wearer.Id != wearerId)
        {
            _history = new History(database, new Wearers(database).Get(wearerId));
        }

        return _history.Beats(new TimeRange(utcS - seconds, utcS), device);
    }

    /// <summary>Settles the waiting readings whose beats must by now be in the store.</summary>
    /// <param name="device">Its present wearer's readings are the ones settled.</param>
    /// <param name="pulledUtc">When its log was last pulled. Null takes the time of its newest stored beat.</param>
    /// <returns>The readings that were refused.</returns>
    public List<StoredCuffReading> Resolve(StoredDevice device, DateTimeOffset? pulledUtc)
    {
        var refused = new List<StoredCuffReading>();
        _history = null;
        foreach (StoredCuffReading reading in _readings.Of(device.WearerId).Where(reading => reading.IsWaiting))
        {
            DateTimeOffset storedUntil = pulledUtc is null ? NewestBeatUtc(device) : pulledUtc.Value - LogLag;
            if (reading.Utc > storedUntil)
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
            if (point is null)
            {
                refused.Add(reading with { Refusal = refusal });
            }
        }

        return refused;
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

    /// <returns>The earliest time there is, if the device has no beat or its newest cannot be dated.</returns>
    private DateTimeOffset NewestBeatUtc(StoredDevice device)
    {
        if (_records.Newest(device) is not { } newest)
        {
            return DateTimeOffset.MinValue;
        }

        TimeLine timeLine = new Clocks(database).TimeLine(device);
        return timeLine.At(newest.Beat.Boot, newest.TimeUs).Time?.ToDateTimeOffset() ?? DateTimeOffset.MinValue;
    }
}
