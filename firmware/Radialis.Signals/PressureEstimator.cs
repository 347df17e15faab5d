using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Turns a beat's features into pressure and its uncertainty, by the coefficients the bridge sent.</summary>
internal sealed class PressureEstimator
{
    private const BeatFlags OwnFlags = BeatFlags.ArrivalOutlier | BeatFlags.Uncalibrated | BeatFlags.OutOfRange | BeatFlags.NeedsCuff;

    // Judgement, not measurement: a wholly irregular rhythm adds 6 % of the pressure to the SD, and each point of lost quality 0.2 %.
    private const int IrregularSdPercent = 6;
    private const int QualityPointsPerPercent = 5;

    private const int LongestAgeS = 1 << 30;
    private const int DayS = 86_400;

    private readonly FeatureSmoother _smoother = new();
    private readonly int[] _changesQ4 = new int[Features.Count];
    private CalibrationRecord _active = new();
    private CalibrationRecord _next = new();
    private bool _hasActive;
    private bool _hasNext;

    /// <summary>Takes a plausible calibration record. Beats are seconds old when estimated, so it waits for its time.</summary>
    public void Calibrate(byte[] record, int offset) => _hasNext |= _next.TryRead(record, offset);

    public void Forget()
    {
        _hasActive = false;
        _hasNext = false;
    }

    /// <summary>Fills in a beat's pressures, or flags why there are none.</summary>
    public void Estimate(BeatRecord beat)
    {
        Clear(beat);
        if (_hasNext && beat.TimeUs >= _next.TimeUs)
        {
            CalibrationRecord spare = _active;
            _active = _next;
            _next = spare;
            _hasActive = true;
            _hasNext = false;
        }

        if (beat.HasArrivalTime())
        {
            beat.Flags |= !_smoother.Add(beat) ? BeatFlags.ArrivalOutlier : !_hasActive ? BeatFlags.Uncalibrated : Apply(_active, beat);
        }
    }

    private static void Clear(BeatRecord beat)
    {
        beat.Flags &= ~OwnFlags;
        beat.SbpQ2 = 0;
        beat.DbpQ2 = 0;
        beat.MapQ2 = 0;
        beat.SbpSdQ2 = 0;
        beat.DbpSdQ2 = 0;
    }

    private BeatFlags Apply(CalibrationRecord calibration, BeatRecord beat)
    {
        for (int i = 0; i < Features.Count; i++)
        {
            RunningMedian median = _smoother.MediansQ4[i];
            int mostQ4 = Features.MostChange(i) << 4;
            _changesQ4[i] = median.Count == 0 || calibration.ReferenceQ4[i] == 0 ? 0 : FixedMath.Clamp(median.Median - calibration.ReferenceQ4[i], -mostQ4, mostQ4);
        }

        int arrivalQ4 = _changesQ4[Features.Arrival];
        if (arrivalQ4 < -calibration.BelowQ4 || arrivalQ4 > calibration.AboveQ4)
        {
            return BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
        }

        long age = calibration.AgeS + (beat.TimeUs - calibration.TimeUs) / 1_000_000;
        int ageS = age < 0 ? 0 : age < LongestAgeS ? (int)age : LongestAgeS;
        int leftQ12 = FixedMath.HalvedQ12(ageS, calibration.HalfLifeS);

        // Within ±1 in Q15, since the change is inside the range. The change itself is under 2^14.
        int placeQ15 = (arrivalQ4 << 15) / FixedMath.Max(calibration.BelowQ4, calibration.AboveQ4);
        int sbpQ2 = ValueQ2(calibration.Sbp, placeQ15, leftQ12);
        int dbpQ2 = ValueQ2(calibration.Dbp, placeQ15, leftQ12);
        if (sbpQ2 > 300 * 4 || dbpQ2 > 200 * 4 || dbpQ2 < 15 * 4 || sbpQ2 < dbpQ2 + 5 * 4)
        {
            return BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
        }

        int sbpVariance = CalibrationVarianceQ4(calibration.Sbp, ageS, leftQ12);
        beat.SbpQ2 = sbpQ2;
        beat.DbpQ2 = dbpQ2;
        beat.MapQ2 = (sbpQ2 + 2 * dbpQ2 + 1) / 3;
        beat.SbpSdQ2 = FixedMath.Sqrt(sbpVariance + SignalVarianceQ4(calibration.Sbp, sbpQ2, beat.Quality));
        beat.DbpSdQ2 = FixedMath.Sqrt(CalibrationVarianceQ4(calibration.Dbp, ageS, leftQ12) + SignalVarianceQ4(calibration.Dbp, dbpQ2, beat.Quality));

        // A new reading would not mend a poor signal, so that part does not count here.
        return FixedMath.Sqrt(sbpVariance) >= calibration.AskSdQ2 ? BeatFlags.NeedsCuff : BeatFlags.None;
    }

    // Summed in Q16. Each slope term is under 2^29 and the curve under 2^34, so the Q2 result is under 2^21.
    private int ValueQ2(PressureTerms terms, int placeQ15, int leftQ12)
    {
        long curveQ8 = 0;
        for (int i = PressureTerms.CurveTerms - 1; i >= 0; i--)
        {
            curveQ8 = (curveQ8 + terms.CurveQ8[i]) * placeQ15 >> 15;
        }

        long sumQ16 = ((long)terms.LevelQ2 << 14) + ((long)terms.TransientQ2 * leftQ12 << 2) + (curveQ8 * placeQ15 >> 7);
        for (int i = 0; i < Features.Count; i++)
        {
            sumQ16 += terms.SlopesQ12[i] * _changesQ4[i];
        }

        return (int)((sumQ16 + 8192) >> 14);
    }

    // Each square is under 2^32 and the age under 2^30, so a long holds them. The result is cut to 2^28.
    private int CalibrationVarianceQ4(PressureTerms terms, int ageS, int leftQ12)
    {
        long variance = (long)terms.BaseSdQ2 * terms.BaseSdQ2
            + ((long)terms.DriftSdQ2 * terms.DriftSdQ2 * (4096 - leftQ12) >> 12)
            + (long)terms.DailySdQ2 * terms.DailySdQ2 * ageS / DayS;
        for (int i = 0; i < Features.Count; i++)
        {
            long errorQ8 = terms.SlopeSdsQ12[i] * _changesQ4[i] >> 8;
            variance += errorQ8 * errorQ8 >> 12;
        }

        return variance < 1 << 28 ? (int)variance : 1 << 28;
    }

    // Each part is under 2^11 in Q2.
    private int SignalVarianceQ4(PressureTerms terms, int pressureQ2, int quality)
    {
        // The median strays about half as far as single beats do.
        int jitterQ2 = terms.SlopesQ12[Features.Arrival] * _smoother.JitterQ4 >> 15;
        int irregularQ2 = pressureQ2 * IrregularSdPercent * _smoother.IrregularQ8 / (100 * 256);
        int poorQ2 = pressureQ2 * (100 - quality) / (100 * QualityPointsPerPercent);
        return jitterQ2 * jitterQ2 + irregularQ2 * irregularQ2 + poorQ2 * poorQ2;
    }
}
