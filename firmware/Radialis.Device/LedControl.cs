using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>
/// Chooses the PPG's LED current. Each change costs a beat, so it acts only near the ends of the range.
/// </summary>
internal static class LedControl
{
    private const int DimCounts = 65_000;
    private const int TargetCounts = 260_000;
    private const int BrightCounts = 480_000;

    // 30 mA, which averages 2.4 mA at this pulse width.
    private const int MostSteps = 150;

    // Any skin returns more than this. Without skin, more current would only drain the battery.
    private const int FewestCountsPerStep = WaveBlock.PpgDarkCounts / 200;

    /// <returns>The current to use, in steps, given the light level at the present one.</returns>
    public static int Choose(int steps, int counts)
    {
        if (counts < FewestCountsPerStep * steps)
        {
            return Max86150.DefaultLedSteps;
        }

        if (counts >= DimCounts && counts <= BrightCounts)
        {
            return steps;
        }

        // The product is at most 255 × 260,000.
        return FixedMath.Clamp(steps * TargetCounts / counts, 1, MostSteps);
    }
}
