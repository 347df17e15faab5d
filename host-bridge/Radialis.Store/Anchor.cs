namespace Radialis.Store;

/// <summary>A moment at which both a device's time and UTC were known.</summary>
/// <param name="Boot">The boot that the device's time counts from.</param>
/// <param name="TimeUs">The device's time.</param>
/// <param name="UtcMs">Milliseconds since 1970.</param>
/// <param name="Remembered">Whether UTC came from the device's own clock, and not from a laptop.</param>
internal readonly record struct Anchor(int Boot, long TimeUs, long UtcMs, bool Remembered)
{
    /// <summary>UTC at device time 0, were there no drift.</summary>
    public long OffsetUs => (UtcMs * 1000) - TimeUs;

    /// <summary>Above 0 if the user vouched for the laptop's clock. A later word has a higher number.</summary>
    public int Trust { get; init; }
}
