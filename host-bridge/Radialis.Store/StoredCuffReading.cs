using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>
/// A stored cuff reading. With neither features nor a refusal, it still waits for its beats to be pulled.
/// </summary>
internal sealed record StoredCuffReading(
    long Id,
    DateTimeOffset Utc,
    double Sbp,
    double Dbp,
    long? DeviceId,
    StoredFeatures? Features,
    string? Refusal
)
{
    public bool IsWaiting => Features is null && Refusal is null;

    public string State =>
        this switch
        {
            { IsWaiting: true } => "waiting for a sync",
            { Refusal: null } => "used",
            _ => $"not used: {Refusal}",
        };

    /// <summary>Timed in seconds since 1970.</summary>
    public CuffReading CuffReading => new(Core.Utc.Seconds(Utc), Sbp, Dbp);

    public CalibrationPoint? Point => Features?.ToPoint(CuffReading);
}
