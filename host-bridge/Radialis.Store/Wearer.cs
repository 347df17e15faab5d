using Radialis.Analysis;
using Radialis.Analysis.Pressure;

namespace Radialis.Store;

/// <summary>A person and their settings.</summary>
internal sealed record Wearer(
    long Id,
    string Name,
    ModelKind Model,
    double HeightCm,
    AlertLimits Limits,
    HeightResponse? Raise = null
)
{
    /// <summary>
    /// Whether this store has a cuff reading of theirs that was joined to beats, or has had any removed, or gave them
    /// beats that were logged under someone else's calibration. A reading that waits or was refused does not count,
    /// since it must move nothing.
    /// </summary>
    public bool HasHadReading { get; init; }

    /// <summary>
    /// Null for the one that ships. It is not stored: only a patient who is being scored has another.
    /// </summary>
    public Prior? Prior { get; init; }

    /// <summary>Whether they have no name of their own yet, and go by a device's.</summary>
    public bool GoesBy(StoredDevice device) => Name.StartsWith(device.Name, StringComparison.Ordinal);

    public ModelFitter Fitter => new(Model, Prior ?? PriorFile.Shipped.Prior, HeightCm) { Raise = Raise };
}
