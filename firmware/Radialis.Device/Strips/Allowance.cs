namespace Radialis.Device.Strips;

/// <summary>A token bucket: some may be taken at once, and then one more at each refill.</summary>
internal sealed class Allowance
{
    private readonly int _most;
    private readonly long _refillUs;

    // When all that was taken will have come back.
    private long _fullUs;

    public Allowance(int most, int refillS)
    {
        _most = most;
        _refillUs = refillS * 1_000_000L;
    }

    /// <param name="nowUs">The time.</param>
    /// <param name="reserve">How many must be left afterwards.</param>
    public bool TryTake(long nowUs, int reserve)
    {
        long fullUs = (_fullUs > nowUs ? _fullUs : nowUs) + _refillUs;
        if (fullUs - nowUs > (_most - reserve) * _refillUs)
        {
            return false;
        }

        _fullUs = fullUs;
        return true;
    }
}
