namespace Radialis.Recordings;

internal enum Polarity
{
    Auto,
    Up,
    Down,
}

/// <summary>
/// Tells which way a PPG's pulses point. Blood arrives faster than it drains, so a pulse starts with its steeper side.
/// A sensor's filter can make the fall the steeper. Its pulses are then narrow spikes, which show the way themselves.
/// </summary>
internal static class PulseDirection
{
    private const double WindowS = 4;
    private const double StepS = 0.04;
    private const int MostWindows = 200;

    // A window that is more symmetric than this has no vote.
    private const double LeastAsymmetry = 0.1;

    // The skewness of the levels that makes a window's pulses spikes. Broad pulses stay under this either way up.
    private const double LeastSkewness = 0.6;

    // Artefacts are spikes too, so most windows must show them.
    private const double LeastSpikyShare = 0.5;

    /// <returns><see cref="Polarity.Auto"/> when the signal does not say.</returns>
    public static Polarity Find(Channel ppg)
    {
        Polarity bySpikes = Vote(ppg, Skewness, LeastSkewness, LeastSpikyShare);
        return bySpikes != Polarity.Auto ? bySpikes : Vote(ppg, SlopeAsymmetry, LeastAsymmetry, leastShare: 0);
    }

    /// <param name="ppg">Cut into windows.</param>
    /// <param name="evidence">From a window's levels, a figure that is positive for upright pulses.</param>
    /// <param name="least">A window whose figure is nearer to 0 than this has no vote.</param>
    /// <param name="leastShare">Of all the windows, how many must vote.</param>
    private static Polarity Vote(Channel ppg, Func<double[], double> evidence, double least, double leastShare)
    {
        double[] window = new double[Math.Clamp(ppg.Length, 1, (int)(WindowS * ppg.RateHz))];
        int stepSamples = Math.Max((int)Math.Round(StepS * ppg.RateHz), 1);
        long hopSamples = Math.Max(window.Length, ppg.Length / MostWindows);
        int windows = 0;
        int votesUp = 0;
        int votesDown = 0;
        for (long first = 0; first + window.Length <= ppg.Length; first += hopSamples)
        {
            windows++;
            ppg.Read(first, window);
            double figure = evidence([.. window.Chunk(stepSamples).Select(chunk => chunk.Average())]);
            if (figure > least)
            {
                votesUp++;
            }
            else if (figure < -least)
            {
                votesDown++;
            }
        }

        if (votesUp + votesDown < leastShare * windows)
        {
            return Polarity.Auto;
        }

        if (votesUp > 2 * votesDown)
        {
            return Polarity.Up;
        }

        return votesDown > 2 * votesUp && votesDown > 1 ? Polarity.Down : Polarity.Auto;
    }

    /// <summary>NaN for a window with a gap, or a flat one.</summary>
    private static double Skewness(double[] levels)
    {
        double mean = levels.Average();
        double variance = levels.Average(level => Math.Pow(level - mean, 2));
        return levels.Average(level => Math.Pow(level - mean, 3)) / Math.Pow(variance, 1.5);
    }

    /// <summary>From −1 to 1: how much steeper the rises are than the falls.</summary>
    private static double SlopeAsymmetry(double[] levels)
    {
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
