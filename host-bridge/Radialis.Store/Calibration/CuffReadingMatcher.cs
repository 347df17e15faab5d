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
    /// <param name="device">The readings of all who have worn it are the ones settled.</param>
    /// <param name="pulledUtc">When its log was last pulled. Null takes the time of its newest stored beat.</param>
    /// <returns>The numbers of the readings that it settled.</returns>
    public HashSet<long> Resolve(StoredDevice device, DateTimeOffset? pulledUtc) =>
        [.. new Wearers(database).All().SelectMany(wearer => Resolve(wearer, device, pulledUtc))];

    /// <summary>Settles what it can of a wearer's waiting readings, with no device near.</summary>
    public void Resolve(Wearer wearer)
    {
        if (database.IsReadOnly)
        {
            return;
        }

        // A device's present log comes before one that has ended.
        foreach (StoredDevice device in new Devices(database).All().OrderBy(device => device.HasEnded))
        {
            Resolve(wearer, device, pulledUtc: null);
        }
    }

    private List<long> Resolve(Wearer wearer, StoredDevice device, DateTimeOffset? pulledUtc)
    {
        List<long> settled = [];
        List<StoredCuffReading> waiting = _readings.Of(wearer.Id).FindAll(reading => reading.IsWaiting);
        if (waiting.Count == 0)
        {
            return settled;
        }

        DateTimeOffset? storedUntil = pulledUtc is null ? _records.NewestUtc(device) : pulledUtc - LogLag;
        var history = new History(database, wearer);
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        bool isOnlyDevice = DevicesOf(history) is [long only] && only == device.Id;
        foreach (StoredCuffReading reading in waiting.Where(reading => reading.Utc <= storedUntil))
        {
            // A pinned reading has no true time until its boot has.
            if (reading.Place is { } pin && (reading.DeviceId != device.Id || !timeLine.IsDated(pin.Boot)))
            {
                continue;
            }

            double timeS = reading.CuffReading.TimeS;
            List<Beat> beats = history.LoggedBeats(new TimeRange(timeS - CalibrationPoint.SpanS, timeS), device);

            // With no beats here, another of the wearer's devices may have been the one worn.
            if (beats.Count == 0 && !isOnlyDevice)
            {
                continue;
            }

            DeviceMoment? place = beats is [.., { Boot: int boot }]
                ? new DeviceMoment(boot, timeLine.DeviceTimeUs(boot, timeS))
                : null;
            CalibrationPoint? point = CalibrationPoint.From(reading.CuffReading, beats, out string refusal);
            _readings.Settle(reading, device, point, refusal, reading.Place ?? place);
            settled.Add(reading.Id);
        }

        return settled;
    }

    /// <summary>Those that a wearer has now, or if they have none, those that they have worn.</summary>
    private List<long> DevicesOf(History history)
    {
        List<StoredDevice> devices = new Devices(database).All();
        List<StoredDevice> present = devices.FindAll(device =>
            device.WearerId == history.Wearer.Id && !device.HasEnded
        );
        IEnumerable<StoredDevice> worn = history.AllPeriods.Select(period => period.Device);
        return [.. (present.Count > 0 ? present : worn).Select(device => device.Id).Distinct()];
    }
}
