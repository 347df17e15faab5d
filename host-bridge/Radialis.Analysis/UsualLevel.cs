using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis;

/// <summary>
/// A wearer's median SBP over the last day, as the device's present calibration would have given it. So a change of
/// calibration moves this as far as it moves the beats, and is not taken for a change of the wearer.
/// </summary>
internal sealed class UsualLevel
{
    private const int MostMinutes = 24 * 60;
    private const int FewestMinutes = 30;

    // The running medians need this many beats, and start afresh after a minute's pause.
    private const int BeatsForEstimate = 3;
    private const long MinuteUs = 60_000_000;

    private Queue<RememberedMinute> _minutes = new();
    private CalibrationRecord? _calibration;
    private int _calibrationBoot;

    /// <summary>At a beat's time. NaN until it is known.</summary>
    public double SbpAt(Beat beat) =>
        _minutes.Count < FewestMinutes
            ? double.NaN
            : _minutes.Select(minute => minute.LastingSbp).Median() + TransientAt(beat);

    /// <param name="sbp">A minute's.</param>
    /// <param name="typical">A beat that stands for that minute.</param>
    public void Remember(double sbp, Beat typical)
    {
        _minutes.Enqueue(new RememberedMinute(sbp - TransientAt(typical), typical));
        if (_minutes.Count > MostMinutes)
        {
            _minutes.Dequeue();
        }
    }

    /// <summary>Minutes from under a calibration that is not known cannot be carried over, and are forgotten.</summary>
    public void Recalibrate(CalibrationRecord calibration, int boot)
    {
        _minutes = _calibration is null ? new() : CarriedOver(_calibration, calibration);
        _calibration = calibration.IsPlausible() ? calibration : null;
        _calibrationBoot = boot;
    }

    private Queue<RememberedMinute> CarriedOver(CalibrationRecord old, CalibrationRecord next)
    {
        IEnumerable<double> shifts = LastingSbps(old).Zip(LastingSbps(next), (oldSbp, nextSbp) => nextSbp - oldSbp);
        return new(_minutes.Zip(shifts, (minute, shift) => minute with { LastingSbp = minute.LastingSbp + shift }));
    }

    /// <summary>The part of the latest reading that fades, which is the calibration's doing too.</summary>
    private double TransientAt(Beat beat)
    {
        if (_calibration is not { } calibration || beat.Boot != _calibrationBoot)
        {
            return 0;
        }

        double ageS = Math.Max(calibration.AgeS + beat.TimeS - (calibration.TimeUs / 1e6), 0);
        return calibration.Sbp.TransientQ2 / 4.0 * double.Exp2(-ageS / calibration.HalfLifeS);
    }

    /// <summary>
    /// What a calibration gives for each remembered minute once its transient has gone. For a beat that it gives
    /// nothing for, its level stands in.
    /// </summary>
    private IEnumerable<double> LastingSbps(CalibrationRecord calibration)
    {
        var estimator = new Reestimator();
        estimator.Calibrate(calibration);
        long timeUs = calibration.TimeUs + (MostMinutes * MinuteUs);
        foreach (RememberedMinute minute in _minutes)
        {
            timeUs += MinuteUs;
            double? sbp = null;
            for (int repeat = 0; repeat < BeatsForEstimate; repeat++)
            {
                sbp = estimator.Estimate(minute.Typical, timeUs).Sbp;
            }

            yield return sbp ?? (calibration.Sbp.LevelQ2 / 4.0);
        }
    }

    private sealed record RememberedMinute(double LastingSbp, Beat Typical);
}
