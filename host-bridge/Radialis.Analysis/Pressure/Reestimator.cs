using Radialis.Core;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Analysis.Pressure;

/// <summary>Runs the firmware's own pressure stage again over logged beats, under any calibration.</summary>
internal sealed class Reestimator
{
    private readonly PressureEstimator _estimator = new();
    private readonly byte[] _bytes = new byte[Record.MaxBytes];

    /// <inheritdoc cref="PressureEstimator.SeatedUs"/>
    public long SeatedUs
    {
        init => _estimator.SeatedUs = value;
    }

    /// <summary>Null, or one that a device would refuse, leaves the beats uncalibrated.</summary>
    public void Calibrate(CalibrationRecord? calibration)
    {
        if (calibration?.IsPlausible() == true)
        {
            calibration.Write(_bytes, 0);
            _estimator.Calibrate(_bytes, 0);
        }
        else
        {
            _estimator.Forget();
        }
    }

    /// <param name="beat">The next beat, in the order they were logged.</param>
    /// <param name="timeUs">Its time, on the clock that calibrations use.</param>
    public Beat Estimate(Beat beat, long timeUs)
    {
        BeatRecord record = beat.ToRecord(timeUs);
        _estimator.Estimate(record);

        // Through the bytes, for the same rounding as a logged beat.
        record.Write(_bytes, 0);
        record.TryRead(_bytes, 0);
        return beat.WithPressureOf(Beat.From(beat.Seq, beat.Boot, record));
    }
}
