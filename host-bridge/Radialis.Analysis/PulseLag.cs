using MathNet.Numerics.Statistics;

namespace Radialis.Analysis;

/// <summary>
/// Finds how long pulses follow their own R peaks, when that may be more than a heartbeat. Pairing with the wrong beat
/// also gives a steady lag, but one that carries the rhythm's variation, so the right lag has the least spread.
/// </summary>
internal static class PulseLag
{
    /// <summary>A pulse reaches the finger well within this. Any more is the monitor's doing.</summary>
    public const double LongestNaturalS = 0.36;

    /// <summary>The lag a repaired recording is given. The true one cannot be known, and calibration absorbs it.</summary>
    public const double NominalS = 0.25;

    private const double ShortestS = 0.1;
    private const double LongestS = 1.6;
    private const double StepS = 0.02;
    private const double WindowS = 0.1;
    private const double WorstDeviationS = 0.06;
    private const int FewestPairs = 8;

    /// <summary>What a bedside monitor has added to a lag.</summary>
    public static double MonitorDelayS(double? lagS) =>
        lagS > LongestNaturalS ? Math.Round(lagS.Value - NominalS, 3) : 0;

    /// <returns>Null when the pulses do not follow the R peaks at any lag.</returns>
    public static double? Find(double[] peaksS, double[] feetS)
    {
        var candidates = new List<(double LagS, double SpreadS)>();
        for (double trialS = ShortestS; trialS <= LongestS && feetS.Length > 0; trialS += StepS)
        {
            double[] lagsS = [.. peaksS.Select(peak => Sorted.Nearest(feetS, peak + trialS) - peak)];
            double[] nearS = [.. lagsS.Where(lag => Math.Abs(lag - trialS) <= WindowS)];
            if (nearS.Length < Math.Max(FewestPairs, Math.Min(peaksS.Length, feetS.Length) / 2))
            {
                continue;
            }

            double medianS = nearS.Median();
            if (Math.Abs(medianS - trialS) <= StepS / 2)
            {
                candidates.Add((medianS, lagsS.Average(lag => Math.Min(Math.Abs(lag - medianS), WorstDeviationS))));
            }
        }

        // A paced heart makes every lag equally tight. Then the shortest is the likeliest.
        double tightestS = candidates.Select(candidate => candidate.SpreadS).DefaultIfEmpty().Min();
        return candidates
            .Where(candidate => candidate.SpreadS <= (1.08 * tightestS) + 1e-4)
            .Select(candidate => (double?)candidate.LagS)
            .FirstOrDefault();
    }
}
