namespace Radialis.Analysis.Rhythm;

/// <summary>
/// The differences between intervals that lie some beats apart. The intervals are logarithms, so a step is a share.
/// A step to or from an unknown interval is left out.
/// </summary>
internal static class Steps
{
    /// <summary>Added before a logarithm is taken, so that steps near the error of timing all count the same.</summary>
    public const double Floor = 0.01;

    // A single wild interval counts for no more than this.
    private const double Largest = 0.25;
    private const int Fewest = 4;

    // Early beats in a pattern come every second, third or fourth beat.
    private const int LongestPattern = 4;

    public static bool AreEnough(double[] logs, int lag)
    {
        int count = 0;
        for (int i = lag; i < logs.Length && count < Fewest; i++)
        {
            count += double.IsNaN(logs[i] - logs[i - lag]) ? 0 : 1;
        }

        return count >= Fewest;
    }

    /// <summary>From each interval to the next.</summary>
    public static double Mean(double[] logs) => Average(logs, lag: 1, step => step);

    /// <summary>The geometric mean, which heeds the small steps that a regular rhythm has between its upsets.</summary>
    public static double Typical(double[] logs, int lag) =>
        Math.Exp(Average(logs, lag, step => Math.Log(step + Floor))) - Floor;

    /// <summary>The typical step at whichever lag repeats best.</summary>
    public static double LeastTypical(double[] logs)
    {
        double least = Typical(logs, lag: 1);
        for (int lag = 2; lag <= LongestPattern; lag++)
        {
            least = AreEnough(logs, lag) ? Math.Min(least, Typical(logs, lag)) : least;
        }

        return least;
    }

    private static double Average(double[] logs, int lag, Func<double, double> scale)
    {
        double sum = 0;
        int count = 0;
        for (int i = lag; i < logs.Length; i++)
        {
            double step = Math.Abs(logs[i] - logs[i - lag]);
            if (!double.IsNaN(step))
            {
                sum += scale(Math.Min(step, Largest));
                count++;
            }
        }

        return sum / count;
    }
}
