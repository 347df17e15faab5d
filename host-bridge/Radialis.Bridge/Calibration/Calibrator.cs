using Radialis.Analysis;
using Radialis.Analysis.Days;
using Radialis.Analysis.Pressure;
using Radialis.Bridge.Days;
using Radialis.Bridge.Link;
using Radialis.Bridge.Store;
using Radialis.Protocol;

namespace Radialis.Bridge.Calibration;

/// <summary>Joins stored cuff readings to stored beats, and keeps a device's calibration in step with them.</summary>
internal sealed class CuffReadingMatcher(Database database)
{
    /// <summary>Older readings than these add little, and a fit's cost grows with the cube of their number.</summary>
    public const int MostReadings = 40;

    public const string Implausible = "together with the earlier readings it gives pressures that no person could have";

    // A beat is logged at most this long after it happened.
    private static readonly TimeSpan LogLag = TimeSpan.FromSeconds(3.8);

    private readonly CuffReadings _readings = new(database);
    private readonly RecordStore _records = new(database);

    // Read again by each call of Resolve, since a pull may have added to it.
    private History? _history;

    /// <summary>A wearer's usable readings on one device, in time order and timed in seconds since 1970.</summary>
    public List<CalibrationPoint> Points(StoredDevice device, long wearerId) =>
        [.. _readings.Of(wearerId).Where(reading => reading.DeviceId == device.Id).Select(reading => reading.Point).OfType<CalibrationPoint>()];

    /// <summary>A wearer's beats in the seconds before a time, timed in seconds since 1970.</summary>
    public List<Beat> BeatsBefore(StoredDevice device, long wearerId, double utcS, double seconds) =>
        (_history is { } known && known.Wearer.Id == wearerId ? known : _history = new History(database, new Wearers(database).Get(wearerId))).Beats(new TimeRange(utcS - seconds, utcS), device);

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
                if (beats.Count > 0 || new Devices(database).All().Count(other => other.WearerId == device.WearerId) == 1)
                {
                    _readings.Settle(reading, device, point, refusal);
                    refused.AddRange(point is null ? [reading with { Refusal = refusal }] : []);
                }
            }
        }

        return refused;
    }

    /// <summary>Settles what it can of a wearer's waiting readings, with no device near.</summary>
    public void Resolve(Wearer wearer) => new Devices(database).All().FindAll(device => device.WearerId == wearer.Id).ForEach(device => Resolve(device, null));

    /// <summary>
    /// Sends the calibration that the readings now give, unless the device has it. A store that never sent one
    /// leaves the device's alone, since another laptop may have.
    /// </summary>
    /// <returns>Why nothing usable could be sent, or null.</returns>
    public string? Update(StoredDevice device, DeviceClient client, Greeting greeting)
    {
        Wearer wearer = new Wearers(database).Get(device.WearerId);
        CalibrationPoint[] points = [.. Points(device, wearer.Id).TakeLast(MostReadings)];

        // The boot is part of it, because a restarted device no longer knows how old its calibration is.
        string wanted = points.Length == 0 ? "" : $"{greeting.Info.Boot} {wearer.Model} {wearer.HeightCm:R} {wearer.Raise?.SlopeMs:R} {string.Join(' ', points.Select(point => (long)point.Reading.TimeS + ":" + (int)point.Reading.Sbp + "/" + (int)point.Reading.Dbp))}";
        if (wanted == database.Query("SELECT calibration FROM devices WHERE id = $1", row => row.GetString(0), device.Id).First())
        {
            return null;
        }

        CalibrationRecord? record = points.Length == 0 ? null
            : wearer.Fitter.Fit(points).ToRecord(greeting.Info.TimeUs, Math.Max(Utc.Seconds(greeting.Utc) - points[^1].Reading.TimeS, 0));
        if (record?.IsPlausible() == true)
        {
            client.Calibrate(record);
        }
        else
        {
            client.ForgetCalibration();
        }

        database.Transact(() => database.Execute("UPDATE devices SET calibration = $2 WHERE id = $1", device.Id, wanted));
        return record?.IsPlausible() == false ? $"The latest cuff reading cannot be used: {Implausible}. See 'radialis calibrate --list'." : null;
    }

    private DateTimeOffset NewestBeatUtc(StoredDevice device) =>
        _records.Newest(device) is { } newest && new Clocks(database).TimeLine(device).At(newest.Beat.Boot, newest.TimeUs).Time is { } time
            ? time.ToDateTimeOffset()
            : DateTimeOffset.MinValue;
}
