using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Pressure from the force pulse. Its gain is the cuff's pulse pressure over the pulse's height at the reading. With the
/// drift taken out it has no level of its own, so it tells pulse pressure, and leaves the mean to arrival time or the cuff.
/// </summary>
internal static class ForceModel
{
    // Judgement, not measurement: the gain errs by 12 %, and each point of lost quality adds 1 %.
    private const int GainSdPercent = 12;

    // Holding a reading errs half as much again as following it by arrival time does.
    private const int HeldVarianceNinths = 20;

    /// <summary>Moves the pulse pressure of an estimate towards the force's, each weighted by the other's variance.</summary>
    public static void Merge(CalibrationRecord calibration, BeatRecord beat, int leftQ12, Estimate estimate)
    {
        int pulseQ2 = PulseQ2(calibration, beat, leftQ12);
        long ownVariance = FixedMath.Max(estimate.SbpVarianceQ4 - estimate.DbpVarianceQ4, 1);
        int weightQ8 = (int)((ownVariance << 8) / (ownVariance + PulseVarianceQ4(pulseQ2, beat)));
        int changeQ2 = (pulseQ2 - estimate.SbpQ2 + estimate.DbpQ2) * weightQ8 >> 8;

        // Around the same mean, which lies a third of the way up.
        estimate.SbpQ2 += changeQ2 - changeQ2 / 3;
        estimate.DbpQ2 -= changeQ2 / 3;
        estimate.SbpVarianceQ4 -= (int)(ownVariance * weightQ8 * 4 / 9 >> 8);
    }

    /// <summary>With no arrival time the mean is the cuff's, plus what the force has moved in the last few seconds.</summary>
    public static void Apply(CalibrationRecord calibration, BeatRecord beat, int ageS, int leftQ12, Estimate estimate)
    {
        int pulseQ2 = PulseQ2(calibration, beat, leftQ12);
        int cuffDbpQ2 = LevelQ2(calibration.Dbp, leftQ12);
        int cuffMeanQ2 = cuffDbpQ2 + ((LevelQ2(calibration.Sbp, leftQ12) - cuffDbpQ2) * calibration.ForceMeanQ6 >> 6);
        estimate.DbpQ2 = cuffMeanQ2 + ((beat.ForceLevelQ6 - beat.ForceMeanQ6) * pulseQ2 >> 6);
        estimate.SbpQ2 = estimate.DbpQ2 + pulseQ2;
        int pulseVariance = PulseVarianceQ4(pulseQ2, beat);
        estimate.SbpVarianceQ4 = HeldVarianceQ4(calibration.Sbp, ageS, leftQ12) + pulseVariance / 2;
        estimate.DbpVarianceQ4 = HeldVarianceQ4(calibration.Dbp, ageS, leftQ12) + pulseVariance / 9;
    }

    private static int LevelQ2(PressureTerms terms, int leftQ12) => terms.LevelQ2 + (terms.TransientQ2 * leftQ12 >> 12);

    // The height may be from a quarter to four times the reference, and the cuff's pulse pressure is cut to 2^11, so this is under 2^13.
    private static int PulseQ2(CalibrationRecord calibration, BeatRecord beat, int leftQ12)
    {
        int halvingsQ9 = FixedMath.Clamp(
            calibration.ForceAmplitudeLogQ4 - (beat.ForceAmplitudeLog << 4) + 1024,
            0,
            2048
        );
        return FixedMath.Clamp(LevelQ2(calibration.Sbp, leftQ12) - LevelQ2(calibration.Dbp, leftQ12), 0, 2047)
                * FixedMath.HalvedQ12(halvingsQ9, 512)
            >> 10;
    }

    private static int PulseVarianceQ4(int pulseQ2, BeatRecord beat)
    {
        int sdQ2 = pulseQ2 * (GainSdPercent + 100 - beat.Quality) / 100 + 1;
        return sdQ2 * sdQ2;
    }

    private static int HeldVarianceQ4(PressureTerms terms, int ageS, int leftQ12)
    {
        long variance = ArrivalModel.HeldVarianceQ4(terms, ageS, leftQ12) * HeldVarianceNinths / 9;
        return variance < 1 << 28 ? (int)variance : 1 << 28;
    }
}
