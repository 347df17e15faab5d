namespace Radialis.Validation.Scoring;

/// <summary>How much of a bedside monitor's delay of the PPG is taken out before pressure is scored.</summary>
internal enum MonitorRepair
{
    Full,

    /// <summary>The constant delay, but not the sawtooth.</summary>
    Constant,
    None,
}
