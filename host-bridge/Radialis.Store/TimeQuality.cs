namespace Radialis.Store;

/// <summary>How far a beat's date and time can be trusted.</summary>
internal enum TimeQuality
{
    /// <summary>
    /// No laptop saw this boot and the device's clock was not set, or the time they gave is impossible.
    /// </summary>
    Unknown,

    /// <summary>From the device's own clock, or from laptops whose disagreement is not settled.</summary>
    Approximate,

    /// <summary>From a laptop's clock, during this boot.</summary>
    Synced,
}
