namespace Radialis.Store;

/// <summary>How far a beat's date and time can be trusted.</summary>
internal enum TimeQuality
{
    /// <summary>No laptop saw this boot, and the device's clock was not set.</summary>
    Unknown,

    /// <summary>From the device's own clock, or from laptops that disagree.</summary>
    Approximate,

    /// <summary>From a laptop's clock, during this boot.</summary>
    Synced,
}
