using System.Globalization;
using NodaTime;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>
/// Reads each row's time: a number in some unit, a stopwatch's time, or a clock's, which counts from the first row.
/// </summary>
internal sealed class TimeColumn
{
    private const double DayS = 86_400;

    private static readonly string[] HeadingKeys =
    [
        "time",
        "t",
        "times",
        "timems",
        "tms",
        "seconds",
        "elapsed",
        "elapsedtime",
        "timestamp",
        "timeanddate",
        "datetime",
        "dateandtime",
        "xvalue",
        "sampleinterval",
    ];

    private readonly string _path;
    private readonly string _unit;

    // Null for a unit that is not understood, which matters only if a cell is a number.
    private readonly double? _secondsPerUnit;

    // An elapsed time keeps its own zero.
    private readonly bool _isElapsed;

    // What the clock times so far have shown.
    private DateText? _lastDate;
    private double _lastClockS;
    private double _dayStartS;
    private double? _zeroS;

    private TimeColumn(string path, string[] headings, int index, string? statedUnit)
    {
        string key = ChannelNames.KeyWithoutUnit(headings[index]);
        string headingUnit = key is "timems" or "tms" ? "ms" : ChannelNames.SplitUnit(headings[index]).Unit;
        int dateIndex = Array.FindIndex(headings, IsDateHeading);

        _path = path;
        _unit = (statedUnit ?? headingUnit).ToLowerInvariant();
        _secondsPerUnit = SecondsPer(_unit);
        _isElapsed = key.StartsWith("elapsed", StringComparison.Ordinal);
        Index = index;
        DateIndex = dateIndex == index ? -1 : dateIndex;
    }

    public int Index { get; }

    /// <summary>−1 when dates have no column of their own.</summary>
    public int DateIndex { get; }

    public static bool IsHeading(string heading) => HeadingKeys.Contains(ChannelNames.KeyWithoutUnit(heading));

    /// <summary>The first column that is headed as a time, or else as a date.</summary>
    public static TimeColumn? Find(string[] headings, string path, string? statedUnit = null)
    {
        int index = Array.FindIndex(headings, IsHeading);
        if (index < 0)
        {
            index = Array.FindIndex(headings, IsDateHeading);
        }

        return index < 0 ? null : new TimeColumn(path, headings, index, statedUnit);
    }

    /// <summary>Rows must come in the file's order. A cell that is empty gives NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> cell, ReadOnlySpan<char> dateCell, NumberParser numbers, out double timeS)
    {
        if (!numbers.TryParse(cell, out timeS))
        {
            return TryParseClock(cell, dateCell, out timeS);
        }

        if (_secondsPerUnit is { } secondsPerUnit)
        {
            timeS *= secondsPerUnit;
        }
        else if (!double.IsNaN(timeS))
        {
            throw UnknownUnit();
        }

        return true;
    }

    private static bool IsDateHeading(string heading) => ChannelNames.KeyWithoutUnit(heading) == "date";

    private static double? SecondsPer(string unit) =>
        unit switch
        {
            "" or "s" or "sec" or "secs" or "seconds" => 1,
            "ms" or "msec" or "milliseconds" => 1e-3,
            "us" or "\u00b5s" or "\u03bcs" => 1e-6,
            "ns" => 1e-9,
            "min" or "minutes" => 60,
            "h" or "hours" => 3600,
            _ => SampleIntervalS(unit),
        };

    /// <summary>PhysioNet's sample numbers have their interval for a unit, as in "0.008 sec".</summary>
    private static double? SampleIntervalS(string unit)
    {
        if (unit.Split(' ') is not [string size, "sec"])
        {
            return null;
        }

        bool isNumber = double.TryParse(size, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds);
        return isNumber ? seconds : null;
    }

    private static int DaysBetween(LocalDate? from, LocalDate? to) =>
        from is null || to is null ? 0 : Period.DaysBetween(from.Value, to.Value);

    private ExplainedException UnknownUnit() =>
        new($"{_path} gives time in '{_unit}', which is not understood. Say what it is with --time-unit.");

    private bool TryParseClock(ReadOnlySpan<char> cell, ReadOnlySpan<char> dateCell, out double timeS)
    {
        DateText? stamp = DateText.Parse($"{dateCell} {cell}", minutesFirst: true);
        if (stamp?.TimeS is not { } localS)
        {
            timeS = double.NaN;
            return false;
        }

        double clockS = localS - (stamp.OffsetS ?? 0);
        bool hasDate = stamp.Parts.Length > 0;
        if (hasDate)
        {
            _dayStartS += DayS * DaysSinceLastDate(stamp);
            _lastDate = stamp;
        }
        else if (_zeroS is not null && _lastClockS - clockS > DayS / 2)
        {
            // A clock that goes back by over half a day has passed midnight.
            _dayStartS += DayS;
        }

        _lastClockS = clockS;
        _zeroS ??= _isElapsed ? 0 : clockS;
        timeS = _dayStartS + clockS - _zeroS.Value;
        return true;
    }

    /// <summary>
    /// Only the step matters here. So the order of day and month is the one that makes it the next day, or else the
    /// only one that moves forward.
    /// </summary>
    private int DaysSinceLastDate(DateText date)
    {
        if (_lastDate is null || date.Parts.AsSpan().SequenceEqual(_lastDate.Parts))
        {
            return 0;
        }

        var forwardSteps = new HashSet<int>();
        foreach (DateOrder order in _lastDate.Orders.Intersect(date.Orders))
        {
            int days = DaysBetween(_lastDate.Date(order), date.Date(order));
            if (days > 0)
            {
                forwardSteps.Add(days);
            }
        }

        if (forwardSteps.Contains(1))
        {
            return 1;
        }

        if (forwardSteps.Count == 1)
        {
            return forwardSteps.Single();
        }

        throw new ExplainedException(
            $"{_path}: the date {string.Join('/', date.Parts)} is before the one above it, "
                + "or its day and month are unclear. Sort the rows, and write dates as 2030-01-31."
        );
    }
}
