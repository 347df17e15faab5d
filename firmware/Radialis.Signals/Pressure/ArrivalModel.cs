using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Pressure at heart level from arrival time and the pulse's shape, by a calibration's coefficients.</summary>
internal sealed class ArrivalModel
{
    // Judgement, not measurement: a wholly irregular rhythm adds 6 % of the pressure to the SD, and each point of lost quality 0.2 %.
    private const int IrregularSdPercent = 6;
    private const int QualityPointsPerPercent = 5;
    private const int DayS = 86_400;

    private readonly FeatureSmoother _smoother = new();
    private readonly int[] _changesQ4 = new int[Features.Count];
    private int _fingerLagUs;
    private int _fingerLags;

    // What the height correction took from this beat's arrival time.
    private int _correctionQ4;

    /// <summary>The variance of a pressure that is only held, which is that of the calibration with no change in any feature.</summary>
    public static long HeldVarianceQ4(PressureTerms terms, int ageS, int leftQ12) =>
        (long)terms.BaseSdQ2 * terms.BaseSdQ2
        + ((long)terms.DriftSdQ2 * terms.DriftSdQ2 * (4096 - leftQ12) >> 12)
        + (long)terms.DailySdQ2 * terms.DailySdQ2 * ageS / DayS;

    /// <summary>Learns how much later the finger's pulse is than the wrist's, so that either can stand in for the other.</summary>
    public void NoteFingerLag(int lagUs)
    {
        _fingerLags += _fingerLags < 64 ? 1 : 0;
        _fingerLagUs += (lagUs - _fingerLagUs) / _fingerLags;
    }

    /// <summary>Whether a beat's arrival time can be compared with a calibration's.</summary>
    public bool CanUse(BeatRecord beat, CalibrationRecord calibration) =>
        calibration.ReferenceQ4[Features.Arrival] != 0
        && (((beat.Flags & BeatFlags.ForcePulse) != 0) == calibration.ArrivalByForce || _fingerLags >= 8);

    /// <summary>Takes a beat with an arrival time, and brings that to the calibration's site and height.</summary>
    /// <returns>False when it is far from its neighbours', or has too few.</returns>
    public bool Add(BeatRecord beat, CalibrationRecord? calibration)
    {
        int sites =
            ((beat.Flags & BeatFlags.ForcePulse) != 0 ? 1 : 0)
            - (calibration != null && calibration.ArrivalByForce ? 1 : 0);
        _correctionQ4 =
            calibration == null || beat.Arm == ArmPosition.Unknown
                ? 0
                : DelayQ4(calibration, beat.HeightCm) - DelayQ4(calibration, calibration.HeightCm);
        return _smoother.Add(beat, FixedMath.Max((beat.FootUs + sites * _fingerLagUs) * 2 / 125 - _correctionQ4, 1));
    }

