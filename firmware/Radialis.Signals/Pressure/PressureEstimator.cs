using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Gives a beat its pressure and uncertainty from arrival time, the force pulse or both, by the calibration the bridge sent.</summary>
internal sealed class PressureEstimator
{
    private const BeatFlags OwnFlags =
        BeatFlags.ArrivalOutlier | BeatFlags.Uncalibrated | BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
    private const int LongestAgeS = 1 << 30;

    // The dome must have been seated as it is for most of the reading's 30 s.
    private const int SeatedBeforeReadingS = 20;

    private readonly ArrivalModel _arrival = new();
    private readonly Estimate _estimate = new();
    private readonly CalibrationRecord _calibration = new();

    // Kept as bytes, which take a tenth of the memory.
    private readonly byte[] _next = new byte[CalibrationRecord.Size];
    private long _nextUs = long.MaxValue;
    private bool _calibrated;

    /// <summary>Since when the force dome has been held down as it is now. A reading from before then says nothing of its gain.</summary>
    public long SeatedUs = long.MaxValue;

    /// <summary>Takes a plausible calibration record. Beats are seconds old when estimated, so it waits for its time.</summary>
    public void Calibrate(byte[] record, int offset)
    {
        if (Record.TryOpen(record, offset, RecordKind.Calibration, CalibrationRecord.Size, out _, out long timeUs))
        {
            System.Array.Copy(record, offset, _next, 0, CalibrationRecord.Size);
            _nextUs = timeUs;
        }
    }

    public void Forget()
    {
        _calibrated = false;
        _nextUs = long.MaxValue;
    }

    public void NoteFingerLag(int lagUs) => _arrival.NoteFingerLag(lagUs);

    public bool IsForceCalibrated() =>
        _calibrated
        && _calibration.ForceAmplitudeLogQ4 != 0
        && _calibration.TimeUs - ((long)_calibration.AgeS + SeatedBeforeReadingS) * 1_000_000 >= SeatedUs;

    /// <summary>Fills in a beat's pressures, or flags why there are none.</summary>
    public void Estimate(BeatRecord beat)
    {
        Clear(beat);
        if (beat.TimeUs >= _nextUs)
        {
            _calibrated |= _calibration.TryRead(_next, 0);
            _nextUs = long.MaxValue;
        }

        if ((beat.Flags & BeatFlags.Moving) != 0)
        {
            return;
        }

        bool timed = beat.HasArrivalTime();
        bool byArrival = timed && _calibrated && _arrival.CanUse(beat, _calibration);
        bool byForce = beat.HasForce() && IsForceCalibrated();
        if (timed && (byArrival || !byForce) && !_arrival.Add(beat, byArrival ? _calibration : null))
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
        beat.Flags &= ~OwnFlags;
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
        long age = calibration.AgeS + (beat.TimeUs - calibration.TimeUs) / 1_000_000;
        int ageS =
            age < 0 ? 0
            : age < LongestAgeS ? (int)age
            : LongestAgeS;
        int leftQ12 = FixedMath.HalvedQ12(ageS, calibration.HalfLifeS);
        if (byArrival)
        {
            beat.Flags |= _arrival.Apply(calibration, beat.Quality, ageS, leftQ12, estimate);
            if (byForce && (beat.Flags & BeatFlags.OutOfRange) == 0)
            {
                ForceModel.Merge(calibration, beat, leftQ12, estimate);
            }
        }
        else
        {
            ForceModel.Apply(calibration, beat, ageS, leftQ12, estimate);
        }

        if ((beat.Flags & BeatFlags.OutOfRange) != 0 || !estimate.IsPossible())
        {
            beat.Flags |= BeatFlags.OutOfRange | BeatFlags.NeedsCuff;
            return;
        }

        beat.Sources =
            (byArrival ? PressureSources.Arrival : PressureSources.None)
            | (byForce ? PressureSources.Force : PressureSources.None);
        beat.SbpQ2 = estimate.SbpQ2;
        beat.DbpQ2 = estimate.DbpQ2;
        beat.SbpSdQ2 = FixedMath.Sqrt(estimate.SbpVarianceQ4);
        beat.DbpSdQ2 = FixedMath.Sqrt(estimate.DbpVarianceQ4);
    }
}
