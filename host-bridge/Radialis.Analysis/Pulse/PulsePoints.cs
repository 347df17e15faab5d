using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Pulse;

/// <summary>A place on a pulse: its time from the onset, and its height as a share of the pulse's.</summary>
internal sealed record PulsePoint(double TimeMs, double Height);

/// <summary>
/// A pulse's characteristic points. A wave that is absent is null. The dicrotic wave starts at the notch.
/// </summary>
internal sealed record PulsePoints(
    PulsePoint Percussion,
    PulsePoint? ReflectedStart,
    PulsePoint? Reflected,
    PulsePoint? Notch,
    PulsePoint? Dicrotic
)
{
    // Shares of the upstroke's steepest slope: how much the slope must recover to make a wave, and how near zero it
    // must come for a shoulder on the way up.
    private const double LeastRecovery = 0.03;
    private const double NearZero = 0.3;

    // For a shoulder on the way down, the fall must slow to this share of what it was.
    private const double SlowedFallShare = 0.5;

    // Anything lower is a ripple on the baseline, as cleaning leaves.
    private const double LeastHeight = 0.05;

    // The heart ejects for about 0.3 s at 60 beats a minute, and less as it speeds up: by the root of the beat's
    // length. Waves well before that end are reflections.
    private const double EarliestNotchAt60S = 0.24;
    private const double LatestNotchS = 0.55;
    private const double LatestNotchShareOfBeat = 0.8;

    /// <param name="pulse">One beat from its onset, scaled to a height of 1.</param>
    public static PulsePoints Of(Signal pulse)
    {
        Signal slope = pulse.Slope();
        int top = pulse.Highest(0, pulse.Length);
        int steepest = slope.Highest(0, top + 1);
        Wave[] waves = [.. FindWaves(slope.Values, steepest).Where(wave => pulse.Values[wave.Peak] > LeastHeight)];

        double beatS = pulse.Length / pulse.RateHz;
        int earliestNotch = Math.Max(pulse.Samples(EarliestNotchAt60S * Math.Sqrt(beatS)), top);
        int latestNotch = pulse.Samples(Math.Min(LatestNotchS, LatestNotchShareOfBeat * beatS));
        Wave? dicrotic = Strongest(wave => wave.Start >= earliestNotch && wave.Start < latestNotch);
        int systoleEnd = dicrotic?.Start ?? pulse.Length;
        Wave? reflected = Strongest(wave => wave.Start < earliestNotch && wave.Peak < systoleEnd);

        // The reflected wave may be the higher.
        int percussion = reflected is null ? top : pulse.Highest(0, reflected.Start + 1);
        return new PulsePoints(
            Percussion: At(percussion),
            ReflectedStart: reflected is null ? null : At(reflected.Start),
            Reflected: reflected is null ? null : At(reflected.Peak),
            Notch: dicrotic is null ? null : At(dicrotic.Start),
            Dicrotic: dicrotic is null ? null : At(dicrotic.Peak)
        );

        Wave? Strongest(Func<Wave, bool> isInPlace) => waves.Where(isInPlace).MaxBy(wave => wave.Recovery);

        PulsePoint At(int index) => new(1000 * index / pulse.RateHz, pulse.Values[index]);
    }

    /// <summary>
    /// Each dip of the slope followed by a recovery is a wave: a true one if the slope crosses zero, and otherwise a
    /// shoulder.
    /// </summary>
    private static IEnumerable<Wave> FindWaves(double[] slope, int steepest)
    {
        int last = slope.Length - 1;
        int crest = steepest;
        while (crest < last)
        {
            int dip = FirstFrom(crest + 1, i => slope[i + 1] > slope[i]);
            crest = FirstFrom(dip, i => slope[i + 1] < slope[i]);
            double recovery = (slope[crest] - slope[dip]) / slope[steepest];
            if (crest < last && recovery >= LeastRecovery && NearsZero(slope[dip], slope[crest], slope[steepest]))
            {
                double startSlope = SlopeAtWaveStart(slope[dip], slope[crest]);
                int start = FirstFrom(dip, i => slope[i] + slope[i + 1] >= 2 * startSlope);
                int peak = FirstFrom(crest, i => slope[i] + slope[i + 1] <= 0);
                yield return new Wave(start, peak, recovery);
            }
        }

        // Stops at the last sample if none matches.
        int FirstFrom(int index, Func<int, bool> matches)
        {
            while (index < last && !matches(index))
            {
                index++;
            }

            return index;
        }
    }

    private static bool NearsZero(double dipSlope, double crestSlope, double steepestSlope) =>
        dipSlope > 0 ? dipSlope < NearZero * steepestSlope : crestSlope > SlowedFallShare * dipSlope;

    private static double SlopeAtWaveStart(double dipSlope, double crestSlope)
    {
        bool isRisingShoulder = dipSlope > 0;
        if (isRisingShoulder)
        {
            return dipSlope;
        }

        bool isTrueWave = crestSlope > 0;
        return isTrueWave ? 0 : (dipSlope + crestSlope) / 2;
    }

    private sealed record Wave(int Start, int Peak, double Recovery);
}
