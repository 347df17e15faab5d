using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Store.Days;
using Radialis.Store.Time;

namespace Radialis.Store.Calibration;

/// <summary>
/// Keeps cuff readings with the right beats when those are dated anew, or turn out to be someone else's.
/// </summary>
internal sealed class ReadingPlaces(Database database)
{
    // Less than this is drift, spread anew by a later sync.
    private const double LeastShiftS = 30;

    /// <summary>Notes that a reading was taken just now, by a device that is connected.</summary>
    public void Pin(long readingId, StoredDevice device, DeviceMoment moment)
    {
        const string Sql = """
            UPDATE cuff_readings
            SET device_id = @deviceId, boot = @boot, time_us = @timeUs, pinned = 1
            WHERE id = @id
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@id", readingId),
            ("@deviceId", device.Id),
            ("@boot", moment.Boot),
            ("@timeUs", moment.TimeUs)
        );
    }

    /// <summary>
    /// A pinned reading moves with its beats. Any other keeps the time that it was given, and waits to be joined to the
    /// beats that are now at that time.
    /// </summary>
    public void Review(StoredDevice device)
    {
        foreach (Wearer wearer in new Wearers(database).All())
        {
            Review(device, wearer);
        }
    }

    /// <summary>Parts other wearers' readings from a run of beats that are now one wearer's.</summary>
    /// <returns>How many readings that was.</returns>
    public int UnsettleOthers(StoredDevice device, StoredBeat first, StoredBeat last, long wearerId)
    {
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        bool DescribesRun(StoredCuffReading reading)
        {
            const long SpanUs = (long)(CalibrationPoint.SpanS * 1e6);
            if (reading.Place is { } place)
            {
                return (place.Boot, place.TimeUs).CompareTo((first.Beat.Boot, first.TimeUs)) >= 0
                    && (place.Boot, place.TimeUs - SpanUs).CompareTo((last.Beat.Boot, last.TimeUs)) <= 0;
            }

            double timeS = reading.CuffReading.TimeS;
            return timeS >= timeLine.UtcS(first.Beat.Boot, first.TimeUs)
                && timeS - CalibrationPoint.SpanS <= timeLine.UtcS(last.Beat.Boot, last.TimeUs);
        }

        List<StoredCuffReading> parted =
        [
            .. new Wearers(database)
                .All()
                .Where(other => other.Id != wearerId)
                .SelectMany(other => new CuffReadings(database).Of(other.Id))
                .Where(reading => reading.DeviceId == device.Id && DescribesRun(reading)),
        ];
        foreach (StoredCuffReading reading in parted)
        {
            Unsettle(reading);
        }

        return parted.Count(reading => reading.Features is not null);
    }

    private void Review(StoredDevice device, Wearer wearer)
    {
        List<StoredCuffReading> readings = new CuffReadings(database)
            .Of(wearer.Id)
            .FindAll(one => one.DeviceId == device.Id);
        if (readings.Count == 0)
        {
            return;
        }

        TimeLine timeLine = new Clocks(database).TimeLine(device);
        var history = new Lazy<History>(() => new History(database, wearer));
        foreach (StoredCuffReading reading in readings)
        {
            double timeS = reading.CuffReading.TimeS;
            if (reading.Place is not { } place)
            {
                var window = new TimeRange(timeS - CalibrationPoint.SpanS, timeS);
                if (reading.Refusal is not null && history.Value.LoggedBeats(window, device).Count > 0)
                {
                    Unsettle(reading);
                }

                continue;
            }

            double? placeS = timeLine.UtcS(place.Boot, place.TimeUs);
            if (placeS is not null && Math.Abs(placeS.Value - timeS) < LeastShiftS)
            {
                continue;
            }

            if (!reading.IsPinned)
            {
                Unsettle(reading);
            }
            else if (placeS is not null)
            {
                MoveTo(reading, placeS.Value);
            }
            else if (timeLine.NextStartUtcS(place.Boot) is { } nextStartS && timeS > nextStartS)
            {
                // Its true time is unknown, but it was before the next boot.
                long lastBeatUs = new BootTable(database).LastBeatUs(device, place.Boot);
                MoveTo(reading, nextStartS - (Math.Max(lastBeatUs - place.TimeUs, 0) / 1e6));
            }
        }
    }

    private void Unsettle(StoredCuffReading reading)
    {
        const string Sql = """
            UPDATE cuff_readings
            SET device_id = NULL, features = NULL, refusal = NULL, boot = NULL, time_us = NULL, pinned = 0
            WHERE id = @id
            """;
        database.ExecuteAndCommit(Sql, ("@id", reading.Id));
    }

    private void MoveTo(StoredCuffReading reading, double utcS) =>
        database.ExecuteAndCommit(
            "UPDATE OR IGNORE cuff_readings SET utc_ms = @utcMs WHERE id = @id",
            ("@id", reading.Id),
            ("@utcMs", Utc.Milliseconds(utcS))
        );
}
