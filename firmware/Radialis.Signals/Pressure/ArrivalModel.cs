using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Pressure at heart level from arrival time and the pulse's shape, by a calibration's terms.</summary>
internal sealed class ArrivalModel
{
    // Judgement, not measurement: a wholly irregular rhythm adds 6 % of the pressure to the SD,
    // and each point of lost quality 0.2 %.
    public const int IrregularSdPercent = 6;
    public const int QualityPointsPerPercent = 5;
    private const int DayS = 86_400;

    // The finger's lag is a running mean of up to 64 beats, and is used once it has 8.
    private const int MostFingerLags = 64;
    private const int FewestFingerLags = 8;

    // Keeps the height's part of the variance from overflowing.
    private const int MostHeightDoubtQ4 = 2000;

    private readonly FeatureSmoother _smoother = new();
    private readonly int[] _changesQ4 = new int[Features.Count];
    private int _fingerLagUs;
    private int _fingerLags;

    // What the height correction took from this beat's arrival time.
    private int _correctionQ4;

    /// <summary>The variance of a pressure that is only held: the calibration's, with no feature changed.</summary>
    public static long HeldVarianceQ4(PressureTerms terms, int ageS, int transientLeftQ12)
    {
        long atReadingQ4 = (long)terms.BaseSdQ2 * terms.BaseSdQ2;
        long driftQ4 = (long)terms.DriftSdQ2 * terms.DriftSdQ2 * (4096 - transientLeftQ12) >> 12;
        long ageingQ4 = (long)terms.DailySdQ2 * terms.DailySdQ2 * ageS / DayS;
        return atReadingQ4 + driftQ4 + ageingQ4;
    }

    /// <summary>Learns how much later the finger's pulse is than the wrist's, so either can stand for both.</summary>
    public void NoteFingerLag(int lagUs)
    {
        if (_fingerLags < MostFingerLags)
        {
            _fingerLags++;
        }

        _fingerLagUs += (lagUs - _fingerLagUs) / _fingerLags;
    }

    /// <summary>Whether a beat's arrival time can be compared with a calibration's.</summary>
    public bool CanUse(BeatRecord beat, CalibrationRecord calibration)
    {
        bool beatAtWrist = (beat.Flags & BeatFlags.ForcePulse) != 0;
        bool sameSite = beatAtWrist == calibration.ArrivalByForce;
        return calibration.ReferenceQ4[Features.Arrival] != 0 && (sameSite || _fingerLags >= FewestFingerLags);
    }

    /// <summary>Takes a beat with an arrival time, and brings that to the calibration's site and height.</summary>
    /// <returns>False when it is far from its neighbours', or has too few.</returns>
    public bool Add(BeatRecord beat, CalibrationRecord? calibration)
    {
        // To the finger, and from there to the wrist if that is where the calibration was made.
        int arrivalUs = beat.FootUs;
        if ((beat.Flags & BeatFlags.ForcePulse) != 0)
        {
            arrivalUs += _fingerLagUs;
        }

        if (calibration != null && calibration.ArrivalByForce)
        {
            arrivalUs -= _fingerLagUs;
        }

        _correctionQ4 =
            calibration == null || beat.Arm == ArmPosition.Unknown
                ? 0
                : DelayQ4(calibration, beat.HeightCm) - DelayQ4(calibration, calibration.HeightCm);

        // 2 / 125 turns µs into 16ths of a ms.
        int arrivalQ4 = arrivalUs * 2 / 125 - _correctionQ4;
        return _smoother.Add(beat, FixedMath.Max(arrivalQ4, 1));
    }

    /// <summary>Estimates the beat last added.</summary>
    /// <returns>The flags it earns. With <see cref="BeatFlags.OutOfRange"/> there is no estimate.</returns>
    public BeatFlags Apply(
        CalibrationRecord calibration,
        int quality,
        int ageS,
        int transientLeftQ12,
        Estimate estimate
    )
    {
        MeasureChanges(calibration.ReferenceQ4);
        int changeQ4 = _changesQ4[Features.Arrival];
        if (changeQ4 < -calibration.BelowQ4 || changeQ4 > calibration.AboveQ4)
        {
            return BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
        }

        // Within ±1 in Q15, since the change is inside the range. The change itself is under 2^14.
        int placeQ15 = (changeQ4 << 15) / FixedMath.Max(calibration.BelowQ4, calibration.AboveQ4);
        estimate.SbpQ2 = ValueQ2(calibration.Sbp, placeQ15, transientLeftQ12);
        estimate.DbpQ2 = ValueQ2(calibration.Dbp, placeQ15, transientLeftQ12);
        if (!estimate.IsPossible())
        {
            return BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
        }

        int doubtQ4 = _correctionQ4 * calibration.HeightSdPercent / 100;
        doubtQ4 = FixedMath.Clamp(doubtQ4, -MostHeightDoubtQ4, MostHeightDoubtQ4);
        int sbpVarianceQ4 = CalibrationVarianceQ4(calibration.Sbp, ageS, transientLeftQ12);
        int dbpVarianceQ4 = CalibrationVarianceQ4(calibration.Dbp, ageS, transientLeftQ12);
        estimate.SbpVarianceQ4 = sbpVarianceQ4 + SignalVarianceQ4(calibration.Sbp, estimate.SbpQ2, quality, doubtQ4);
        estimate.DbpVarianceQ4 = dbpVarianceQ4 + SignalVarianceQ4(calibration.Dbp, estimate.DbpQ2, quality, doubtQ4);

        // A new reading would not mend a poor signal, so that part does not count here.
        long askVarianceQ4 = (long)calibration.AskSdQ2 * calibration.AskSdQ2;
        return sbpVarianceQ4 >= askVarianceQ4 ? BeatFlags.NeedsCuff : BeatFlags.None;
    }

