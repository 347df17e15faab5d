using Radialis.Analysis.Standing;

namespace Radialis.Store.Days;

internal enum StandUpKind
{
    Guided,

    /// <summary>The wearer pressed the button.</summary>
    Marked,
    Detected,
}

/// <summary>
/// A stand-up, timed in seconds since 1970. Only a guided one is meant to start from lying and to stay standing, and
/// only its test has cuff readings.
/// </summary>
internal sealed record StandUpTime(StandUpKind Kind, StandTest Test)
{
    public double TimeS => Test.Standing.FromS;
}
