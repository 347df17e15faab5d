using MathNet.Numerics.Statistics;

namespace Radialis.Analysis;

/// <summary>
/// Finds how long pulses follow their own R peaks, when that may be more than a heartbeat. Matching with the wrong beat
/// also gives a steady lag, but one that carries the rhythm's variation, so the right lag has the least spread.
/// </summary>
internal static class PulseLag
{
    /// <summary>A pulse reaches the finger well within this. Any more is the monitor's doing.</summary>
    public const double LongestNaturalS = 0.36;

    /// <summary>
    /// The lag a repaired recording is given. The true one cannot be known, and calibration absorbs it.
    /// </summary>
    public const double NominalS = 0.25;

    /// <summary>No pulse comes sooner. A shorter lag means that the ECG is late, or is timed on its T waves.</summary>
    public const double ShortestNaturalS = 0.04;

    private const double ShortestS = -0.2;
    private const double LongestS = 1.6;
    private const double StepS = 0.02;
    private const double WindowS = 0.1;
    private const double WorstDeviationS = 0.06;
    private const int FewestMatches = 8;

    // A spread within this much of the tightest ties with it.
    private const double TieRatio = 1.08;
    private const double TieMarginS = 1e-4;

    /// <summary>What a bedside monitor has added to a lag.</summary>
    public static double MonitorDelayS(double? lagS) =>
        lagS > LongestNaturalS ? Math.Round(lagS.Value - NominalS, 3) : 0;

    /// <returns>Null when the pulses do not follow the R peaks at any lag.</returns>
    public static double? Find(double[] peaksS, double[] feetS)
    {
        if (feetS.Length == 0)
        {
            return null;
        }

        var candidates = new List<Candidate>();
        for (double trialS = ShortestS; trialS <= LongestS; trialS += StepS)
        {
            if (CandidateAt(trialS, peaksS, feetS) is { } candidate)
            {
                candidates.Add(candidate);
            }
        }

        if (candidates.Count == 0)
        {
            return null;
        }

        // A paced heart makes every lag equally tight. Then the shortest that can be is the likeliest.
        double tiedSpreadS = (TieRatio * candidates.Min(candidate => candidate.SpreadS)) + TieMarginS;
        List<Candidate> tied = candidates.FindAll(candidate => candidate.SpreadS <= tiedSpreadS);
        return (tied.Find(candidate => candidate.LagS >= ShortestNaturalS) ?? tied[0]).LagS;
    }

    /// <returns>Null unless the lags of at least half the beats gather around the trial.</returns>
    private static Candidate? CandidateAt(double trialS, double[] peaksS, double[] feetS)
    {
        double[] lagsS = [.. peaksS.Select(peakS => Sorted.Nearest(feetS, peakS + trialS) - peakS)];
        double[] nearLagsS = [.. lagsS.Where(lagS => Math.Abs(lagS - trialS) <= WindowS)];
        int beats = Math.Min(peaksS.Length, feetS.Length);
        if (nearLagsS.Length < Math.Max(FewestMatches, beats / 2))
        {
            return null;
        }

        double medianS = nearLagsS.Median();
        bool isNearestTrial = Math.Abs(medianS - trialS) <= StepS / 2;
        if (!isNearestTrial)
        {
            return null;
        }

        double spreadS = lagsS.Average(lagS => Math.Min(Math.Abs(lagS - medianS), WorstDeviationS));
        return new Candidate(medianS, spreadS);
    }

    private sealed record Candidate(double LagS, double SpreadS);
}
