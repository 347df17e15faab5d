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

/// <summary>
/// Wavelet cleaning by the undecimated transform, so that a beat's shape does not depend on where it falls among the
/// samples. An approximation is then a filter, whose gain is the product of the low-pass powers of its levels.
/// </summary>
internal static class Wavelets
{
    // How far a wavelet looks to either side. It doubles with each level.
    private const int ReachSamples = 8;
    private const double NegligibleGain = 1e-12;

    /// <summary>The level whose approximation ends nearest a frequency.</summary>
    public static int LevelFor(double hz, double rateHz) => Math.Max((int)Math.Round(Math.Log2(rateHz / 2 / hz)), 0);

    /// <summary>The approximation at a fine level, less that at a coarse one.</summary>
    public static Signal Clean(Signal signal, WaveletKind kind, int fineLevel, int coarseLevel)
    {
        Func<double, double> lowPassPower = LowPassPower(kind);
        double reachS = (ReachSamples << coarseLevel) / signal.RateHz;
        return Filters.ByResponse(signal, reachS, Gain);

        double Gain(double hz)
        {
            double fineGain = 1;
            double coarseGain = 1;
            for (int level = 1; level <= coarseLevel && coarseGain > NegligibleGain; level++)
            {
                coarseGain *= lowPassPower(Math.PI * hz / signal.RateHz * (1 << level));
                if (level <= fineLevel)
                {
                    fineGain = coarseGain;
                }
            }

            return fineGain - coarseGain;
        }
    }

    /// <returns>The share of power that one level keeps, for a frequency in radians a sample.</returns>
    private static Func<double, double> LowPassPower(WaveletKind kind) =>
        kind switch
        {
            WaveletKind.Meyer => MeyerPower,
            WaveletKind.Daubechies => PowerOfTaps("db8"),
            WaveletKind.Symlet => PowerOfTaps("sym4"),
            _ => PowerOfTaps("haar"),
        };

    private static Func<double, double> PowerOfTaps(string waveletName)
    {
        float[] taps = new Wavelet(waveletName).LoD;
        double gainAtZero = taps.Sum(tap => (double)tap);
        return radians =>
        {
            Complex response = taps.Select((tap, n) => Complex.FromPolarCoordinates(tap, n * radians))
                .Aggregate(Complex.Add);
            return Math.Pow(response.Magnitude / gainAtZero, 2);
        };
    }

    // All passes below a third of the band, and none above two thirds.
    private static double MeyerPower(double radians)
    {
        double foldedRadians = Math.Abs(Math.IEEERemainder(radians, 2 * Math.PI));

        // Meyer's polynomial turns the angle smoothly from 0 to π/2 as x crosses the middle third.
        double x = Math.Clamp((3 * foldedRadians / Math.PI) - 1, 0, 1);
        double angle = Math.PI / 2 * Math.Pow(x, 4) * (35 - (84 * x) + (70 * x * x) - (20 * x * x * x));
        return Math.Pow(Math.Cos(angle), 2);
    }
}
