using NodaTime;
using Radialis.Bridge.Calibration;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Bridge;

/// <summary>Brings the store up to date with a device's log. The counts run on across calls and connections.</summary>
internal sealed class LogSync(Database database)
{
    /// <summary>Records for each transaction: about a quarter of an hour of beats.</summary>
    public const int WindowRecords = 1024;

    /// <summary>Between pulls while following. Each makes the device write a journal page, so looking more often would only wear its flash.</summary>
    public static readonly TimeSpan FollowGap = TimeSpan.FromSeconds(4);

    private const int FollowedRecordsUnacknowledged = 64;
    private const long AnchorGapUs = 600_000_000;

    private readonly Devices _devices = new(database);
    private readonly RecordStore _records = new(database);
    private readonly Clocks _clocks = new(database);
    private readonly CuffReadingMatcher _calibrator = new(database);
    private (long DeviceId, Anchor Anchor)? _lastAnchor;

    /// <summary>Whose the records pulled from now on are. Null keeps the device's wearer.</summary>
    public string? Wearer { get; init; }

    /// <summary>Where the wearer is now. Null asks the system each time, since a laptop travels.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>Called after each commit with the batch, and the share of this pull that is done.</summary>
    public Action<StoredDevice, LogBatch, double>? OnStored { get; init; }

    /// <summary>Told at once of what the user must know, even if the pull then fails.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Another pull will come in a few seconds.</summary>
    public bool Following { get; init; }

    public StoredDevice? Device { get; private set; }

    public long Records { get; private set; }

    public long Beats { get; private set; }

    /// <summary>Records that the device overwrote or could not read back, and that no bridge had pulled.</summary>
    public long Lost { get; private set; }

    /// <summary>Pulls all that the device has logged until now, and gives it the calibration that the stored cuff readings make.</summary>
    public void Pull(DeviceClient client)
    {
        Greeting greeting = client.HelloOnceSaved();
        DeviceInfo info = greeting.Info;
        StoredDevice device = Device = Register(client, info);
        if (NoteClock(device, greeting) is { } anchor)
        {
            client.SetClock(anchor);
        }

        int firstSeq = device.NextSeq;
        int seq = firstSeq;
        if (seq < info.OldestSeq)
        {
            var gone = new SeqRange(seq, info.OldestSeq);
            Store(new LogBatch(gone, [], [gone]));
        }

        while (seq < info.NextSeq)
        {
            var window = new LogWindow(new SeqRange(seq, (int)Math.Min((long)seq + WindowRecords, info.NextSeq)));
            try
            {
                client.Fetch(window);
            }
            finally
            {
                Store(window.ToBatch());
            }
        }

        // Only now: everything before this number has been committed. While following, a minute's worth at a time is enough.
        if (
            info.AcknowledgedSeq < info.NextSeq
            && (!Following || info.NextSeq - info.AcknowledgedSeq >= FollowedRecordsUnacknowledged)
        )
        {
            client.Acknowledge(info.NextSeq);
        }

        Calibrate(device, client, greeting);

        void Store(LogBatch batch)
        {
            if (batch.Range.Count > 0)
            {
                Beats += _records.Add(device, batch);
                Records += batch.Records.Count;
                NoteMissing(batch, info.AcknowledgedSeq);
                seq = batch.Range.Until;
                Device = device with { NextSeq = seq };
                OnStored?.Invoke(Device, batch, (double)(seq - firstSeq) / (info.NextSeq - firstSeq));
            }
        }
    }

    private void Calibrate(StoredDevice device, DeviceClient client, Greeting greeting)
    {
        foreach (StoredCuffReading refused in _calibrator.Resolve(device, greeting.Utc))
        {
            OnWarning?.Invoke(
                $"The cuff reading {refused.Sbp:F0}/{refused.Dbp:F0} was not used: {refused.Refusal}. Sit still with the device on, and take another."
            );
        }

        if (new CalibrationSender(database).Update(device, client, greeting) is { } problem)
        {
            OnWarning?.Invoke(problem);
        }
    }

    private void NoteMissing(LogBatch batch, int acknowledgedSeq)
    {
        long neverPulled = batch.Missing.Sum(run => Math.Max(run.Until - Math.Max(run.From, acknowledgedSeq), 0L));
        long elsewhere = batch.Missing.Sum(run => run.Count) - neverPulled;
        Lost += neverPulled;
        if (neverPulled > 0)
        {
            OnWarning?.Invoke(
                $"{neverPulled:N0} records were overwritten or spoiled on the device before anyone pulled them. It holds six days: sync more often."
            );
        }

        if (elsewhere > 0)
        {
            OnWarning?.Invoke(
                $"{elsewhere:N0} older records are no longer on the device. They were pulled into another store."
            );
        }
    }

    private StoredDevice Register(DeviceClient client, DeviceInfo info)
    {
        if (info.Id == 0)
        {
            throw new ExplainedException(
                $"{client.Name} has no log, because its flash chip is not working. Run 'radialis status', and check the chip's wiring."
            );
        }

        // One person's calibration gives another wrong pressures. Naming a device's first wearer is no change of hands.
        if (
            Wearer is not null
            && _devices.Find(info.Id) is { } known
            && known.Wearer != Wearer
            && !_devices.TryNameWearer(known, Wearer)
        )
        {
            client.ForgetCalibration();
            OnWarning?.Invoke(
                $"{known.Name} was {known.Wearer}'s, so its calibration has been withdrawn. It needs a cuff reading from {Wearer}."
            );
        }

        return _devices.Register(
            info.Id,
            Devices.NameOf(info.Id),
            info.Simulated ? Sources.Simulated : Sources.Device,
            Wearer
        );
    }

    /// <returns>The anchor, if it is news: the first of this boot, the first for ten minutes, or a correction.</returns>
    private ClockRecord? NoteClock(StoredDevice device, Greeting greeting)
    {
        _clocks.SetZone(device, greeting.Utc, Zone ?? Clocks.SystemZone);
        DeviceInfo info = greeting.Info;
        var clock = new ClockRecord
        {
            TimeUs = info.TimeUs / Record.TimeStepUs * Record.TimeStepUs,
            UtcMs = greeting.Utc.ToUnixTimeMilliseconds(),
        };
        var now = new Anchor(info.Boot, clock.TimeUs, clock.UtcMs, Remembered: false);
        Anchor? last =
            _lastAnchor is { } cached && (cached.DeviceId, cached.Anchor.Boot) == (device.Id, info.Boot)
                ? cached.Anchor
                : _clocks.TimeLine(device).Latest(info.Boot);
        if (
            !clock.IsPlausible()
            || (
                last is { Remembered: false } recent
                && now.TimeUs - recent.TimeUs < AnchorGapUs
                && TimeLine.Agree(recent, now)
            )
        )
        {
            _lastAnchor = last is null ? null : (device.Id, last.Value);
            return null;
        }

        _clocks.AddAnchor(device, info.Boot, clock);
        _lastAnchor = (device.Id, now);
        return clock;
    }
}
