namespace Radialis.Bridge.Calibration;

/// <summary>Whose calibration a device has after a sync.</summary>
internal enum CalibrationState
{
    None,

    /// <summary>The one that this store's readings give.</summary>
    Ours,

    /// <summary>Another store's, which this one has no better claim than.</summary>
    Another,
}

/// <param name="State">What the device has now.</param>
/// <param name="WasSent">Whether it took a new calibration.</param>
/// <param name="Notice">What the user should know, or null.</param>
internal sealed record CalibrationUpdate(CalibrationState State, bool WasSent = false, string? Notice = null);
