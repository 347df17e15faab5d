using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Validation.Replay;

/// <summary>Keeps a replay in a store, as a device and wearer of its own.</summary>
internal sealed class ReplayStore
{
    private const long DeviceIdLimit = 1L << 48;

    private readonly RecordStore _records;
    private readonly CuffReadingMatcher _matcher;
    private readonly StoredDevice _device;
    private readonly MonitorDelay _delay;

    /// <summary>A recording has no date, so it is stored as ending now, and its times are marked approximate.</summary>
    public ReplayStore(
        Database database,
        Recording recording,
        Replayer replayer,
        IEnumerable<CuffReading> readings,
        DateTimeOffset now
    )
    {
        string name = FreeName(database, recording.Name);

        // Negative, so that it is no real device's.
        long deviceId = -Random.Shared.NextInt64(1, DeviceIdLimit);
        _device = new Devices(database).Register(deviceId, name, Sources.Replay, clockOffsetS: replayer.ZeroS);
        _records = new RecordStore(database);
        _matcher = new CuffReadingMatcher(database);
        _delay = replayer.Delay;

        DateTimeOffset deviceStart = now.AddSeconds(replayer.ZeroS - recording.EndS);
        SetClock(new Clocks(database), deviceStart);
        foreach (CuffReading reading in readings)
        {
            if (reading.TimeS >= recording.StartS && reading.TimeS <= recording.EndS)
            {
                DateTimeOffset takenAt = deviceStart.AddSeconds(reading.TimeS - replayer.ZeroS);
                new CuffReadings(database).Add(_device.WearerId, takenAt, reading.Sbp, reading.Dbp);
            }
        }
    }

    public void Add(LogBatch batch) => _records.Add(_device, batch, _delay.At);

    /// <summary>Joins the cuff readings to their beats, now that all are stored.</summary>
    public void Finish() => _matcher.Resolve(_device, DateTimeOffset.MaxValue);

    /// <summary>The name, with a number after it if a device or a wearer has it already.</summary>
    private static string FreeName(Database database, string wanted)
    {
        HashSet<string> taken =
        [
            .. new Devices(database).All().Select(device => device.Name),
            .. new Wearers(database).All().Select(wearer => wearer.Name),
        ];
        string name = wanted;
        for (int number = 2; taken.Contains(name); number++)
        {
            name = $"{wanted} ({number})";
        }

        return name;
    }

    private void SetClock(Clocks clocks, DateTimeOffset deviceStart)
    {
        var clock = new ClockRecord { UtcMs = deviceStart.ToUnixTimeMilliseconds(), Remembered = true };
        clocks.AddAnchor(_device, boot: 1, clock);
        clocks.SetZone(_device, deviceStart, Clocks.SystemZone);
    }
}
