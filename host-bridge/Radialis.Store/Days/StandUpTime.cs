namespace Radialis.Store.Days;

internal enum StandUpKind
{
    Guided,

    /// <summary>The wearer pressed the button.</summary>
    Marked,
    Detected,
}

/// <summary>
/// A stand-up, timed in seconds since 1970. Only a guided one is known to start from lying and to stay standing.
/// </summary>
internal sealed record StandUpTime(double TimeS, StandUpKind Kind, double StandingS);
