namespace Radialis.Signals;

/// <summary>One beat's pressures on their way to its record, in quarters of a mmHg.</summary>
internal sealed class Estimate
{
    /// <summary>A calibration's part of a variance is cut to this, so that the whole is under 2^29.</summary>
    public const int MostVariancePartQ4 = 1 << 28;

    private const int MostSbpQ2 = 300 * 4;
    private const int MostDbpQ2 = 200 * 4;
    private const int LeastDbpQ2 = 15 * 4;
    private const int LeastPulsePressureQ2 = 5 * 4;

    public int SbpQ2;
    public int DbpQ2;
    public int SbpVarianceQ4;
    public int DbpVarianceQ4;

    /// <summary>Whether a person could have them.</summary>
    public bool IsPossible() =>
        SbpQ2 <= MostSbpQ2 && DbpQ2 <= MostDbpQ2 && DbpQ2 >= LeastDbpQ2 && SbpQ2 >= DbpQ2 + LeastPulsePressureQ2;
}
