namespace Radialis.Analysis.Pressure;

/// <summary>
/// The curve of Gesche et al., Eur J Appl Physiol 2012;112:309, seen from one reading's place on it. The pulse's speed
/// is half the wearer's height over the arrival time.
/// </summary>
internal sealed class GescheCurve(double heightCm, double anchorArrivalMs)
{
    // The ninth power takes over above this speed (250 ms at 175 cm).
    private const double FastestCmPerMs = 0.35;

    // Arrival times from other hardware can land there through nothing but a fixed delay, so a reading is placed on
    // the curve no higher than this (300 ms).
    private const double FastestAnchorCmPerMs = FastestCmPerMs * 250 / 300;

    // Just past its range, the curve is held level.
    private const double HeldFromCmPerMs = FastestCmPerMs * 1.01;

    /// <summary>How far arrival time may fall from the reading's before the ninth power takes over.</summary>
    public double RangeBelowMs => PlaceMs - (PathCm / FastestCmPerMs);

    /// <summary>At the reading's place.</summary>
    public double SlopeMmHgPerMs => MmHgAfter(0.5) - MmHgAfter(-0.5);

    private double PathCm => heightCm / 2;

    private double PlaceMs => Math.Max(anchorArrivalMs, PathCm / FastestAnchorCmPerMs);

    /// <summary>As published.</summary>
    public static double MmHg(double cmPerMs) =>
        (700 * cmPerMs * Math.Exp(-cmPerMs)) + (766_000 * Math.Pow(cmPerMs, 9));

    /// <summary>The curve as a <see cref="FittedTerms.Bend"/>.</summary>
    public double Bend(double changeMs) => (MmHgAfter(changeMs) - MmHgAfter(0)) / SlopeMmHgPerMs;

    private double MmHgAfter(double changeMs)
    {
        double arrivalMs = Math.Max(PlaceMs + changeMs, 1);
        return MmHg(Math.Min(PathCm / arrivalMs, HeldFromCmPerMs));
    }
}
