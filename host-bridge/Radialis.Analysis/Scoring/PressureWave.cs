using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Scoring;

/// <summary>
/// Lets a recording with no PPG be scored, by timing its pulse on the pressure wave. That wave's level and size are the
/// reference, so both are taken out before the device sees it.
/// </summary>
internal static class PressureWave
{
    private const double HighPassHz = 0.4;
    private const double RmsWindowSdS = 1.5;
    private const double RmsReachS = 4 * RmsWindowSdS;

    // A finger cuff's flat pauses would otherwise be blown up to the size of a pulse.
    private const double LeastRmsMmHg = 2;

    /// <returns>The wave's timing and shape, with a mean of 0 and an RMS of 1 over every few seconds.</returns>
    public static Signal AsPulse(Signal mmHg)
    {
        Signal pulsatile = Filters.Band(mmHg, HighPassHz, highHz: double.PositiveInfinity);
        Signal squares = pulsatile.Map((value, _) => value * value);
        double[] meanSquares = Filters.ByResponse(squares, RmsReachS, GaussianGain).Values;
        return pulsatile.Map((value, i) => value / Math.Sqrt(Math.Max(meanSquares[i], LeastRmsMmHg * LeastRmsMmHg)));
    }

    private static double GaussianGain(double hz) => Math.Exp(-2 * Math.Pow(Math.PI * RmsWindowSdS * hz, 2));
}
