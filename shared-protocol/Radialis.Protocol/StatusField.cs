namespace Radialis.Protocol;

/// <summary>The figures in a <see cref="FrameType.Status"/> frame. Counts are since boot.</summary>
public enum StatusField
{
    None = 0,

    /// <summary>A <see cref="SensorHealth"/>, as are the next two.</summary>
    FrontEndHealth = 1,
    FlashHealth = 2,
    GaugeHealth = 3,

    /// <summary>A <see cref="SignalState"/>, as is the next.</summary>
    EcgState = 4,
    PpgState = 5,

    SampleRateMilliHz = 6,
    LedMicroamps = 7,
    Gaps = 8,
    LostSamples = 9,
    BusErrors = 10,
    MeanPassUs = 11,
    LongestPassUs = 12,
    BatteryPercent = 13,
    BatteryMillivolts = 14,
    LogPagesUsed = 15,
    LogPages = 16,
    FailedWrites = 17,
    DroppedRecords = 18,
    Calibrated = 19,

    /// <summary>A <see cref="Protocol.BootReason"/>.</summary>
    BootReason = 20,
}
