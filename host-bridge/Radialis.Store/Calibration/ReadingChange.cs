namespace Radialis.Store.Calibration;

/// <summary>A wearer's reviewed readings before and after a change. One reading can hold or release another.</summary>
internal sealed record ReadingChange(List<StoredCuffReading> Before, List<StoredCuffReading> After)
{
    private readonly HashSet<long> _heldBefore =
    [
        .. Before.Where(reading => reading.IsHeld).Select(reading => reading.Id),
    ];

    public List<StoredCuffReading> Added => [.. After.ExceptBy(Before.Select(old => old.Id), reading => reading.Id)];

    public List<StoredCuffReading> NewlyHeld =>
        After.FindAll(reading => reading.IsHeld && !_heldBefore.Contains(reading.Id));

    public List<StoredCuffReading> Released =>
        After.FindAll(reading => reading is { HeldAgainst: null, Refusal: null } && _heldBefore.Contains(reading.Id));
}
