using System;
using Radialis.Device.Storage;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>Keeps the calibration alike in the settings, the log and the estimator, and counts its age.</summary>
internal sealed class CalibrationKeeper
{
    private const int DayS = 86_400;

    // A restart adds a day, which more than covers the time since the age was last stored.
    private const int StoreAgeEveryUs = 1_800_000_000;

    private readonly Settings _settings;
    private readonly Recorder _recorder;
    private readonly PressureEstimator _estimator;

    // Scratch space. It holds nothing from one call to the next.
    private readonly CalibrationRecord _record = new();

    // Nothing is due until the settings have been read from flash.
    private long _storeAgeDueUs = long.MaxValue;

    public CalibrationKeeper(Settings settings, Recorder recorder, PressureEstimator estimator)
    {
        _settings = settings;
        _recorder = recorder;
        _estimator = estimator;
    }

    /// <summary>Takes up the calibration in a command, with its stamp if it has one.</summary>
    /// <returns>False when it is impossible.</returns>
    public bool TryApply(Frame command, long nowUs)
    {
        bool isUsable =
            command.HoldsRecordAt(0)
            && _record.TryRead(command.Bytes, Frame.BodyOffset)
            && _record.IsPlausible()
            && _record.TimeUs <= nowUs + Record.TimeStepUs;
        if (!isUsable)
        {
            return false;
        }

        byte[] stored = _settings.Calibration;
        Array.Clear(stored, 0, stored.Length);
        int stampAt = Record.SizeAt(command.Bytes, Frame.BodyOffset);
        if (command.BodyLength >= stampAt + CalibrationStamp.Size)
        {
            Array.Copy(command.Bytes, Frame.BodyOffset + stampAt, stored, Settings.StampAt, CalibrationStamp.Size);
        }

        TakeUp();
        return true;
    }

    public void Forget()
    {
        byte[] stored = _settings.Calibration;
        Array.Clear(stored, 0, stored.Length);
        _estimator.Forget();
    }

    public void Describe(Holdings holdings)
    {
        byte[] stored = _settings.Calibration;
        holdings.CalibrationChecksum = _settings.HasCalibration() ? CalibrationRecord.ChecksumAt(stored, 0) : 0;
        holdings.Stamp.Read(stored, Settings.StampAt);
    }

    /// <summary>
    /// The stored calibration's time belongs to an earlier boot. In this one it applies from the start.
    /// The time between is unknown, so it counts as a day older until a bridge renews it.
    /// </summary>
    public void Restore(long nowUs)
    {
        _storeAgeDueUs = nowUs + StoreAgeEveryUs;
        if (_record.TryRead(_settings.Calibration, 0))
        {
            _record.TimeUs = 0;
            AddAge(DayS);
            TakeUp();
        }
    }

    /// <summary>Stores the calibration's age now and then, so that a restart cannot make it younger.</summary>
    public void StoreAgeIfDue(long nowUs)
    {
        if (nowUs < _storeAgeDueUs)
        {
            return;
        }

        _storeAgeDueUs = nowUs + StoreAgeEveryUs;
        if (_record.TryRead(_settings.Calibration, 0))
        {
            // Device time is under 2^23 s.
            int sinceS = (int)((nowUs - _record.TimeUs) / 1_000_000);
            _record.TimeUs += sinceS * 1_000_000L;
            AddAge(sinceS);
            _record.Write(_settings.Calibration, 0);
            _settings.Revision++;
        }
    }

    private void AddAge(int seconds) =>
        _record.AgeS = _record.AgeS < int.MaxValue - seconds ? _record.AgeS + seconds : int.MaxValue;

    private void TakeUp()
    {
        byte[] stored = _settings.Calibration;
        int size = _record.Write(stored, 0);
        _recorder.Append(stored, size);
        _estimator.Calibrate(stored, 0);
    }
}
