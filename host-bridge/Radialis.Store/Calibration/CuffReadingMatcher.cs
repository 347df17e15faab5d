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
    public List<CalibrationPoint> Points(StoredDevice device, long wearerId) =>
        [
            .. _readings
                .Of(wearerId)
                .Where(reading => reading.DeviceId == device.Id)
                .Select(reading => reading.Point)
                .OfType<CalibrationPoint>(),
        ];

    /// <summary>A wearer's beats in the seconds before a time, timed in seconds since 1970.</summary>
    public List<Beat> BeatsBefore(StoredDevice device, long wearerId, double utcS, double seconds) =>
        (
            _history is { } known && known.Wearer.Id == wearerId
                ? known
                : _history = new History(database, new Wearers(database).Get(wearerId))
        ).Beats(new TimeRange(utcS - seconds, utcS), device);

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
            if (reading.Utc <= (pulledUtc - LogLag ?? NewestBeatUtc(device)))
            {
                List<Beat> beats = BeatsBefore(device, device.WearerId, reading.Reading.TimeS, CalibrationPoint.SpanS);
                CalibrationPoint? point = CalibrationPoint.From(reading.Reading, beats, out string refusal);

                // Another of the wearer's devices may have been the one worn.
                if (
                    beats.Count > 0
                    || new Devices(database).All().Count(other => other.WearerId == device.WearerId) == 1
                )
                {
                    _readings.Settle(reading, device, point, refusal);
                    refused.AddRange(point is null ? [reading with { Refusal = refusal }] : []);
                }
            }
        }

        return refused;
    }

    /// <summary>Settles what it can of a wearer's waiting readings, with no device near.</summary>
    public void Resolve(Wearer wearer) =>
        new Devices(database)
            .All()
            .FindAll(device => device.WearerId == wearer.Id)
            .ForEach(device => Resolve(device, null));

    private DateTimeOffset NewestBeatUtc(StoredDevice device) =>
        _records.Newest(device) is { } newest
        && new Clocks(database).TimeLine(device).At(newest.Beat.Boot, newest.TimeUs).Time is { } time
            ? time.ToDateTimeOffset()
            : DateTimeOffset.MinValue;
}
