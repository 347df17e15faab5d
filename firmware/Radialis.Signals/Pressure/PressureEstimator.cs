using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Gives a beat its pressure and uncertainty from arrival time, the force pulse or both,
/// by the calibration the bridge sent.
/// </summary>
internal sealed class PressureEstimator
{
    public const BeatFlags PressureFlags =
        BeatFlags.ArrivalOutlier | BeatFlags.Uncalibrated | BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
    private const int LongestAgeS = 1 << 30;

    // The dome must have been seated as it is for most of the reading's 30 s.
    public const int SeatedBeforeReadingS = 20;

    private readonly ArrivalModel _arrival = new();
    private readonly Estimate _estimate = new();
    private readonly CalibrationRecord _calibration = new();

    // A calibration that waits for its time. It is kept as bytes, which take a tenth of the memory.
    private readonly byte[] _pendingRecord = new byte[CalibrationRecord.Size];
    private long _pendingFromUs = long.MaxValue;
    private bool _calibrated;

    /// <summary>
    /// Since when the force dome has been held down as it is now. A reading from before then says nothing of its gain.
    /// </summary>
    public long SeatedUs = long.MaxValue;

    /// <summary>Takes a plausible calibration record. It waits for its time, since beats come seconds late.</summary>
    public void Calibrate(byte[] record, int offset)
    {
        if (Record.TryOpen(record, offset, RecordKind.Calibration, CalibrationRecord.Size, out _, out long timeUs))
        {
            System.Array.Copy(record, offset, _pendingRecord, 0, CalibrationRecord.Size);
            _pendingFromUs = timeUs;
        }
    }

    public void Forget()
    {
        _calibrated = false;
        _pendingFromUs = long.MaxValue;
    }

    public void NoteFingerLag(int lagUs) => _arrival.NoteFingerLag(lagUs);

    public bool IsForceCalibrated()
    {
        if (!_calibrated || _calibration.ForceAmplitudeLogQ4 == 0)
        {
            return false;
        }

        long neededS = (long)_calibration.AgeS + SeatedBeforeReadingS;
        return SeatedUs <= _calibration.TimeUs - neededS * 1_000_000;
    }

    /// <summary>Fills in a beat's pressures, or flags why there are none.</summary>
    public void Estimate(BeatRecord beat)
    {
        Clear(beat);
        if (beat.TimeUs >= _pendingFromUs)
        {
            _calibrated |= _calibration.TryRead(_pendingRecord, 0);
            _pendingFromUs = long.MaxValue;
        }

        if ((beat.Flags & BeatFlags.Moving) != 0)
        {
            return;
        }

        bool timed = beat.HasArrivalTime();
        bool byArrival = timed && _calibrated && _arrival.CanUse(beat, _calibration);
        bool byForce = beat.HasForce() && IsForceCalibrated();

        // An arrival time is smoothed even with no calibration, unless the force alone will give the pressure.
        bool smoothed = timed && (byArrival || !byForce);
        if (smoothed && !_arrival.Add(beat, byArrival ? _calibration : null))
        {
            beat.Flags |= BeatFlags.ArrivalOutlier;
        }
        else if (byArrival || byForce)
        {
            Apply(beat, byArrival, byForce);
        }
        else if (timed || beat.HasForce())
        {
            beat.Flags |= BeatFlags.Uncalibrated;
        }
    }

    private static void Clear(BeatRecord beat)
    {
        beat.Flags &= ~PressureFlags;
        beat.Sources = PressureSources.None;
        beat.SbpQ2 = 0;
        beat.DbpQ2 = 0;
        beat.SbpSdQ2 = 0;
        beat.DbpSdQ2 = 0;
    }

    private void Apply(BeatRecord beat, bool byArrival, bool byForce)
    {
        CalibrationRecord calibration = _calibration;
        Estimate estimate = _estimate;
        long sinceCalibrationS = (beat.TimeUs - calibration.TimeUs) / 1_000_000;
        int ageS = FixedMath.ClampLong(calibration.AgeS + sinceCalibrationS, 0, LongestAgeS);
        int transientLeftQ12 = FixedMath.HalvedQ12(ageS, calibration.HalfLifeS);
        if (byArrival)
        {
            beat.Flags |= _arrival.Apply(calibration, beat.Quality, ageS, transientLeftQ12, estimate);
            if (byForce && (beat.Flags & BeatFlags.OutOfRange) == 0)
            {
                ForceModel.Merge(calibration, beat, transientLeftQ12, estimate);
            }
        }
        else
        {
            ForceModel.Apply(calibration, beat, ageS, transientLeftQ12, estimate);
        }

        if ((beat.Flags & BeatFlags.OutOfRange) != 0 || !estimate.IsPossible())
        {
            beat.Flags |= BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
            return;
        }

        beat.Sources = byArrival ? PressureSources.Arrival : PressureSources.None;
        if (byForce)
        {
            beat.Sources |= PressureSources.Force;
        }

        beat.SbpQ2 = estimate.SbpQ2;
        beat.DbpQ2 = estimate.DbpQ2;
        beat.SbpSdQ2 = FixedMath.Sqrt(estimate.SbpVarianceQ4);
        beat.DbpSdQ2 = FixedMath.Sqrt(estimate.DbpVarianceQ4);
    }
}
