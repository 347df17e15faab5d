using Radialis.Analysis.Standing;

namespace Radialis.Bridge.Guidance;

/// <summary>Where a guided test's cuff readings come from. No call waits, so the test keeps its time.</summary>
internal interface IStandCuff
{
    /// <summary>Those that have come so far.</summary>
    StandReadings Readings { get; }

    /// <summary>Whether the one last asked for is missing, and worth waiting for.</summary>
    bool IsAwaited { get; }

    /// <summary>It is time to start the cuff.</summary>
    void Ask(StandPoint point, double nowS);

    /// <summary>The wearer has been told to stand up.</summary>
    void NoteStanding(double nowS) { }

    /// <summary>Takes in whatever has come.</summary>
    void Collect(double nowS);
}
