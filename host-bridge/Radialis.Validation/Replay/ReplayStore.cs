using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Validation.Replay;

/// <summary>Keeps a replay in a store, as a device and wearer of its own.</summary>
internal sealed class ReplayStore
{
    private readonly RecordStore _records;
    private readonly CuffReadingMatcher _calibrator;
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
        var devices = new Devices(database);
        var clocks = new Clocks(database);
        HashSet<string> taken =
        [
            .. devices.All().Select(device => device.Name),
            .. new Wearers(database).All().Select(wearer => wearer.Name),
        ];
        string name = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(n => n == 1 ? recording.Name : $"{recording.Name} ({n})")
            .First(free => !taken.Contains(free));

        // Negative, so that it is no real device's.
        _device = devices.Register(
            -Random.Shared.NextInt64(1, 1L << 48),
            name,
            Sources.Replay,
            clockOffsetS: replayer.ZeroS
        );
        _records = new RecordStore(database);
        _calibrator = new CuffReadingMatcher(database);
        _delay = replayer.Delay;

        DateTimeOffset start = now.AddSeconds(replayer.ZeroS - recording.EndS);
        clocks.AddAnchor(
            _device,
            boot: 1,
            new ClockRecord { UtcMs = start.ToUnixTimeMilliseconds(), Remembered = true }
        );
        clocks.SetZone(_device, start, Clocks.SystemZone);
        foreach (
            CuffReading reading in readings.Where(reading =>
                reading.TimeS >= recording.StartS && reading.TimeS <= recording.EndS
            )
        )
        {
            new CuffReadings(database).Add(
                _device.WearerId,
                start.AddSeconds(reading.TimeS - replayer.ZeroS),
                reading.Sbp,
                reading.Dbp
            );
        }
    }

    public void Add(LogBatch batch) => _records.Add(_device, batch, _delay.At);

    /// <summary>Joins the cuff readings to their beats, now that all are stored.</summary>
    public void Finish() => _calibrator.Resolve(_device, DateTimeOffset.MaxValue);
}
