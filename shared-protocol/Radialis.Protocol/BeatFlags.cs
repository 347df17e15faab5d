using System;

namespace Radialis.Protocol;

/// <summary>What was unusual about a beat, and why a value is missing from it.</summary>
[Flags]
public enum BeatFlags
{
    None = 0,

    /// <summary>A pulse with no R peak. The beat's time is the pulse's foot.</summary>
    NoRPeak = 1 << 0,

    /// <summary>An R peak with no pulse.</summary>
    NoPulse = 1 << 1,

    /// <summary>Signal was lost next to this beat, and no interval was measured across the loss.</summary>
    Gap = 1 << 2,

    /// <summary>The interval differs from the usual one by more than a fifth.</summary>
    Irregular = 1 << 3,

    /// <summary>The ECG was flat or out of range.</summary>
    EcgOff = 1 << 4,

    /// <summary>The ECG could not be told from noise.</summary>
    EcgNoise = 1 << 5,

    /// <summary>The PPG was flat, dark or out of range.</summary>
    PpgOff = 1 << 6,

    /// <summary>The PPG could not be told from noise.</summary>
    PpgNoise = 1 << 7,

    /// <summary>
    /// The arrival time is far from its neighbours', or has too few of them, so it gives no pressure.
    /// </summary>
    ArrivalOutlier = 1 << 8,

    /// <summary>No cuff reading has been given yet.</summary>
    Uncalibrated = 1 << 9,

    /// <summary>The estimate fell outside the model's range, or what a person's pressure can be.</summary>
    OutOfRange = 1 << 10,

    /// <summary>The calibration has grown uncertain enough to be worth a new cuff reading.</summary>
    NeedsCuff = 1 << 11,

    /// <summary>The arm was moving, so the beat gives no pressure.</summary>
    Moving = 1 << 12,

    /// <summary>The PPG had no pulse. The foot, rise and crest are the force sensor's.</summary>
    ForcePulse = 1 << 13,

    /// <summary>That force pulse could not be told from noise.</summary>
    ForceNoise = 1 << 14,
}

/// <summary>What a beat's pressure was estimated from.</summary>
[Flags]
public enum PressureSources
{
    None = 0,
    Arrival = 1,
    Force = 2,
}

/// <summary>Where the wrist is, relative to the heart.</summary>
public enum ArmPosition
{
    Unknown = 0,
    Above = 1,
    Heart = 2,
    Below = 3,
}
