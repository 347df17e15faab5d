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

/// <summary>Raised at the beat that completed it, with the last minute's pressure and the limit it had passed.</summary>
internal sealed record Alert(int Seq, AlertKind Kind, double MmHg, double LimitMmHg);

/// <summary>Watches one wearer's beats, a minute at a time, for pressure that stays past a limit or far from their usual level.</summary>
internal sealed class AlertMonitor(AlertLimits limits)
{
    private const int LeastQuality = 85;
    private const int FewestBeatsAMinute = 15;
    private const int UsualMinutes = 24 * 60;
    private const int FewestUsualMinutes = 30;

    private readonly List<Beat> _minute = [];
    private readonly Queue<double> _pastSbp = new();
    private readonly Dictionary<AlertKind, (int Past, int Clear, bool Raised)> _runs = [];
    private (int Boot, long Minute) _current = (-1, 0);
    private int _beatsSeen;

    /// <returns>The alerts that the minute before this beat completes.</returns>
    public IReadOnlyList<Alert> Add(Beat beat)
    {
        IReadOnlyList<Alert> alerts = [];
        (int Boot, long Minute) now = (beat.Boot, (long)(beat.TimeS / 60));
        if (now != _current)
        {
            // A minute counts only if most of its beats were good, and a run of minutes only if none is missing.
            bool good = _minute.Count >= Math.Max(FewestBeatsAMinute, (_beatsSeen + 1) / 2);
            alerts = good ? Judge(beat.Seq) : [];
            if (!good || now != (_current.Boot, _current.Minute + 1))
            {
                _runs.Keys.ToList().ForEach(kind => _runs[kind] = (0, 0, _runs[kind].Raised));
            }

            (_current, _beatsSeen) = (now, 0);
            _minute.Clear();
        }

        _beatsSeen++;
        if (beat is { Sbp: not null, Quality: >= LeastQuality } && !beat.Flags.HasFlag(BeatFlags.Gap))
        {
            _minute.Add(beat);
        }

        return alerts;
    }

    private List<Alert> Judge(int seq)
    {
        double sbp = _minute.Select(beat => beat.Sbp).Median();
        double map = _minute.Select(beat => beat.Map).Median();
        double usual = _pastSbp.Count >= FewestUsualMinutes && limits.Change > 0 ? _pastSbp.Median() : double.NaN;
        _pastSbp.Enqueue(sbp);
        if (_pastSbp.Count > UsualMinutes)
        {
            _pastSbp.Dequeue();
        }

        (Alert Alert, bool Past)[] checks =
        [
            (new(seq, AlertKind.SbpLow, sbp, limits.SbpBelow), sbp < limits.SbpBelow),
            (new(seq, AlertKind.MapLow, map, limits.MapBelow), map < limits.MapBelow),
            (new(seq, AlertKind.SbpHigh, sbp, limits.SbpAbove), limits.SbpAbove > 0 && sbp > limits.SbpAbove),
            (new(seq, AlertKind.BelowUsual, sbp, usual - limits.Change), sbp < usual - limits.Change),
            (new(seq, AlertKind.AboveUsual, sbp, usual + limits.Change), sbp > usual + limits.Change),
        ];
        return [.. checks.Where(check => Completes(check.Alert.Kind, check.Past)).Select(check => check.Alert)];
    }

    // It takes as long to clear as to raise, so pressure that hovers at a limit raises one alert.
    private bool Completes(AlertKind kind, bool isPast)
    {
        (int past, int clear, bool raised) = _runs.GetValueOrDefault(kind);
        (past, clear) = isPast ? (past + 1, 0) : (0, clear + 1);
        _runs[kind] = (past, clear, past >= limits.Minutes || (raised && clear < limits.Minutes));
        return !raised && past >= limits.Minutes;
    }
}
