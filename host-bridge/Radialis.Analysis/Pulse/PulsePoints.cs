using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Pulse;

/// <summary>A place on a pulse: its time from the onset, and its height as a share of the pulse's.</summary>
internal sealed record PulsePoint(double TimeMs, double Height);

/// <summary>A pulse's characteristic points. A wave that is absent is null. The dicrotic wave starts at the notch.</summary>
internal sealed record PulsePoints(
    PulsePoint Percussion,
    PulsePoint? ReflectedStart,
    PulsePoint? Reflected,
    PulsePoint? Notch,
    PulsePoint? Dicrotic
)
{
    // Shares of the upstroke's steepest slope: how much the slope must recover to make a wave, and how near zero it must come for a shoulder.
    private const double LeastRecovery = 0.03;
    private const double NearZero = 0.3;

    // Anything lower is a ripple on the baseline, as cleaning leaves.
    private const double LeastHeight = 0.05;

    /// <param name="pulse">One beat from its onset, scaled to a height of 1.</param>
    public static PulsePoints Of(Signal pulse)
    {
        double[] slope = pulse.Slope().Values;
        int top = pulse.Highest(0, pulse.Length);
        int steepest = new Signal(slope, 1).Highest(0, top + 1);
        List<Wave> waves = [.. Waves(slope, steepest).Where(wave => pulse.Values[wave.Peak] > LeastHeight)];

        // The heart ejects for about 0.3 s at 60 beats a minute, and less as it speeds up. Waves well before that end are reflections.
        double beatS = pulse.Length / pulse.RateHz;
        int earliestNotch = pulse.Samples(0.24 * Math.Sqrt(beatS));
        Wave? dicrotic = waves
            .Where(wave =>
                wave.Start >= Math.Max(earliestNotch, top) && wave.Start < pulse.Samples(Math.Min(0.55, 0.8 * beatS))
            )
            .MaxBy(wave => wave.Recovery);
        Wave? reflected = waves
            .Where(wave => wave.Start < Math.Max(earliestNotch, top) && wave.Peak < (dicrotic?.Start ?? pulse.Length))
            .MaxBy(wave => wave.Recovery);
        PulsePoint At(int index) => new(1000 * index / pulse.RateHz, pulse.Values[index]);
        return new PulsePoints(
            At(reflected is null ? top : pulse.Highest(0, reflected.Start + 1)),
            reflected is null ? null : At(reflected.Start),
            reflected is null ? null : At(reflected.Peak),
            dicrotic is null ? null : At(dicrotic.Start),
            dicrotic is null ? null : At(dicrotic.Peak)
        );
    }

    /// <summary>Each dip of the slope followed by a recovery is a wave: a true one if the slope crosses zero, and otherwise a shoulder.</summary>
    private static IEnumerable<Wave> Waves(double[] slope, int steepest)
    {
        int Until(int from, Func<int, bool> stop)
        {
            while (from < slope.Length - 1 && !stop(from))
            {
                from++;
            }

            return from;
        }

        for (int crest = steepest; crest < slope.Length - 1; )
        {
            int dip = Until(crest + 1, i => slope[i + 1] > slope[i]);
            crest = Until(dip, i => slope[i + 1] < slope[i]);
            double recovery = (slope[crest] - slope[dip]) / slope[steepest];
            bool nearsZero = slope[dip] > 0 ? slope[dip] < NearZero * slope[steepest] : slope[crest] > 0.5 * slope[dip];
            if (crest < slope.Length - 1 && recovery >= LeastRecovery && nearsZero)
            {
                double startSlope =
                    slope[dip] > 0 ? slope[dip]
                    : slope[crest] > 0 ? 0
                    : (slope[dip] + slope[crest]) / 2;
                yield return new Wave(
                    Until(dip, i => slope[i] + slope[i + 1] >= 2 * startSlope),
                    Until(crest, i => slope[i] + slope[i + 1] <= 0),
                    recovery
                );
            }
        }
    }

    private sealed record Wave(int Start, int Peak, double Recovery);
}
