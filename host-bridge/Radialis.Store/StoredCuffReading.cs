using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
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
    /// <inheritdoc cref="CalibrationPoint.IsConfirmed"/>
    public bool IsConfirmed { get; init; }

    /// <summary>
    /// Where it lies in its device's log. Null if no beats were there, or an older release joined it.
    /// </summary>
    public DeviceMoment? Place { get; init; }

    /// <summary>Whether that place is surer than its time, since the device was connected when it was taken.</summary>
    public bool IsPinned { get; init; }

    /// <summary>What the other readings predict, if it is held back for being far from that.</summary>
    public Expectation? HeldAgainst { get; init; }

    public bool IsWaiting => Features is null && Refusal is null;

    /// <summary>Whether confirming it is all that it lacks, or will lack once its beats are pulled.</summary>
    public bool IsHeld => HeldAgainst is not null && Refusal is null;

    public bool IsUsed => Features is not null && HeldAgainst is null;

    public string State =>
        this switch
        {
            { Refusal: not null } => $"not used: {Refusal}",
            { HeldAgainst.Predicted: var predicted } => "not used: held until it is confirmed, "
                + $"as the other readings predict {predicted.Sbp:F0}/{predicted.Dbp:F0}",
            { IsWaiting: true } => "waiting for a sync",
            _ => "used",
        };

    /// <summary>Timed in seconds since 1970.</summary>
    public CuffReading CuffReading => new(Core.Utc.Seconds(Utc), Sbp, Dbp);

    /// <summary>With no features if the device measured none.</summary>
    public CalibrationPoint ToPoint()
    {
        CalibrationPoint point = Features?.ToPoint(CuffReading) ?? CalibrationPoint.Bare(CuffReading);
        return IsConfirmed ? point with { IsConfirmed = true } : point;
    }
}
