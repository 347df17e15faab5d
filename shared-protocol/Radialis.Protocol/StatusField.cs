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

    /// <summary>A <see cref="SensorHealth"/>, as are the next two.</summary>
    MotionHealth = 21,
    ForceHealth = 22,
    AirHealth = 23,
    ForceRateMilliHz = 24,
    AirRateMilliHz = 25,

    /// <summary>The field at the force sensor in counts, as are the next two.</summary>
    ForceX = 26,
    ForceY = 27,
    ForceZ = 28,

    /// <summary>The latest force pulse's height in counts, if there was one in the last few seconds.</summary>
    ForceAmplitude = 29,
    ForceQuality = 30,
    ForceCalibrated = 31,
    ArmLengthCm = 32,

    /// <summary>A <see cref="Protocol.Mounting"/>.</summary>
    Mounting = 33,

    /// <summary>A <see cref="MeasuringMode"/>.</summary>
    Mode = 34,

    /// <summary>An <see cref="ArmPosition"/>.</summary>
    Arm = 35,
    HeightCm = 36,
    HeightSdCm = 37,
    Moving = 38,
}