    // A height is under 2^7 and each coefficient under 2^15, so the larger product is under 2^29.
    private static int DelayQ4(CalibrationRecord calibration, int heightCm) =>
        (calibration.HeightSlopeQ12 * heightCm >> 8) + (calibration.HeightCurveQ20 * heightCm * heightCm >> 16);

    /// <summary>The curve's terms, from the square of the place up, by Horner's rule.</summary>
    private static long CurveQ16(int[] termsQ8, int placeQ15)
    {
        if ((termsQ8[0] | termsQ8[1] | termsQ8[2] | termsQ8[3]) == 0)
        {
            return 0;
        }

        long sumQ8 = 0;
        for (int i = PressureTerms.CurveTerms - 1; i >= 0; i--)
        {
            sumQ8 = (sumQ8 + termsQ8[i]) * placeQ15 >> 15;
        }

        return sumQ8 * placeQ15 >> 7;
    }

    /// <summary>How far each feature is from its value at the calibration, or 0 where either is unknown.</summary>
    private void MeasureChanges(int[] referencesQ4)
    {
        RunningMedian[] mediansQ4 = _smoother.MediansQ4;
        int[] changesQ4 = _changesQ4;
        for (int i = 0; i < Features.Count; i++)
        {
            RunningMedian medianQ4 = mediansQ4[i];
            if (medianQ4.Count == 0 || referencesQ4[i] == 0)
            {
                changesQ4[i] = 0;
                continue;
            }

            int mostQ4 = Features.MostChange(i) << 4;
            changesQ4[i] = FixedMath.Clamp(medianQ4.Median - referencesQ4[i], -mostQ4, mostQ4);
        }
    }

    // Summed in Q16. Each slope term is under 2^29 and the curve under 2^34, so the Q2 result is under 2^21.
    private int ValueQ2(PressureTerms terms, int placeQ15, int transientLeftQ12)
    {
        long sumQ16 = (long)terms.LevelQ2 << 14;
        sumQ16 += ((long)terms.TransientQ2 * transientLeftQ12) << 2;
        sumQ16 += CurveQ16(terms.CurveQ8, placeQ15);
        int[] slopesQ12 = terms.SlopesQ12;
        int[] changesQ4 = _changesQ4;
        for (int i = 0; i < Features.Count; i++)
        {
            sumQ16 += slopesQ12[i] * changesQ4[i];
        }

        return (int)((sumQ16 + (1 << 13)) >> 14);
    }

    // Each square is under 2^32 and the age under 2^30, so a long holds them.
    private int CalibrationVarianceQ4(PressureTerms terms, int ageS, int transientLeftQ12)
    {
        long varianceQ4 = HeldVarianceQ4(terms, ageS, transientLeftQ12);
        int[] slopeSdsQ12 = terms.SlopeSdsQ12;
        int[] changesQ4 = _changesQ4;
        for (int i = 0; i < Features.Count; i++)
        {
            long errorQ8 = slopeSdsQ12[i] * changesQ4[i] >> 8;
            varianceQ4 += errorQ8 * errorQ8 >> 12;
        }

        return varianceQ4 < Estimate.MostVariancePartQ4 ? (int)varianceQ4 : Estimate.MostVariancePartQ4;
    }

    // Each part is under 2^12 in Q2.
    private int SignalVarianceQ4(PressureTerms terms, int pressureQ2, int quality, int heightDoubtQ4)
    {
        int arrivalSlopeQ12 = terms.SlopesQ12[Features.Arrival];

        // The median strays about half as far as single beats do.
        int jitterQ2 = arrivalSlopeQ12 * _smoother.JitterQ4 >> 15;
        int irregularQ2 = pressureQ2 * IrregularSdPercent * _smoother.IrregularQ8 / (100 * 256);
        int poorQ2 = pressureQ2 * (100 - quality) / (100 * QualityPointsPerPercent);
        int heightQ2 = arrivalSlopeQ12 * heightDoubtQ4 >> 14;
        return jitterQ2 * jitterQ2 + irregularQ2 * irregularQ2 + poorQ2 * poorQ2 + heightQ2 * heightQ2;
    }
}
