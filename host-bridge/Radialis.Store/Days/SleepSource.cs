namespace Radialis.Store.Days;

/// <summary>What says when a night's sleep was.</summary>
internal enum SleepSource
{
    Device,

    /// <summary>The wearer's own times.</summary>
    Corrected,

    /// <summary>The device saw no sleep, so 22:00 to 08:00 stands in.</summary>
    Clock,
}
