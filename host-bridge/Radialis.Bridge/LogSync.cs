using NodaTime;
using Radialis.Bridge.Calibration;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Ownership;

namespace Radialis.Bridge;

/// <summary>Brings the store up to date with a device's log. The counts run on across calls and connections.</summary>
internal sealed class LogSync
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

    private readonly Database _database;
    private readonly Devices _devices;
    private readonly RecordStore _records;
    private readonly ClockSync _clock;
    private SyncConnection? _connection;
    private Greeting? _greeting;
    private bool _hasGivenWearer;
    private string? _calibrationNotice;

    public LogSync(Database database)
    {
        _database = database;
        _devices = new Devices(database);
        _records = new RecordStore(database);
        _clock = new ClockSync(database, Warn);
    }

    /// <summary>Whose the records are that nobody has pulled yet. Null keeps the device's wearer.</summary>
    public string? Wearer { get; init; }

    /// <summary>Who gets the device if its last wearer has been deleted, when no wearer is given.</summary>
    public string? Heir { get; init; }

    /// <summary>Whether the user vouches for this computer's clock against earlier syncs.</summary>
    public bool TrustsClock { get; init; }

    /// <summary>Whether a log that has gone backwards is taken on as a new one, and not refused.</summary>
    public bool TakesNewLog { get; init; }

    /// <summary>Where the wearer is now. Null asks the system each time, since a laptop travels.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>Called after each commit with the batch, and the share of this pull that is done.</summary>
    public Action<StoredDevice, LogBatch, double>? OnStored { get; init; }

    /// <summary>Told at once of what the user must know, even if the pull then fails.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Told of each cuff reading that a pull could not use. Without this, that is a warning.</summary>
    public Action<StoredCuffReading>? OnUnusedReading { get; init; }

    /// <summary>Another pull will come in a few seconds.</summary>
    public bool Following { get; init; }

    public StoredDevice? Device { get; private set; }

    public long Records { get; private set; }

    public long Beats { get; private set; }

    /// <summary>Records that the device overwrote or could not read back, and that no bridge had pulled.</summary>
    public long Lost { get; private set; }

    /// <summary>Whether the last pull gave the device a new calibration.</summary>
    public bool SentCalibration { get; private set; }

    /// <summary>Whose calibration the device had after the last pull.</summary>
    public CalibrationState Calibration { get; private set; }

    /// <inheritdoc cref="ClockSync.Error"/>
    public TimeSpan ClockError => _clock.Error;

    /// <summary>What a failure has left in the store. Null if the device was never reached.</summary>
    public string? WhatWasKept =>
        Device is null
            ? null
            : $"What was pulled from {Device.Name} is kept in {_database.Path}: {Counted.Of(Beats, "new beat")}. "
                + "Any others stay on the device, and the next sync goes on from there.";

    // The name is given once, so that following does not undo what another command does later.
    private SyncChoices Choices => new(_hasGivenWearer ? null : Wearer, Heir, TakesNewLog);

    /// <summary>
    /// Pulls all that the device has logged until now, and gives it the calibration that the stored cuff readings make.
    /// </summary>
    public void Pull(DeviceClient client)
    {
        List<StoredDevice> known = _devices.All();
        Greeting greeting = client.HelloOnceSaved();
        DeviceInfo info = greeting.Info;
        if (info.Id == 0)
        {
            throw new ExplainedException(
                $"{client.Name} has no log, because its flash chip is not working. "
                    + "Run 'radialis status', and check the chip's wiring."
            );
        }

        bool isNewConnection = _connection?.GoesOnWith(client, info) != true;
        SyncConnection connection =
            _connection is null || isNewConnection
                ? new SyncConnection(
                    _database,
                    client,
                    info,
                    known.Find(stored => stored.Uid == info.Id),
                    Choices,
                    Warn
                )
                : _connection;
        _connection = connection;
        _greeting = greeting;

        StoredDevice device = connection.SettleWearer(info, Choices);
        _hasGivenWearer = true;
        Device = device;
        _clock.Note(device, greeting, TrustsClock);
        NoteZone(device, greeting, onlyIfFirst: true);
        FetchNewRecords(device, client, info);
        if (isNewConnection)
        {
            new BorrowedPressures(_database).Distrust(device);
        }

        // The device is told only after everything before this number has been committed.
        if (IsAcknowledgementDue(info))
        {
            client.Acknowledge(info.NextSeq);
        }

        bool mayHaveMoved = _clock.Judge(device, client);
        NoteZone(device, greeting, onlyIfFirst: false);
        SettleReadings(device, greeting.Utc - ClockError, reviewFirst: mayHaveMoved || isNewConnection);
        Calibrate(connection, new DeviceNow(info, Utc.Seconds(greeting.Utc - ClockError), _clock.IsBelieved));
    }

    /// <summary>
    /// Stores a cuff reading that the device's wearer took around the last pull. It belongs to the beats of that
    /// moment, even if this computer's clock is wrong.
    /// </summary>
    /// <param name="reading">The pressures.</param>
    /// <param name="takenAt">By this computer's clock.</param>
    /// <returns>The reading's number.</returns>
    public long AddJustTaken(CuffReading reading, DateTimeOffset takenAt)
    {
        if (Device is not { } device || _greeting is not { } greeting)
        {
            throw new InvalidOperationException("No device has been pulled from.");
        }

        long timeUs = greeting.Info.TimeUs + (long)(takenAt - greeting.Utc).TotalMicroseconds;
        return _database.Transact(() =>
        {
            Wearer wearer = new Wearers(_database).Get(device.WearerId);
            long id = new CuffReadings(_database).AddNew(wearer, takenAt - ClockError, reading);

            // The device may have started since the reading.
            if (timeUs >= 0)
            {
                new ReadingPlaces(_database).Pin(id, device, new DeviceMoment(greeting.Info.Boot, timeUs));
            }

            return id;
        });
    }

    private void Warn(string warning) => OnWarning?.Invoke(warning);

    // The first zone is needed to date the first beats. A later one waits until the clock has been judged.
    private void NoteZone(StoredDevice device, Greeting greeting, bool onlyIfFirst)
    {
        var clocks = new Clocks(_database);
        if (!onlyIfFirst || !clocks.HasZone(device))
        {
            clocks.SetZone(device, greeting.Utc - ClockError, Zone ?? Clocks.SystemZone);
        }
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
            Warn(
                $"{neverPulled:N0} records were overwritten or spoiled on the device before anyone pulled them. "
                    + "It holds six days: sync more often."
            );
        }

        if (pulledElsewhere > 0)
        {
            Warn(
                $"{pulledElsewhere:N0} older records are no longer on the device. They were pulled into another store."
            );
        }
    }

    private bool IsAcknowledgementDue(DeviceInfo info) =>
        info.AcknowledgedSeq < info.NextSeq
        && (!Following || info.NextSeq - info.AcknowledgedSeq >= FollowedRecordsPerAcknowledgement);

    private void SettleReadings(StoredDevice device, DateTimeOffset now, bool reviewFirst)
    {
        if (reviewFirst)
        {
            new ReadingPlaces(_database).Review(device);
        }

        HashSet<long> settledIds = new CuffReadingMatcher(_database).Resolve(device, now);
        if (settledIds.Count == 0)
        {
            return;
        }

        IEnumerable<StoredCuffReading> unused = new Wearers(_database)
            .All()
            .SelectMany(wearer => new ReviewedReadings(_database, wearer).All)
            .Where(reading => settledIds.Contains(reading.Id) && !reading.IsUsed);
        Action<StoredCuffReading> tell = OnUnusedReading ?? (reading => Warn(ReadingAdvice.WhyUnused(reading)));
        foreach (StoredCuffReading reading in unused)
        {
            tell(reading);
        }
    }

    private void Calibrate(SyncConnection connection, DeviceNow now)
    {
        StoredDevice device = connection.Device;
        Wearer wearer = new Wearers(_database).Get(device.WearerId);
        CalibrationUpdate update = connection.Sender.Update(
            device,
            wearer,
            new ReviewedReadings(_database, wearer).On(device.Id),
            now
        );
        SentCalibration = update.WasSent;
        Calibration = update.State;
        if (update.Notice is { } notice && notice != _calibrationNotice)
        {
            Warn(notice);
        }

        _calibrationNotice = update.Notice;
    }
}
