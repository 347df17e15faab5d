using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Turns arrival time into pressure, by the coefficients the bridge sent.</summary>
internal sealed class PressureEstimator
{
    private const int OutlierUs = 40_000;
    private const int StaleUs = 10_000_000;
    private const int FewestBeats = 3;

    // A median of five ignores two bad beats and follows a real step on the third.
    private readonly RunningMedian _arrivalUs = new(5);
    private CalibrationRecord _active = new();
    private CalibrationRecord _next = new();
    private bool _hasActive;
    private bool _hasNext;
    private long _lastArrivalTimeUs;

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
        ClearPressure(beat);
        if (_hasNext && beat.TimeUs >= _next.TimeUs)
        {
            CalibrationRecord spare = _active;
            _active = _next;
            _next = spare;
            _hasActive = true;
            _hasNext = false;
        }

        if (!beat.HasArrivalTime())
        {
            return;
        }

        if (beat.TimeUs - _lastArrivalTimeUs > StaleUs)
        {
            _arrivalUs.Clear();
        }

        _lastArrivalTimeUs = beat.TimeUs;
        _arrivalUs.Add(beat.FootUs);
        if (_arrivalUs.Count < FewestBeats || FixedMath.Abs(beat.FootUs - _arrivalUs.Median) > OutlierUs)
        {
            beat.Flags |= BeatFlags.ArrivalOutlier;
        }
        else if (!_hasActive)
        {
            beat.Flags |= BeatFlags.Uncalibrated;
        }
        else
        {
            Apply(_active, _arrivalUs.Median - _active.ArrivalUs, beat);
        }
    }

    private static void Apply(CalibrationRecord calibration, int changeUs, BeatRecord beat)
    {
        int sbpChangeQ2 = ChangeQ2(calibration.SbpSlopeQ12, changeUs);
        int dbpChangeQ2 = ChangeQ2(calibration.DbpSlopeQ12, changeUs);
        int sbpQ2 = calibration.SbpQ2 + sbpChangeQ2;
        int dbpQ2 = calibration.DbpQ2 + dbpChangeQ2;
        if (sbpQ2 > 300 * 4 || dbpQ2 > 200 * 4 || dbpQ2 < 15 * 4 || sbpQ2 < dbpQ2 + 5 * 4)
        {
            beat.Flags |= BeatFlags.OutOfRange;
            return;
        }

        beat.SbpQ2 = sbpQ2;
        beat.DbpQ2 = dbpQ2;
        beat.MapQ2 = (sbpQ2 + 2 * dbpQ2 + 1) / 3;
        beat.SbpSdQ2 = SdQ2(calibration.SbpSdQ2, sbpChangeQ2 * calibration.SlopeSdPercent / 100);
        beat.DbpSdQ2 = SdQ2(calibration.DbpSdQ2, dbpChangeQ2 * calibration.SlopeSdPercent / 100);
    }

    // Q12 mmHg/ms times µs is 1/1,024,000 of a Q2 step. The product is under 2^15 × 2^20.
    private static int ChangeQ2(int slopeQ12, int changeUs)
    {
        long product = (long)slopeQ12 * changeUs;
        return (int)((product + (product < 0 ? -512_000 : 512_000)) / 1_024_000);
    }

    // The change is under 1,200 × 2.55 and the base is cut to 4,096, so the squares fit.
    private static int SdQ2(int baseQ2, int slopeErrorQ2)
    {
        baseQ2 = FixedMath.Min(baseQ2, 4096);
        return FixedMath.Sqrt(baseQ2 * baseQ2 + slopeErrorQ2 * slopeErrorQ2);
    }

    private static void ClearPressure(BeatRecord beat)
    {
        beat.SbpQ2 = 0;
        beat.DbpQ2 = 0;
        beat.MapQ2 = 0;
        beat.SbpSdQ2 = 0;
        beat.DbpSdQ2 = 0;
    }
}
