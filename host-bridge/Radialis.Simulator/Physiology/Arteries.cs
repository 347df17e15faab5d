namespace Radialis.Simulator.Physiology;

/// <summary>The arteries from the heart to the finger, as one beat finds them.</summary>
/// <param name="stiffness">The exponent of a wall whose pressure is exponential in its diameter.</param>
/// <param name="dbp">At the heart, in mmHg.</param>
/// <param name="arm">Each part of it has its own column of blood.</param>
internal readonly struct Arteries(double stiffness, double dbp, LimbState arm)
{
    /// <summary>The weight of a column of blood.</summary>
    public const double BloodColumnMmHgPerCm = 0.78;

    private const double TrunkM = 0.17;
    private const double UpperArmM = 0.32;
    private const double ForearmM = 0.26;
    private const double HandM = 0.1;
    private const double BloodKgPerM3 = 1060;
    private const double PascalsPerMmHg = 133.322;
    private const double LeastMmHg = 25;

    public double TrunkTransitS => TransitS(TrunkM, fromCm: 0, toCm: arm.ShoulderCm);

    public double UpperArmTransitS => TransitS(UpperArmM, arm.ShoulderCm, arm.ElbowCm);

    public double ForearmTransitS => TransitS(ForearmM, arm.ElbowCm, arm.WristCm);

    public double HandTransitS => TransitS(HandM, arm.WristCm, arm.WristCm);

    /// <summary>By Bramwell and Hill's wave speed, at the pressure halfway between two heights.</summary>
    private double TransitS(double lengthM, double fromCm, double toCm)
    {
        double columnMmHg = BloodColumnMmHgPerCm * (fromCm + toCm) / 2;
        double localMmHg = Math.Max(dbp - columnMmHg, LeastMmHg);
        double speedMPerS = Math.Sqrt(stiffness * localMmHg * PascalsPerMmHg / (2 * BloodKgPerM3));
        return lengthM / speedMPerS;
    }
}
