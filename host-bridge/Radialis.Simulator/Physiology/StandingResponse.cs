namespace Radialis.Simulator.Physiology;

/// <summary>
/// What being upright does to the circulation. A fall slackens the arteries, which alone would delay the pulse. But the
/// reflex against it tightens them, and the heart opens its valve sooner against less pressure. In recordings of real
/// falls arrival time hardly moves, and the sizes here are chosen so that it hardly does.
/// </summary>
/// <param name="FallMmHg">How far mean pressure is down.</param>
/// <param name="RateShare">By what share the heart is faster.</param>
internal readonly record struct StandingResponse(double FallMmHg, double RateShare)
{
    private const double ToneSharePerMmHg = 0.0075;
    private const double PreEjectionSPerMmHg = 0.0005;
    private const double NarrowingSharePerMmHg = 0.002;

    public double StiffnessFactor => Math.Exp(ToneSharePerMmHg * FallMmHg);

    public double PreEjectionShorteningS => PreEjectionSPerMmHg * FallMmHg;

    /// <summary>Of the pulse pressure, as less blood returns to the heart.</summary>
    public double NarrowingShare => NarrowingSharePerMmHg * FallMmHg;

    /// <summary>On standing up, pressure dips for some seconds. The heart answers it, and stays faster.</summary>
    /// <param name="act">What the wearer is doing, if they have a routine.</param>
    /// <param name="nowS">The beat's time.</param>
    /// <param name="lastingFallMmHg">How far mean pressure stays down.</param>
    public static StandingResponse To(Act? act, double nowS, double lastingFallMmHg)
    {
        const double DeepestAtS = 8;
        const double DipWidthS = 3.5;
        const double DipMmHg = 22;
        const double DipRateShare = 0.25;
        const double SettlingS = 10;
        const double SettledRateShare = 0.12;

        // A wearer who was on their feet from the start stood up infinitely long ago, and has no response.
        const double LongAgoS = 1e6;
        if (act is not { IsOnFeet: true } || nowS - act.StoodUp.TimeS >= LongAgoS)
        {
            return default;
        }

        double sinceS = nowS - act.StoodUp.TimeS;
        double depth = act.StoodUp.From == Stance.Lying ? 1 : 0.5;
        double dip = Math.Exp(-0.5 * Math.Pow((sinceS - DeepestAtS) / DipWidthS, 2)) * depth;
        double settled = 1 - Math.Exp(-sinceS / SettlingS);
        return new StandingResponse(
            FallMmHg: (DipMmHg * dip) + (lastingFallMmHg * settled),
            RateShare: (DipRateShare * dip) + (SettledRateShare * settled)
        );
    }
}
