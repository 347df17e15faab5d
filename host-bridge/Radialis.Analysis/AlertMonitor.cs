using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis;

internal enum AlertKind
{
    SbpLow,
    MapLow,
    SbpHigh,
    BelowUsual,
    AboveUsual,
}

/// <summary>In mmHg. A limit of 0 is off.</summary>
internal sealed record AlertLimits(
    double Change = 20,
    double SbpBelow = 90,
    double MapBelow = 65,
    double SbpAbove = 180,
    int Minutes = 3
);

/// <summary>
/// Raised at the beat that completed it, with the last minute's pressure and the limit it had passed.
/// </summary>
internal sealed record Alert(int Seq, AlertKind Kind, double MmHg, double LimitMmHg);

/// <summary>
/// Watches one wearer's beats, a minute at a time, for pressure that stays past a limit or far from their usual level.
/// </summary>
internal sealed class AlertMonitor(AlertLimits limits)
{
    private const int LeastQuality = 85;
    private const int FewestBeatsAMinute = 15;

    private readonly List<Beat> _goodBeats = [];
    private readonly UsualLevel _usual = new();
    private readonly Dictionary<AlertKind, Run> _runs = Enum.GetValues<AlertKind>()
        .ToDictionary(kind => kind, _ => new Run(limits.Minutes));

    private (int Boot, long Minute) _current = (-1, 0);
    private int _beatsSeen;
    private bool _minuteHasTwoCalibrations;

    /// <summary>Takes a calibration that the device logged, before the beats that follow it.</summary>
    public void Recalibrate(CalibrationRecord calibration, int boot)
    {
        _usual.Recalibrate(calibration, boot);
        _minuteHasTwoCalibrations = true;
    }

    /// <returns>The alerts that the minute before this beat completes.</returns>
    public IReadOnlyList<Alert> Add(Beat beat)
    {
        IReadOnlyList<Alert> alerts = [];
        (int Boot, long Minute) now = (beat.Boot, (long)(beat.TimeS / 60));
        if (now != _current)
        {
            bool isNextMinute = now == (_current.Boot, _current.Minute + 1);
            alerts = CloseMinute(beat.Seq, isNextMinute);
            _current = now;
        }

        _beatsSeen++;
        if (beat is { Sbp: not null, Quality: >= LeastQuality } && !beat.Flags.HasFlag(BeatFlags.Gap))
        {
            _goodBeats.Add(beat);
        }

        return alerts;
    }

    // A minute counts only if most of its beats were good, and a run of minutes only if none is missing.
    private List<Alert> CloseMinute(int seq, bool nextMinuteFollows)
    {
        bool counts = _goodBeats.Count >= Math.Max(FewestBeatsAMinute, (_beatsSeen + 1) / 2);
        List<Alert> alerts = counts ? JudgeMinute(seq) : [];
        if (!counts || !nextMinuteFollows)
        {
            foreach (Run run in _runs.Values)
            {
                run.Interrupt();
            }
        }

        _beatsSeen = 0;
        _minuteHasTwoCalibrations = false;
        _goodBeats.Clear();
        return alerts;
    }

    private List<Alert> JudgeMinute(int seq)
    {
        double sbp = _goodBeats.Select(beat => beat.Sbp).Median();
        double map = _goodBeats.Select(beat => beat.Map).Median();
        Beat typical = _goodBeats.OrderBy(beat => beat.Sbp).ElementAt(_goodBeats.Count / 2);

        // No pressure is past NaN.
        bool watchesChange = limits.Change > 0 && !_minuteHasTwoCalibrations;
        double usualSbp = watchesChange ? _usual.SbpAt(typical) : double.NaN;
        double lowestUsual = usualSbp - limits.Change;
        double highestUsual = usualSbp + limits.Change;
        if (watchesChange)
        {
            _usual.Remember(sbp, typical);
        }

        var alerts = new List<Alert>();
        Check(AlertKind.SbpLow, sbp, limits.SbpBelow, isPast: sbp < limits.SbpBelow);
        Check(AlertKind.MapLow, map, limits.MapBelow, isPast: map < limits.MapBelow);
        Check(AlertKind.SbpHigh, sbp, limits.SbpAbove, isPast: limits.SbpAbove > 0 && sbp > limits.SbpAbove);
        Check(AlertKind.BelowUsual, sbp, lowestUsual, isPast: sbp < lowestUsual);
        Check(AlertKind.AboveUsual, sbp, highestUsual, isPast: sbp > highestUsual);
        return alerts;

        void Check(AlertKind kind, double mmHg, double limitMmHg, bool isPast)
        {
            if (_runs[kind].AddMinute(isPast))
            {
                alerts.Add(new Alert(seq, kind, mmHg, limitMmHg));
            }
        }
    }

    /// <summary>
    /// Counts the minutes in a row on one side of a limit. It takes as long to clear as to raise, so pressure that
    /// hovers at a limit raises one alert.
    /// </summary>
    private sealed class Run(int minutesNeeded)
    {
        private int _minutesPast;
        private int _minutesClear;
        private bool _isRaised;

        /// <returns>Whether this minute raises the alert.</returns>
        public bool AddMinute(bool isPast)
        {
            _minutesPast = isPast ? _minutesPast + 1 : 0;
            _minutesClear = isPast ? 0 : _minutesClear + 1;

            bool wasRaised = _isRaised;
            _isRaised = _minutesPast >= minutesNeeded || (wasRaised && _minutesClear < minutesNeeded);
            return _isRaised && !wasRaised;
        }

        /// <summary>Starts the counts again. An alert that is raised stays raised.</summary>
        public void Interrupt()
        {
            _minutesPast = 0;
            _minutesClear = 0;
        }
    }
}
