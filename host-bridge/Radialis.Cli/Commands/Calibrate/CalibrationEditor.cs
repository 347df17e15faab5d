using Radialis.Analysis.Pressure;
using Radialis.Bridge.Calibration;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Cli.Commands.Calibrate;

/// <summary>What to change in a wearer's calibration. What is null stays as it is.</summary>
internal sealed record CalibrationRequest
{
    /// <summary>Null for the device's wearer, or else the store's only one.</summary>
    public string? Wearer { get; init; }

    public CuffReading? Reading { get; init; }

    public DateTimeOffset ReadingUtc { get; init; }

    /// <summary>Whether that time is this computer's clock's, and not one that was typed.</summary>
    public bool IsJustTaken { get; init; }

    public IReadOnlyList<DatedCuffReading>? Imported { get; init; }

    public long? RemoveId { get; init; }

    /// <summary>Whether to confirm what is added; or with nothing added, a stored reading.</summary>
    public bool Confirms { get; init; }

    /// <summary>That stored reading. Null is the latest that is held.</summary>
    public long? ConfirmId { get; init; }

    public ModelKind? Model { get; init; }

    public double? HeightCm { get; init; }

    public bool AddsReadings => Reading is not null || Imported is not null;
}

/// <summary>How many readings a file held, and how many of those the store lacked.</summary>
internal sealed record ImportCount(int Read, int New);

/// <summary>A wearer's readings after a change, and what the change added.</summary>
internal sealed record CalibrationOutcome(
    Wearer Wearer,
    ReadingChange Change,
    StoredCuffReading? Added,
    ImportCount? Import,
    CalibrationState? OnDevice
)
{
    /// <summary>
    /// Whether the device was reached, and has what the readings now give, or none if they give none.
    /// </summary>
    public bool DeviceUpdated => OnDevice is CalibrationState.Ours or CalibrationState.None;
}

/// <summary>Changes a wearer's calibration in the store, and hands it to their device if that is there.</summary>
/// <param name="database">The store.</param>
/// <param name="device">It may be out of reach.</param>
/// <param name="isRight">Asks whether a new reading that would be held is right.</param>
internal sealed class CalibrationEditor(Database database, OptionalDevice device, Func<StoredCuffReading, bool> isRight)
{
    // Long enough for the last beats before a reading to be logged.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(4);

    private readonly Wearers _wearers = new(database);
    private readonly CuffReadings _readings = new(database);

    public CalibrationOutcome Apply(CalibrationRequest request)
    {
        // The first pull tells whose device it is.
        bool reached = device.TryPull(after: TimeSpan.Zero);
        device.SayUnusedReadings();
        Wearer chosen = _wearers.Choose(request.Wearer ?? device.Stored?.Wearer);
        Wearer wearer = SaveSettings(chosen, request);

        List<StoredCuffReading> before = Reviewed(wearer);
        long? addedId = request.Reading is { } reading ? Add(wearer, reading, request) : null;
        ImportCount? import = request.Imported is { } imported ? Import(wearer, imported) : null;
        if (request.RemoveId is { } id)
        {
            Remove(wearer, id);
        }

        if (request.Confirms)
        {
            _readings.Confirm(wearer.Id, ToConfirm(wearer, before, request, addedId));
        }

        // The second pull fetches the beats that a new reading describes, and gives the device its calibration.
        TimeSpan wait = addedId is null ? TimeSpan.Zero : request.ReadingUtc + Settling - DateTimeOffset.UtcNow;
        bool deviceUpdated = reached && device.TryPull(after: wait) && device.Stored?.WearerId == wearer.Id;
        new CuffReadingMatcher(database).Resolve(wearer);
        List<StoredCuffReading> after = Reviewed(wearer);
        if (after.Find(stored => stored.Id == addedId) is { IsHeld: true } held && isRight(held))
        {
            _readings.Confirm(wearer.Id, [held.Id]);
            deviceUpdated = deviceUpdated && device.TryPull(after: TimeSpan.Zero);
            after = Reviewed(wearer);
        }

        StoredCuffReading? added = after.Find(stored => stored.Id == addedId);
        if (added is { Refusal: not null })
        {
            throw new ExplainedException(ReadingAdvice.WhyRefused(added));
        }

        CalibrationState? onDevice = deviceUpdated ? device.Sync.Calibration : null;
        return new CalibrationOutcome(wearer, new ReadingChange(before, after), added, import, onDevice);
    }

    private List<StoredCuffReading> Reviewed(Wearer wearer) => new ReviewedReadings(database, wearer).All;

    /// <summary>The same command again with <c>--confirm</c> means the reading that it stored.</summary>
    private long Add(Wearer wearer, CuffReading reading, CalibrationRequest request)
    {
        CuffReading dated = reading with { TimeS = Utc.Seconds(request.ReadingUtc) };
        StoredCuffReading? same = request.Confirms
            ? _readings.Of(wearer.Id).Find(stored => stored.CuffReading == dated)
            : null;
        if (same is not null)
        {
            return same.Id;
        }

        return request.IsJustTaken && device.Stored?.WearerId == wearer.Id
            ? device.Sync.AddJustTaken(reading, request.ReadingUtc)
            : _readings.AddNew(wearer, request.ReadingUtc, reading);
    }

    private List<long> ToConfirm(
        Wearer wearer,
        List<StoredCuffReading> readings,
        CalibrationRequest request,
        long? addedId
    )
    {
        if (addedId is { } added)
        {
            return [added];
        }

        if (request.Imported is { } imported)
        {
            return _readings.IdsOf(wearer.Id, imported);
        }

        if (request.ConfirmId is { } id)
        {
            return readings.Exists(reading => reading.Id == id) ? [id] : throw NoSuchReading(wearer, id);
        }

        StoredCuffReading latestHeld = readings.FindLast(reading => reading.IsHeld)
            ?? throw new ExplainedException(
                $"{wearer.Name} has no reading that is held. See 'radialis calibrate --list'."
            );
        return [latestHeld.Id];
    }

    private static ExplainedException NoSuchReading(Wearer wearer, long id) =>
        new($"{wearer.Name} has no reading {id}. See 'radialis calibrate --list'.");

    private Wearer SaveSettings(Wearer wearer, CalibrationRequest request)
    {
        if (request.Model is null && request.HeightCm is null)
        {
            return wearer;
        }

        Wearer changed = wearer with
        {
            Model = request.Model ?? wearer.Model,
            HeightCm = request.HeightCm ?? wearer.HeightCm,
        };
        _wearers.Save(changed);
        return changed;
    }

    private ImportCount Import(Wearer wearer, IReadOnlyList<DatedCuffReading> imported) =>
        new(Read: imported.Count, New: _readings.Import(wearer.Id, imported));

    private void Remove(Wearer wearer, long id)
    {
        if (!_readings.Remove(wearer.Id, id))
        {
            throw NoSuchReading(wearer, id);
        }
    }
}
