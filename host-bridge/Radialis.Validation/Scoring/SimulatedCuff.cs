using Radialis.Analysis.Waves;

namespace Radialis.Validation.Scoring;

/// <summary>
/// A cuff over an artery whose volume follows the pressure across its wall: it collapses exponentially under the cuff,
/// and swells towards a limit otherwise, with the slopes meeting at zero. Stiffness widens both along the pressure
/// axis.
/// </summary>
internal sealed record SimulatedCuff(double Stiffness, double TopMmHg, bool ReadsOnInflation = false)
{
    /// <summary>When it begins to fill, from the start of the arterial waveform.</summary>
    public const double RestS = 12;

    private const double SlowMmHgPerS = 3;
    private const double QuickS = 4;
    private const double VentMmHg = 25;
    private const double VentTimeConstantS = 0.7;

    private const double CuffAirMl = 300;
    private const double AtmosphereMmHg = 760;

    // Below this the cuff is too slack to feel all of the artery.
    private const double SnugMmHg = 10;

    // The artery's volume with no pressure across its wall, and its two exponents at a stiffness of 1.
    private const double RelaxedMl = 0.3;
    private const double CollapsePerMmHg = 0.11;
    private const double SwellPerMmHg = 0.03;

    private const double PpgCutoffHz = 6;

    // The widths of uniform noises.
    private const double PressureNoiseMmHg = 0.05;
    private const double PpgNoise = 0.3;

    public double SweepStartS => RestS + (ReadsOnInflation ? 0 : QuickS);

    public double SweepEndS => SweepStartS + ((TopMmHg - (ReadsOnInflation ? 0 : VentMmHg)) / SlowMmHgPerS);

    public Signal Pressure(Signal arterial, int seed)
    {
        var random = new Random(seed);
        double Measured(double arterialMmHg, int sample)
        {
            double cuffMmHg = CuffMmHg(sample / arterial.RateHz);
            return cuffMmHg + OscillationMmHg(cuffMmHg, arterialMmHg) + Noise(random, PressureNoiseMmHg);
        }

        return arterial.Map(Measured);
    }

    /// <summary>Beyond the cuff: only the part of each pulse that is above the cuff's pressure gets through.</summary>
    public Signal Ppg(Signal arterial, int seed)
    {
        var random = new Random(seed);
        Signal passed = arterial.Map((mmHg, sample) => Math.Max(mmHg - CuffMmHg(sample / arterial.RateHz), 0));
        Signal smoothed = Filters.Band(passed, 0, PpgCutoffHz);
        return smoothed.Map((value, _) => value + Noise(random, PpgNoise));
    }

    private static double Noise(Random random, double width) => width * (random.NextDouble() - 0.5);

    /// <summary>
    /// What the pump and valve alone would give: rest, a quick fill if any, the slow sweep, and venting.
    /// </summary>
    private double CuffMmHg(double timeS)
    {
        if (timeS < RestS)
        {
            return 0;
        }

        if (timeS < SweepStartS)
        {
            return TopMmHg * (timeS - RestS) / QuickS;
        }

        if (timeS < SweepEndS)
        {
            double sweptMmHg = SlowMmHgPerS * (timeS - SweepStartS);
            return ReadsOnInflation ? sweptMmHg : TopMmHg - sweptMmHg;
        }

        double sweepEndMmHg = ReadsOnInflation ? TopMmHg : VentMmHg;
        return sweepEndMmHg * Math.Exp((SweepEndS - timeS) / VentTimeConstantS);
    }

    /// <summary>What the artery's volume adds to the cuff's pressure, by Boyle's law.</summary>
    private double OscillationMmHg(double cuffMmHg, double arterialMmHg)
    {
        double snugness = Math.Min(cuffMmHg / SnugMmHg, 1);
        double mmHgPerMl = snugness * (cuffMmHg + AtmosphereMmHg) / CuffAirMl;
        return mmHgPerMl * ArteryMl(arterialMmHg - cuffMmHg);
    }

    private double ArteryMl(double acrossMmHg)
    {
        if (acrossMmHg < 0)
        {
            return RelaxedMl * Math.Exp(CollapsePerMmHg / Stiffness * acrossMmHg);
        }

        const double MostSwelling = CollapsePerMmHg / SwellPerMmHg;
        double swelling = MostSwelling * (1 - Math.Exp(-SwellPerMmHg / Stiffness * acrossMmHg));
        return RelaxedMl * (1 + swelling);
    }
}
