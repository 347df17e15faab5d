namespace Radialis.Signals;

/// <summary>One beat's pressures on their way to its record, in quarters of a mmHg. Variances are under 2^29.</summary>
internal sealed class Estimate
{
    public int SbpQ2;
    public int DbpQ2;
    public int SbpVarianceQ4;
    public int DbpVarianceQ4;

    /// <summary>Whether a person could have them.</summary>
    public bool IsPossible() => SbpQ2 <= 300 * 4 && DbpQ2 <= 200 * 4 && DbpQ2 >= 15 * 4 && SbpQ2 >= DbpQ2 + 5 * 4;
}
