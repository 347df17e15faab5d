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

    /// <summary>
    /// Between pulls while following. Each makes the device write a journal page, so looking more often would only wear
    /// its flash.
    /// </summary>
    public static readonly TimeSpan FollowGap = TimeSpan.FromSeconds(4);

    // While following, acknowledging about a minute's records at a time is enough.
    private const int FollowedRecordsPerAcknowledgement = 64;

    private readonly Devices _devices = new(database);
    private readonly RecordStore _records = new(database);
    private readonly Clocks _clocks = new(database);
    private readonly ClockSync _clockSync = new(database);
    private readonly CuffReadingMatcher _cuffReadingMatcher = new(database);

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

    /// <summary>Whether the last pull gave the device a new calibration.</summary>
    public bool SentCalibration { get; private set; }

    /// <summary>
    /// Pulls all that the device has logged until now, and gives it the calibration that the stored cuff readings make.
    /// </summary>
    public void Pull(DeviceClient client)
    {
        Greeting greeting = client.HelloOnceSaved();
        DeviceInfo info = greeting.Info;
        StoredDevice device = Register(client, info);
        Device = device;

        _clocks.SetZone(device, greeting.Utc, Zone ?? Clocks.SystemZone);
        _clockSync.Update(device, client, greeting);
        FetchNewRecords(device, client, info);

        // The device is told only after everything before this number has been committed.
        if (IsAcknowledgementDue(info))
        {
            client.Acknowledge(info.NextSeq);
        }

        Calibrate(device, client, greeting);
    }

    private StoredDevice Register(DeviceClient client, DeviceInfo info)
    {
        if (info.Id == 0)
        {
            throw new ExplainedException(
                $"{client.Name} has no log, because its flash chip is not working. "
                    + "Run 'radialis status', and check the chip's wiring."
            );
        }

        if (Wearer is not null && _devices.Find(info.Id) is { } device && device.Wearer != Wearer)
        {
            HandOver(device, client, Wearer);
        }

        string source = info.Simulated ? Sources.Simulated : Sources.Device;
        return _devices.Register(info.Id, Devices.NameOf(info.Id), source, Wearer);
    }

    private void HandOver(StoredDevice device, DeviceClient client, string newWearer)
    {
        // Naming a device's first wearer is no change of hands.
        if (_devices.TryNameWearer(device, newWearer))
        {
            return;
        }

        // One person's calibration gives another wrong pressures.
        client.ForgetCalibration();
        OnWarning?.Invoke(
            $"{device.Name} was {device.Wearer}'s, so its calibration has been withdrawn. "
                + $"It needs a cuff reading from {newWearer}."
        );
    }

    private void FetchNewRecords(StoredDevice device, DeviceClient client, DeviceInfo info)
    {
        int seq = device.NextSeq;
        if (seq < info.OldestSeq)
        {
            var overwritten = new SeqRange(seq, info.OldestSeq);
            Store(device, info, new LogBatch(overwritten, Records: [], Missing: [overwritten]));
            seq = overwritten.Until;
        }

        while (seq < info.NextSeq)
        {
            int untilSeq = (int)Math.Min((long)seq + WindowRecords, info.NextSeq);
            var window = new LogWindow(new SeqRange(seq, untilSeq));
            try
            {
                client.Fetch(window);
            }
            finally
            {
                // What came before a link was lost is kept too.
                LogBatch batch = window.ToBatch();
                Store(device, info, batch);
                seq = batch.Range.Until;
            }
        }
    }

    /// <param name="device">As the store knew it when this pull began.</param>
    /// <param name="info">What the device said of its log then.</param>
    /// <param name="batch">The next part of that log.</param>
    private void Store(StoredDevice device, DeviceInfo info, LogBatch batch)
    {
        if (batch.Range.Count <= 0)
        {
            return;
        }

        Beats += _records.Add(device, batch);
        Records += batch.Records.Count;
        NoteMissing(batch, info.AcknowledgedSeq);
        Device = device with { NextSeq = batch.Range.Until };

        double shareDone = (double)(batch.Range.Until - device.NextSeq) / (info.NextSeq - device.NextSeq);
        OnStored?.Invoke(Device, batch, shareDone);
    }

    private void NoteMissing(LogBatch batch, int acknowledgedSeq)
    {
        long neverPulled = batch.Missing.Sum(run => Math.Max(run.Until - Math.Max(run.From, acknowledgedSeq), 0L));
        long pulledElsewhere = batch.Missing.Sum(run => run.Count) - neverPulled;
        Lost += neverPulled;
        if (neverPulled > 0)
        {
            OnWarning?.Invoke(
                $"{neverPulled:N0} records were overwritten or spoiled on the device before anyone pulled them. "
                    + "It holds six days: sync more often."
            );
        }

        if (pulledElsewhere > 0)
        {
            OnWarning?.Invoke(
                $"{pulledElsewhere:N0} older records are no longer on the device. They were pulled into another store."
            );
        }
    }

    private bool IsAcknowledgementDue(DeviceInfo info) =>
        info.AcknowledgedSeq < info.NextSeq
        && (!Following || info.NextSeq - info.AcknowledgedSeq >= FollowedRecordsPerAcknowledgement);

    private void Calibrate(StoredDevice device, DeviceClient client, Greeting greeting)
    {
        HashSet<long> settledIds = _cuffReadingMatcher.Resolve(device, greeting.Utc);
        Wearer wearer = new Wearers(database).Get(device.WearerId);
        var readings = new ReviewedReadings(database, wearer);
        foreach (StoredCuffReading reading in readings.All.Where(reading => settledIds.Contains(reading.Id)))
        {
            WarnIfUnused(reading);
        }

        CalibrationUpdate update = new CalibrationSender(database).Update(
            device,
            wearer,
            readings.On(device.Id),
            client,
            greeting
        );
        SentCalibration = update.WasSent;
        if (update.Problem is { } problem)
        {
            OnWarning?.Invoke(problem);
        }
    }

    private void WarnIfUnused(StoredCuffReading reading)
    {
        if (reading.Refusal is { } refusal)
        {
            OnWarning?.Invoke(
                $"The cuff reading {reading.Sbp:F0}/{reading.Dbp:F0} was not used: {refusal}. "
                    + "Sit still with the device on, and take another."
            );
        }
        else if (reading.IsHeld)
        {
            OnWarning?.Invoke($"The cuff reading {ReadingAdvice.WhyHeldWithCommands(reading)}");
        }
    }
}
