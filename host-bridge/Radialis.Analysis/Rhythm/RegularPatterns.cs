using System.Numerics;

namespace Radialis.Analysis.Rhythm;

/// <summary>
/// Rhythms that are regular however fast or wide they are. The recordings that the model learns from have too few of
/// them to teach it that, and a wearer may have one all night.
/// </summary>
internal static class RegularPatterns
{
    // The mean step of an even beat, between its isolated upsets, as a share of the interval.
    private const double MostEvenStep = 0.035;

    // With early beats in a pattern most steps are large, and the step to the like interval is a small part of that.
    private const double LeastPatternStep = 0.18;
    private const double MostRepeatShare = 0.22;

    // From 6 to 27 breaths a minute, in steps finer than half a minute can resolve.
    private const double SlowestBreathHz = 0.1;
    private const double BreathStepHz = 0.01;
    private const int BreathRates = 36;

    // Breathing swings the intervals by less than this SD, as a share.
    private const double WidestBreathingSd = 0.15;

    // The best of so many sine waves explains about 6 / n of the variance of n random intervals.
    private const double ChanceIntervals = 6;
    private const double LeastShareOverChance = 0.35;

    public static bool AnyFits(Tachogram tachogram) =>
        Steps.Mean(tachogram.Underlying) < MostEvenStep || Repeats(tachogram) || FollowsBreathing(tachogram);

    private static bool Repeats(Tachogram tachogram)
    {
        double step = Steps.Typical(tachogram.Logs, lag: 1);
        return step > LeastPatternStep && Steps.LeastTypical(tachogram.Logs) < MostRepeatShare * step;
    }

    /// <summary>Sinus arrhythmia: one sine wave at a rate of breathing explains most of the variation.</summary>
    public static bool FollowsBreathing(Tachogram tachogram)
    {
        double[] known = Array.FindAll(tachogram.Logs, double.IsFinite);
        double mean = known.Average();
        double variance = known.Average(log => (log - mean) * (log - mean));
        if (variance > WidestBreathingSd * WidestBreathingSd)
        {
            return false;
        }

        double explained = Math.Pow(LargestSwing(tachogram, mean), 2) / 2;
        return explained > variance * (LeastShareOverChance + (ChanceIntervals / tachogram.Count));
    }

    /// <summary>The amplitude of the strongest of those sine waves, by a Fourier sum over the beats' times.</summary>
    private static double LargestSwing(Tachogram tachogram, double mean)
    {
        var sums = new Complex[BreathRates];
        for (int i = 0; i < tachogram.Logs.Length; i++)
        {
            if (double.IsNaN(tachogram.Logs[i]))
            {
                continue;
            }

            double radiansPerHz = Math.Tau * (tachogram.Beats[i].TimeS - tachogram.Beats[0].TimeS);
            Complex term = Complex.FromPolarCoordinates(tachogram.Logs[i] - mean, radiansPerHz * SlowestBreathHz);
            Complex turn = Complex.FromPolarCoordinates(1, radiansPerHz * BreathStepHz);
            for (int rate = 0; rate < BreathRates; rate++)
            {
                sums[rate] += term;
                term *= turn;
            }
        }

        return 2 * sums.Max(sum => sum.Magnitude) / tachogram.Count;
    }
}
