using System.Globalization;
using NodaTime;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads each row's time: a number in some unit, a stopwatch's time, or a clock's, which counts from the first row.</summary>
internal sealed class TimeColumn
{
    private const double DayS = 86_400;

    private readonly string _path;
    private readonly bool _isElapsed;
    private readonly double? _secondsPerUnit;
    private readonly string _unit;
    private DateText? _date;
    private double _dayStartS;
    private double? _firstS;
    private double _previousS;

    private TimeColumn(string path, string[] headings, int index, string? givenUnit)
    {
        string name = Name(headings[index]);
        (_path, Index, _isElapsed) = (path, index, name.StartsWith("elapsed", StringComparison.Ordinal));
        DateIndex =
            Array.FindIndex(headings, heading => Name(heading) == "date") is var date && date != index ? date : -1;
        _unit = (
            givenUnit ?? (name is "timems" or "tms" ? "ms" : ChannelNames.SplitUnit(headings[index]).Unit)
        ).ToLowerInvariant();
        _secondsPerUnit = SecondsPer(_unit);
    }

    public int Index { get; }

    /// <summary>−1 when dates have no column of their own.</summary>
    public int DateIndex { get; }

    public static bool IsHeading(string heading) =>
        Name(heading)
            is "time"
                or "t"
                or "times"
                or "timems"
                or "tms"
                or "seconds"
                or "elapsed"
                or "elapsedtime"
                or "timestamp"
                or "timeanddate"
                or "datetime"
                or "dateandtime"
                or "xvalue"
                or "sampleinterval";

    public static TimeColumn? Find(string[] headings, string path, string? givenUnit = null) =>
        (
            Array.FindIndex(headings, IsHeading) is >= 0 and var named
                ? named
                : Array.FindIndex(headings, heading => Name(heading) == "date")
        )
            is >= 0
                and var index
            ? new TimeColumn(path, headings, index, givenUnit)
            : null;

    /// <summary>A cell that is empty gives NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> cell, ReadOnlySpan<char> dateCell, NumberParser numbers, out double timeS)
    {
        if (numbers.TryParse(cell, out timeS))
        {
            timeS *= _secondsPerUnit
                ?? (
                    double.IsNaN(timeS)
                        ? 1
                        : throw new ExplainedException(
                            $"{_path} gives time in '{_unit}', which is not understood. Say what it is with --time-unit."
                        )
                );
            return true;
        }

        if (DateText.Parse($"{dateCell} {cell}", minutesFirst: true) is not { TimeS: { } clockS } time)
        {
            return false;
        }

        clockS -= time.OffsetS ?? 0;
        bool passedMidnight = _firstS is not null && time.Parts.Length == 0 && _previousS - clockS > DayS / 2;
        _dayStartS += DayS * (passedMidnight ? 1 : DaysSince(_date, time));
        (_date, _previousS) = (time.Parts.Length > 0 ? time : _date, clockS);
        _firstS ??= _isElapsed ? 0 : clockS;
        timeS = _dayStartS + clockS - _firstS.Value;
        return true;
    }

    private static string Name(string heading) => ChannelNames.Key(ChannelNames.SplitUnit(heading).Name);

    private static double? SecondsPer(string unit) =>
        unit switch
        {
            "" or "s" or "sec" or "secs" or "seconds" => 1,
            "ms" or "msec" or "milliseconds" => 1e-3,
            "us" or "\u00b5s" or "\u03bcs" => 1e-6,
            "ns" => 1e-9,
            "min" or "minutes" => 60,
            "h" or "hours" => 3600,

            // PhysioNet's sample numbers come with their interval, as in "0.008 sec".
            _ => unit.Split(' ') is [string size, "sec"]
            && double.TryParse(size, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
                ? seconds
                : null,
        };

    // Only the step matters, so the order of day and month is the one that makes it the next day, or the only one that moves forward.
    private int DaysSince(DateText? before, DateText now)
    {
        if (before is null || now.Parts.Length == 0 || now.Parts.AsSpan().SequenceEqual(before.Parts))
        {
            return 0;
        }

        int[] steps =
        [
            .. before
                .Orders.Intersect(now.Orders)
                .Select(order =>
                    (before.Date(order), now.Date(order)) is ({ } from, { } to) ? Period.DaysBetween(from, to) : 0
                )
                .Where(days => days > 0)
                .Distinct(),
        ];
        return steps.Contains(1) ? 1
            : steps is [int only] ? only
            : throw new ExplainedException(
                $"{_path}: the date {string.Join('/', now.Parts)} is before the one above it, or its day and month are unclear. Sort the rows, and write dates as 2030-01-31."
            );
    }
}
