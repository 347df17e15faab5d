namespace Radialis.Recordings;

internal enum Polarity
{
    Auto,
    Up,
    Down,
}

/// <summary>
/// Tells which way a PPG's pulses point. Blood arrives faster than it drains, so a pulse starts with its steeper side.
/// </summary>
internal static class PulseDirection
{
    private const double WindowS = 4;
    private const double StepS = 0.04;
    private const int MostWindows = 200;

    // A window that is more symmetric than this has no vote.
    private const double LeastAsymmetry = 0.1;

    /// <returns><see cref="Polarity.Auto"/> when the signal does not say.</returns>
    public static Polarity Find(Channel ppg)
    {
        double[] window = new double[Math.Clamp(ppg.Length, 1, (int)(WindowS * ppg.RateHz))];
        int stepSamples = Math.Max((int)Math.Round(StepS * ppg.RateHz), 1);
        long hopSamples = Math.Max(window.Length, ppg.Length / MostWindows);
        int votesUp = 0;
        int votesDown = 0;
        for (long first = 0; first + window.Length <= ppg.Length; first += hopSamples)
        {
            ppg.Read(first, window);
            double asymmetry = Asymmetry(window, stepSamples);
            if (asymmetry > LeastAsymmetry)
            {
                votesUp++;
            }
            else if (asymmetry < -LeastAsymmetry)
            {
                votesDown++;
            }
        }

        if (votesUp > 2 * votesDown)
        {
            return Polarity.Up;
        }

        return votesDown > 2 * votesUp && votesDown > 1 ? Polarity.Down : Polarity.Auto;
    }

    /// <summary>From −1 to 1: how much steeper the rises are than the falls.</summary>
    private static double Asymmetry(double[] window, int stepSamples)
    {
        double[] levels = [.. window.Chunk(stepSamples).Select(chunk => chunk.Average())];
        IEnumerable<double> differences = levels.Zip(levels.Skip(1), (before, after) => after - before);
        double[] slopes = [.. differences.Where(double.IsFinite).Order()];
        if (slopes.Length <= levels.Length / 2)
        {
            return 0;
        }

        // The steepest 5 % each way are passed over, so that a wrapped or clipped sample has no say.
        int outliers = slopes.Length / 20;
        double mean = slopes.Average();
        double rise = slopes[^(1 + outliers)] - mean;
        double fall = mean - slopes[outliers];
        return rise + fall > 0 ? (rise - fall) / (rise + fall) : 0;
    }
}
