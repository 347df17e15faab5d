using Radialis.Analysis.Waves;

namespace Radialis.Validation.Scoring;

/// <summary>
/// A cuff over an artery whose volume follows the pressure across its wall: it collapses exponentially under the cuff,
/// and swells towards a limit otherwise, with the slopes meeting at zero. Stiffness stretches both along the pressure axis.
/// </summary>
internal sealed record SimulatedCuff(double Stiffness, double TopMmHg, bool ReadsOnInflation = false)
{
    /// <summary>When it begins to fill, from the start of the arterial waveform.</summary>
    public const double RestS = 12;

    private const double SlowMmHgPerS = 3;
    private const double QuickS = 4;
    private const double VentMmHg = 25;

    public double SweepStartS => RestS + (ReadsOnInflation ? 0 : QuickS);

    public double SweepEndS => SweepStartS + ((TopMmHg - (ReadsOnInflation ? 0 : VentMmHg)) / SlowMmHgPerS);

    public Signal Pressure(Signal arterial, int seed)
    {
        var random = new Random(seed);

        // Boyle's law in 300 mL of air, once the cuff is tight enough to feel the arm.
        double Felt(double air, double mmHg) =>
            air + (Math.Min(air / 10, 1) * (air + 760) / 300 * VolumeMl(mmHg - air));
        return arterial.Map((mmHg, i) => Felt(Air(i / arterial.RateHz), mmHg) + (0.05 * (random.NextDouble() - 0.5)));
    }

    /// <summary>Beyond the cuff: only the part of each pulse that is above the cuff's pressure gets through.</summary>
    public Signal Ppg(Signal arterial, int seed)
    {
        var random = new Random(seed);
        return Filters
            .Band(arterial.Map((mmHg, i) => Math.Max(mmHg - Air(i / arterial.RateHz), 0)), 0, 6)
            .Map((value, _) => value + (0.3 * (random.NextDouble() - 0.5)));
    }

    private double Air(double timeS) =>
        timeS < RestS ? 0
        : timeS < SweepStartS ? TopMmHg * (timeS - RestS) / QuickS
        : timeS >= SweepEndS ? (ReadsOnInflation ? TopMmHg : VentMmHg) * Math.Exp((SweepEndS - timeS) / 0.7)
        : ReadsOnInflation ? SlowMmHgPerS * (timeS - RestS)
        : TopMmHg - (SlowMmHgPerS * (timeS - SweepStartS));

    private double VolumeMl(double acrossMmHg) =>
        0.3
        * (
            acrossMmHg < 0
                ? Math.Exp(0.11 / Stiffness * acrossMmHg)
                : 1 + (0.11 / 0.03 * (1 - Math.Exp(-0.03 / Stiffness * acrossMmHg)))
        );
}
