using Radialis.Analysis.Pressure;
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

    public IReadOnlyList<DatedCuffReading>? Imported { get; init; }

    public long? RemoveId { get; init; }

    public ModelKind? Model { get; init; }

    public double? HeightCm { get; init; }

    public bool AddsReadings => Reading is not null || Imported is not null;
}

/// <summary>How many readings a file held, and how many of those the store lacked.</summary>
internal sealed record ImportCount(int Read, int New);

/// <summary>A wearer's readings after a change, and what the change added.</summary>
internal sealed record CalibrationOutcome(
    Wearer Wearer,
    List<StoredCuffReading> Readings,
    StoredCuffReading? Added,
    ImportCount? Import,
    bool DeviceUpdated
);

/// <summary>Changes a wearer's calibration in the store, and hands it to their device if that is there.</summary>
internal sealed class CalibrationEditor(Database database, OptionalDevice device)
{
    // Long enough for the last beats before a reading to be logged.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(4);

    private readonly Wearers _wearers = new(database);
    private readonly CuffReadings _readings = new(database);

    public CalibrationOutcome Apply(CalibrationRequest request)
    {
        // The first pull tells whose device it is.
        bool reached = device.TryPull(after: TimeSpan.Zero);
        Wearer chosen = _wearers.Choose(request.Wearer ?? device.Stored?.Wearer);
        Wearer wearer = SaveSettings(chosen, request);

        long? addedId = request.Reading is { } reading ? _readings.AddNew(wearer, request.ReadingUtc, reading) : null;
        ImportCount? import = request.Imported is { } imported ? Import(wearer, imported) : null;
        if (request.RemoveId is { } id)
        {
            Remove(wearer, id);
        }

        // The second pull fetches the beats that a new reading describes, and gives the device its calibration.
        TimeSpan wait = addedId is null ? TimeSpan.Zero : request.ReadingUtc + Settling - DateTimeOffset.UtcNow;
        bool deviceUpdated = reached && device.TryPull(after: wait) && device.Stored?.WearerId == wearer.Id;

        new CuffReadingMatcher(database).Resolve(wearer);
        List<StoredCuffReading> readings = _readings.Of(wearer.Id);
        StoredCuffReading? added = readings.Find(stored => stored.Id == addedId);
        if (added?.Refusal is { } refusal)
        {
            throw new ExplainedException(
                $"{added.Sbp}/{added.Dbp} is stored, but cannot be used: {refusal}. "
                    + "Sit still with the device on, and take another."
            );
        }

        return new CalibrationOutcome(wearer, readings, added, import, deviceUpdated);
    }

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
            throw new ExplainedException($"{wearer.Name} has no reading {id}. See 'radialis calibrate --list'.");
        }
    }
}
