using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Validation.Replay;

/// <summary>Keeps a replay in a store, as a device and wearer of its own.</summary>
internal sealed class ReplayStore
{
    private const long DeviceIdLimit = 1L << Devices.UidBits;

    private readonly Database _database;
    private readonly RecordStore _records;
    private readonly CuffReadingMatcher _matcher;
    private readonly StoredDevice _device;
    private readonly MonitorDelay _delay;
    private readonly ModelFitter _fitter;

    /// <summary>A recording has no date, so it is stored as ending now, and its times are marked approximate.</summary>
    public ReplayStore(
        Database database,
        Recording recording,
        Replayer replayer,
        ReplayOptions options,
        DateTimeOffset now
    )
    {
        IEnumerable<string> deviceNames = new Devices(database).All().Select(device => device.Name);
        string name = new Wearers(database).FreeName(recording.Name, deviceNames);

        // Negative, so that it is no real device's.
        long deviceId = -Random.Shared.NextInt64(1, DeviceIdLimit);
        _device = new Devices(database).Register(deviceId, name, Sources.Replay, clockOffsetS: replayer.ZeroS);
        _database = database;
        _fitter = options.Fitter ?? ModelFitter.Default;
        _records = new RecordStore(database);
        _matcher = new CuffReadingMatcher(database);
        _delay = replayer.Delay;

        DateTimeOffset deviceStart = now.AddSeconds(replayer.ZeroS - recording.EndS);
        SetClock(new Clocks(database), deviceStart);
        var wearers = new Wearers(database);
        wearers.Save(wearers.Get(_device.WearerId) with { Model = _fitter.Kind });

        var readings = new CuffReadings(database);
        foreach (CuffReading reading in options.Cuff)
        {
            if (reading.TimeS >= recording.StartS && reading.TimeS <= recording.EndS)
            {
                DateTimeOffset takenAt = deviceStart.AddSeconds(reading.TimeS - replayer.ZeroS);
                readings.Add(_device.WearerId, takenAt, reading.Sbp, reading.Dbp);
            }
        }
    }

    public void Add(LogBatch batch) => _records.Add(_device, batch, _delay.At);

    /// <summary>Joins the cuff readings to their beats, now that all are stored.</summary>
    /// <param name="confirm">Whether they count as confirmed, as they did for the device.</param>
    public void Finish(bool confirm = true)
    {
        _matcher.Resolve(_device, DateTimeOffset.MaxValue);
        if (confirm)
        {
            var readings = new CuffReadings(_database);
            readings.Confirm(_device.WearerId, readings.Of(_device.WearerId).Select(reading => reading.Id));
        }
    }

    /// <summary>Once finished: every beat on the recording's clock, as the store's views would show it.</summary>
    public IEnumerable<RevisedBeat> BeatsInHindsight()
    {
        Wearer wearer = new Wearers(_database).Get(_device.WearerId) with { Prior = _fitter.Prior };
        var history = new History(_database, wearer);
        return history.AllPeriods.SelectMany(period => history.RevisedBeats(period, DeviceTimeRange.WholeBoot));
    }

    private void SetClock(Clocks clocks, DateTimeOffset deviceStart)
    {
        var clock = new ClockRecord { UtcMs = deviceStart.ToUnixTimeMilliseconds(), Remembered = true };
        clocks.AddAnchor(_device, boot: 1, clock);
        clocks.SetZone(_device, deviceStart, Clocks.SystemZone);
    }
}
