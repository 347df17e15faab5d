namespace Radialis.Recordings;

internal enum Polarity
{
    Auto,
    Up,
    Down,
}

/// <summary>Tells which way a PPG's pulses point: blood arrives faster than it drains, so the steeper side of a pulse is its start.</summary>
internal static class PulseDirection
{
    private const double WindowS = 4;
    private const double StepS = 0.04;
    private const int MostWindows = 200;

    /// <returns><see cref="Polarity.Auto"/> when the signal does not say.</returns>
    public static Polarity Find(Channel ppg)
    {
        double[] window = new double[Math.Clamp(ppg.Length, 1, (int)(WindowS * ppg.RateHz))];
        int step = Math.Max((int)Math.Round(StepS * ppg.RateHz), 1);
        (int up, int down) = (0, 0);
        for (
            long first = 0;
            first + window.Length <= ppg.Length;
            first += Math.Max(window.Length, ppg.Length / MostWindows)
        )
        {
            ppg.Read(first, window);
            double lean = Lean(window, step);
            up += lean > 0.1 ? 1 : 0;
            down += lean < -0.1 ? 1 : 0;
        }

        return up > 2 * down ? Polarity.Up
            : down > 2 * up && down > 1 ? Polarity.Down
            : Polarity.Auto;
    }

    /// <summary>From −1 to 1: how much steeper the rises are than the falls. Quantiles, so that a wrapped or clipped sample has no say.</summary>
    private static double Lean(double[] window, int step)
    {
        double[] levels = [.. window.Chunk(step).Select(chunk => chunk.Average())];
        double[] slopes =
        [
            .. levels.Zip(levels.Skip(1), (before, after) => after - before).Where(double.IsFinite).Order(),
        ];
        if (slopes.Length <= levels.Length / 2)
        {
            return 0;
        }

        double mean = slopes.Average();
        (double rise, double fall) = (slopes[^(1 + (slopes.Length / 20))] - mean, mean - slopes[slopes.Length / 20]);
        return rise + fall > 0 ? (rise - fall) / (rise + fall) : 0;
    }
}
