using System.Numerics;
using NWaves.Transforms.Wavelets;

namespace Radialis.Analysis.Waves;

internal enum WaveletKind
{
    Meyer,
    Daubechies,
    Symlet,
    Haar,
}

/// <summary>Wavelet cleaning by the undecimated transform, so that a beat's shape does not depend on where it falls among the samples.</summary>
internal static class Wavelets
{
    /// <summary>The level whose approximation ends nearest a frequency.</summary>
    public static int LevelFor(double hz, double rateHz) => Math.Max((int)Math.Round(Math.Log2(rateHz / 2 / hz)), 0);

    /// <summary>The approximation at a fine level, less that at a coarse one.</summary>
    public static Signal Clean(Signal signal, WaveletKind kind, int fineLevel, int coarseLevel)
    {
        float[] taps =
            kind == WaveletKind.Meyer
                ? []
                : new Wavelet(
                    kind switch
                    {
                        WaveletKind.Daubechies => "db8",
                        WaveletKind.Symlet => "sym4",
                        _ => "haar",
                    }
                ).LoD;
        double Power(double radians) =>
            kind == WaveletKind.Meyer
                ? MeyerPower(radians)
                : Math.Pow(
                    taps.Select((tap, n) => Complex.FromPolarCoordinates(tap, n * radians))
                        .Aggregate(Complex.Add)
                        .Magnitude / taps.Sum(tap => (double)tap),
                    2
                );
        return Filters.ByResponse(signal, (8 << coarseLevel) / signal.RateHz, hz =>
        {
            (double kept, double fine) = (1, 1);
            for (int level = 1; level <= coarseLevel && kept > 1e-12; level++)
            {
                kept *= Power(Math.PI * hz / signal.RateHz * (1 << level));
                fine = level <= fineLevel ? kept : fine;
            }

            return fine - kept;
        });
    }

    // All passes below a third of the band, and none above two thirds.
    private static double MeyerPower(double radians)
    {
        double x = Math.Clamp((3 * Math.Abs(Math.IEEERemainder(radians, 2 * Math.PI)) / Math.PI) - 1, 0, 1);
        return Math.Pow(Math.Cos(Math.PI / 2 * Math.Pow(x, 4) * (35 - (84 * x) + (70 * x * x) - (20 * x * x * x))), 2);
    }
}
