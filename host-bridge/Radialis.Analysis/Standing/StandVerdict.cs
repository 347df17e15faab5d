namespace Radialis.Analysis.Standing;

/// <summary>Whether pressure fell on standing, with the gravest first.</summary>
internal enum StandVerdict
{
    Fall,
    PossibleFall,
    CannotTell,
    NoFall,
}

/// <summary>What a verdict rests on, or why there is none.</summary>
internal enum StandReason
{
    CuffFall,
    MeasuredFall,
    EstimatedFall,
    CuffWithinLimits,
    MeasuredWithinLimits,

    /// <summary>Of measured ones.</summary>
    TooFewBeats,
    EstimateOnly,
    DidNotRise,

    /// <summary>The wearer stopped the test, or says that they did not stay up.</summary>
    DidNotStayUp,
    TooShort,
    ReadingsMissing,

    /// <summary>SBP was low when upright, and is not known to have been higher before.</summary>
    LowPressure,

    /// <summary>A reading is so far above the lying one that it may be a slip that hides a fall.</summary>
    LargeRise,

    /// <summary>The device did not see the wearer get up, and they have not said that they did.</summary>
    RiseNotSeen,
}
