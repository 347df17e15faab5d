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

    public static PpgGate Of(double[] samples, double rateHz)
    {
        (double mean, double sd) = samples.MeanStandardDeviation();

        // About 25 samples a second are plenty, and lags from 0.3 to 2 s cover every pulse rate.
        int stride = Math.Max((int)(rateHz / 25), 1);
        double[] centred = [.. samples.Where((_, i) => i % stride == 0).Select(sample => (sample - mean) / sd)];
        double periodicity = Enumerable
            .Range((int)(0.3 * rateHz / stride), (int)(1.7 * rateHz / stride))
            .Max(lag => centred.Zip(centred.Skip(lag), (a, b) => a * b).Average());
        return new PpgGate(Math.Abs(mean) / sd, periodicity);
    }

    /// <summary>A segment with missing samples fails.</summary>
    public bool Passes(double usualMeanOverSd) =>
        Periodicity >= LeastPeriodicity
        && MeanOverSd <= MostRatio * usualMeanOverSd
        && MeanOverSd >= usualMeanOverSd / MostRatio;
}
