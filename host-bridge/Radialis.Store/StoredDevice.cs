namespace Radialis.Store;

/// <summary>
/// A device as the store knows it. Everything before <paramref name="NextSeq"/> is stored or known to be missing.
/// </summary>
internal sealed record StoredDevice(
    long Id,
    long Uid,
    string Name,
    string Source,
    long WearerId,
    string Wearer,
    int NextSeq,
    double ClockOffsetS
)
{
    /// <summary>Whether this is an earlier log of a device whose flash was rewritten.</summary>
    public bool HasEnded => Uid >= 1L << Devices.UidBits;

    /// <summary>False for a log that has ended, and for a replay.</summary>
    public bool CanBeWorn => !HasEnded && Source != Sources.Replay;
}
