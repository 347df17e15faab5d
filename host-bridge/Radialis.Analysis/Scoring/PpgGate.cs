using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Scoring;

/// <summary>
/// The two checks by which Bennici (2021) keeps a 10 s segment of PPG: its mean over its SD, and its autocorrelation.
/// The thesis set thresholds by hand for each patient. These are fixed, the first relative to the patient's own.
/// </summary>
internal readonly record struct PpgGate(double MeanOverSd, double Periodicity)
{
    public const double SegmentS = 10;

    private const double LeastPeriodicity = 0.5;
    private const double MostRatio = 2;

    // About 25 samples a second are plenty, and lags from 0.3 to 2 s cover every pulse rate.
    private const double ThinnedHz = 25;
    private const double ShortestLagS = 0.3;
    private const double LagRangeS = 1.7;

    public static PpgGate Of(double[] samples, double rateHz)
    {
        (double mean, double sd) = samples.MeanStandardDeviation();
        int stride = Math.Max((int)(rateHz / ThinnedHz), 1);
        double[] standardised = [.. samples.Where((_, i) => i % stride == 0).Select(sample => (sample - mean) / sd)];

        double Autocorrelation(int lag) => standardised.Zip(standardised.Skip(lag), (a, b) => a * b).Average();
        int shortestLag = (int)(ShortestLagS * rateHz / stride);
        int lagCount = (int)(LagRangeS * rateHz / stride);
        double periodicity = Enumerable.Range(shortestLag, lagCount).Max(Autocorrelation);
        return new PpgGate(Math.Abs(mean) / sd, periodicity);
    }

    /// <summary>A segment with missing samples fails.</summary>
    public bool Passes(double usualMeanOverSd) =>
        Periodicity >= LeastPeriodicity
        && MeanOverSd <= MostRatio * usualMeanOverSd
        && MeanOverSd >= usualMeanOverSd / MostRatio;
}