    /// <summary>Estimates the beat last added.</summary>
    /// <returns>The flags it earns. With <see cref="BeatFlags.OutOfRange"/> there is no estimate.</returns>
    public BeatFlags Apply(CalibrationRecord calibration, int quality, int ageS, int leftQ12, Estimate estimate)
    {
        int[] references = calibration.ReferenceQ4;
        for (int i = 0; i < Features.Count; i++)
        {
            RunningMedian median = _smoother.MediansQ4[i];
            int mostQ4 = Features.MostChange(i) << 4;
            _changesQ4[i] =
                median.Count == 0 || references[i] == 0
                    ? 0
                    : FixedMath.Clamp(median.Median - references[i], -mostQ4, mostQ4);
        }

        int arrivalQ4 = _changesQ4[Features.Arrival];
        if (arrivalQ4 < -calibration.BelowQ4 || arrivalQ4 > calibration.AboveQ4)
        {
            return BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
        }

        // Within ±1 in Q15, since the change is inside the range. The change itself is under 2^14.
        int placeQ15 = (arrivalQ4 << 15) / FixedMath.Max(calibration.BelowQ4, calibration.AboveQ4);
        estimate.SbpQ2 = ValueQ2(calibration.Sbp, placeQ15, leftQ12);
        estimate.DbpQ2 = ValueQ2(calibration.Dbp, placeQ15, leftQ12);
        if (!estimate.IsPossible())
        {
            return BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
        }

        int doubtQ4 = FixedMath.Clamp(_correctionQ4 * calibration.HeightSdPercent / 100, -2000, 2000);
        int sbpVariance = CalibrationVarianceQ4(calibration.Sbp, ageS, leftQ12);
        estimate.SbpVarianceQ4 = sbpVariance + SignalVarianceQ4(calibration.Sbp, estimate.SbpQ2, quality, doubtQ4);
        estimate.DbpVarianceQ4 =
            CalibrationVarianceQ4(calibration.Dbp, ageS, leftQ12)
            + SignalVarianceQ4(calibration.Dbp, estimate.DbpQ2, quality, doubtQ4);

        // A new reading would not mend a poor signal, so that part does not count here.
        return sbpVariance >= (long)calibration.AskSdQ2 * calibration.AskSdQ2 ? BeatFlags.NeedsCuff : BeatFlags.None;
    }

    // A height is under 2^7 and each coefficient under 2^15, so the larger product is under 2^29.
    private static int DelayQ4(CalibrationRecord calibration, int heightCm) =>
        (calibration.HeightSlopeQ12 * heightCm >> 8) + (calibration.HeightCurveQ20 * heightCm * heightCm >> 16);

    // Summed in Q16. Each slope term is under 2^29 and the curve under 2^34, so the Q2 result is under 2^21.
    private int ValueQ2(PressureTerms terms, int placeQ15, int leftQ12)
    {
        long curveQ8 = 0;
        int[] curve = terms.CurveQ8;
        for (int i = (curve[0] | curve[1] | curve[2] | curve[3]) == 0 ? -1 : PressureTerms.CurveTerms - 1; i >= 0; i--)
        {
            curveQ8 = (curveQ8 + curve[i]) * placeQ15 >> 15;
        }

        long sumQ16 =
            ((long)terms.LevelQ2 << 14) + ((long)terms.TransientQ2 * leftQ12 << 2) + (curveQ8 * placeQ15 >> 7);
        for (int i = 0; i < Features.Count; i++)
        {
            sumQ16 += terms.SlopesQ12[i] * _changesQ4[i];
        }

        return (int)((sumQ16 + 8192) >> 14);
    }

    // Each square is under 2^32 and the age under 2^30, so a long holds them. The result is cut to 2^28.
    private int CalibrationVarianceQ4(PressureTerms terms, int ageS, int leftQ12)
    {
        long variance = HeldVarianceQ4(terms, ageS, leftQ12);
        for (int i = 0; i < Features.Count; i++)
        {
            long errorQ8 = terms.SlopeSdsQ12[i] * _changesQ4[i] >> 8;
            variance += errorQ8 * errorQ8 >> 12;
        }

        return variance < 1 << 28 ? (int)variance : 1 << 28;
    }

    // Each part is under 2^12 in Q2.
    private int SignalVarianceQ4(PressureTerms terms, int pressureQ2, int quality, int heightDoubtQ4)
    {
        // The median strays about half as far as single beats do.
        int jitterQ2 = terms.SlopesQ12[Features.Arrival] * _smoother.JitterQ4 >> 15;
        int irregularQ2 = pressureQ2 * IrregularSdPercent * _smoother.IrregularQ8 / (100 * 256);
        int poorQ2 = pressureQ2 * (100 - quality) / (100 * QualityPointsPerPercent);
        int heightQ2 = terms.SlopesQ12[Features.Arrival] * heightDoubtQ4 >> 14;
        return jitterQ2 * jitterQ2 + irregularQ2 * irregularQ2 + poorQ2 * poorQ2 + heightQ2 * heightQ2;
    }
}
