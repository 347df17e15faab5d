using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Pressure from the force pulse. Its gain is the cuff's pulse pressure over the pulse's height at the reading.
/// With the drift taken out it has no level of its own, so it tells pulse pressure, and leaves the mean to arrival
/// time or the cuff.
/// </summary>
internal static class ForceModel
{
    // Judgement, not measurement: the gain errs by 12 %, and each point of lost quality adds 1 %.
    private const int GainSdPercent = 12;

    // Holding a reading errs half as much again as following it by arrival time does.
    public const int HeldVarianceNinths = 20;

    // A doubling of the pulse's height, in the units of a calibration's ForceAmplitudeLogQ4.
    private const int DoublingQ9 = 512;
    private const int MostCuffPulseQ2 = 2047;

    /// <summary>Blends an estimate's pulse pressure with the force's, each weighted by the other's variance.</summary>
    public static void Merge(CalibrationRecord calibration, BeatRecord beat, int transientLeftQ12, Estimate estimate)
    {
        int pulseQ2 = PulsePressureQ2(calibration, beat, transientLeftQ12);
        long arrivalVarianceQ4 = FixedMath.Max(estimate.SbpVarianceQ4 - estimate.DbpVarianceQ4, 1);
        int weightQ8 = (int)((arrivalVarianceQ4 << 8) / (arrivalVarianceQ4 + PulseVarianceQ4(pulseQ2, beat)));
        int arrivalPulseQ2 = estimate.SbpQ2 - estimate.DbpQ2;
        int changeQ2 = (pulseQ2 - arrivalPulseQ2) * weightQ8 >> 8;

        // Around the same mean, which lies a third of the way up.
        // SBP takes 2/3 of the change, and 4/9 of its variance.
        estimate.SbpQ2 += changeQ2 - changeQ2 / 3;
        estimate.DbpQ2 -= changeQ2 / 3;
        estimate.SbpVarianceQ4 -= (int)(arrivalVarianceQ4 * weightQ8 * 4 / 9 >> 8);
    }

    /// <summary>With no arrival time the mean is the cuff's, plus the force's move in the last few seconds.</summary>
    public static void Apply(
        CalibrationRecord calibration,
        BeatRecord beat,
        int ageS,
        int transientLeftQ12,
        Estimate estimate
    )
    {
        int pulseQ2 = PulsePressureQ2(calibration, beat, transientLeftQ12);
        int cuffDbpQ2 = LevelQ2(calibration.Dbp, transientLeftQ12);
        int cuffPulseQ2 = LevelQ2(calibration.Sbp, transientLeftQ12) - cuffDbpQ2;
        int cuffMeanQ2 = cuffDbpQ2 + (cuffPulseQ2 * calibration.ForceMeanQ6 >> 6);
        estimate.DbpQ2 = cuffMeanQ2 + ((beat.ForceLevelQ6 - beat.ForceMeanQ6) * pulseQ2 >> 6);
        estimate.SbpQ2 = estimate.DbpQ2 + pulseQ2;

        int pulseVarianceQ4 = PulseVarianceQ4(pulseQ2, beat);
        estimate.SbpVarianceQ4 = HeldVarianceQ4(calibration.Sbp, ageS, transientLeftQ12) + pulseVarianceQ4 / 2;
        estimate.DbpVarianceQ4 = HeldVarianceQ4(calibration.Dbp, ageS, transientLeftQ12) + pulseVarianceQ4 / 9;
    }

    private static int LevelQ2(PressureTerms terms, int transientLeftQ12) =>
        terms.LevelQ2 + (terms.TransientQ2 * transientLeftQ12 >> 12);

    // The height may be from a quarter to four times the reference, and the cuff's pulse pressure is cut to 2^11,
    // so this is under 2^13.
    private static int PulsePressureQ2(CalibrationRecord calibration, BeatRecord beat, int transientLeftQ12)
    {
        int cuffPulseQ2 = LevelQ2(calibration.Sbp, transientLeftQ12) - LevelQ2(calibration.Dbp, transientLeftQ12);

        // The ratio of the heights is found by halving 4. Its quarter in Q12 is the ratio itself in Q10.
        int belowReferenceQ9 = calibration.ForceAmplitudeLogQ4 - (beat.ForceAmplitudeLog << 4);
        int halvingsQ9 = FixedMath.Clamp(belowReferenceQ9 + 2 * DoublingQ9, 0, 4 * DoublingQ9);
        int ratioQ10 = FixedMath.HalvedQ12(halvingsQ9, DoublingQ9);
        return FixedMath.Clamp(cuffPulseQ2, 0, MostCuffPulseQ2) * ratioQ10 >> 10;
    }

    private static int PulseVarianceQ4(int pulseQ2, BeatRecord beat)
    {
        int sdQ2 = pulseQ2 * (GainSdPercent + 100 - beat.Quality) / 100 + 1;
        return sdQ2 * sdQ2;
    }

    private static int HeldVarianceQ4(PressureTerms terms, int ageS, int transientLeftQ12)
    {
        long varianceQ4 = ArrivalModel.HeldVarianceQ4(terms, ageS, transientLeftQ12) * HeldVarianceNinths / 9;
        return varianceQ4 < Estimate.MostVariancePartQ4 ? (int)varianceQ4 : Estimate.MostVariancePartQ4;
    }
}
