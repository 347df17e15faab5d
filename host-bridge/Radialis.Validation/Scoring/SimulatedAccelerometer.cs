using Radialis.Recordings;

namespace Radialis.Validation.Scoring;

/// <summary>
/// A sensor on the chest or neck at 10 kHz. It rings at each beat and less at the second heart sound, under breathing,
/// mains hum and white noise. For 1.5 s of each minute the chest's is missing, and the neck's is stuck.
/// </summary>
internal sealed class SimulatedAccelerometer(bool onNeck, double seconds, double noiseSd = 0.3)
    : Channel(onNeck ? "neck" : "chest", "g", 10_000, (long)(seconds * 10_000))
{
    public static double BeatS(long beat) =>
        0.5
        + (0.85 * beat)
        + (0.05 * Math.Sin(1.3 * beat))
        + (0.3 * Math.Sin(0.083 * beat))
        + (0.02 * Math.Sin(0.37 * beat * beat));

    public static double TransitMs(double timeS) => 45 + (12 * Math.Sin(timeS / 17)) + (3 * Math.Sin(timeS * 1.5));

    protected override void ReadInside(long first, Span<double> values)
    {
        var random = new Random((int)(first % int.MaxValue) + (onNeck ? 1 : 0));
        for (int i = 0; i < values.Length; i++)
        {
            double timeS = (first + i) / RateHz;
            values[i] =
                (2 * Math.Sin(timeS * 1.6))
                + (0.2 * Math.Sin(2 * Math.PI * 50 * timeS))
                + (noiseSd * Math.Sqrt(12) * (random.NextDouble() - 0.5));
        }

        for (
            long beat = Math.Max((long)(first / RateHz / 0.85) - 2, 0);
            BeatS(beat) - 1 < (first + values.Length) / RateHz;
            beat++
        )
        {
            double centreS = BeatS(beat) + (onNeck ? TransitMs(BeatS(beat)) / 1000 : 0);
            double size = (onNeck ? -0.5 : 1) * (1 + (0.2 * Math.Sin(beat * 1.3)));
            Ring(first, values, centreS, size, onNeck ? 21 : 26);
            Ring(first, values, centreS + 0.31, 0.45 * size, 31);
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] =
                (((first + i) / RateHz) + (onNeck ? 10 : 30)) % 60 >= 1.5 ? values[i]
                : onNeck ? 0
                : double.NaN;
        }
    }

    private void Ring(long first, Span<double> values, double centreS, double size, double hz)
    {
        for (
            long n = Math.Max((long)((centreS - 0.1) * RateHz), first);
            n < Math.Min((centreS + 0.1) * RateHz, first + values.Length);
            n++
        )
        {
            double sinceS = (n / RateHz) - centreS;
            values[(int)(n - first)] +=
                size * Math.Cos(2 * Math.PI * hz * sinceS) * Math.Exp(-Math.Pow(sinceS / 0.03, 2));
        }
    }
}
