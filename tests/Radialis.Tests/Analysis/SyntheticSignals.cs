using Radialis.Analysis.Waves;

namespace Radialis.Tests.Analysis;

/// <summary>Waveforms whose true figures are known.</summary>
internal static class SyntheticSignals
{
    public const int ArteryHz = 125;
    public const double ArteryBeatS = 0.8;

    private const double UpstrokeS = 0.12;

    /// <summary>120/80 for 85 s, on beats of 0.8 s.</summary>
    /// <param name="warp">Bends time, which makes the beats irregular.</param>
    public static Signal Artery(Func<double, double>? warp = null)
    {
        warp ??= timeS => timeS;
        return Sampled(seconds: 85, ArteryHz, timeS => 80 + (40 * PulseShare(warp(timeS) % ArteryBeatS)));
    }

    /// <summary>Beats of 1 s, with waves that peak 100, 240 and 450 ms into each, on a drift.</summary>
    public static Signal Waves(double reflected = 0.8, double dicrotic = 0.35, double rateHz = 250, double width = 1)
    {
        double Sample(double timeS)
        {
            double drift = 50 + Math.Sin(timeS / 2);
            double inBeatS = timeS % 1;
            return drift
                + Bump(inBeatS, centreS: 0.3, sdS: 0.035 * width)
                + (reflected * Bump(inBeatS, centreS: 0.44, sdS: 0.045))
                + (dicrotic * Bump(inBeatS, centreS: 0.65, sdS: 0.05));
        }

        return Sampled(seconds: 20, rateHz, Sample);
    }

    private static Signal Sampled(double seconds, double rateHz, Func<double, double> valueAt) =>
        new([.. Enumerable.Range(0, (int)(seconds * rateHz)).Select(n => valueAt(n / rateHz))], rateHz);

    /// <summary>From 0 up to 1 and back, over one of the artery's beats.</summary>
    private static double PulseShare(double inBeatS) =>
        inBeatS < UpstrokeS
            ? Math.Pow(Math.Sin(inBeatS / (2 * UpstrokeS) * Math.PI), 2)
            : Math.Pow((ArteryBeatS - inBeatS) / 0.68, 1.6);

    private static double Bump(double timeS, double centreS, double sdS) =>
        Math.Exp(-Math.Pow((timeS - centreS) / sdS, 2) / 2);
}
