using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Text;

namespace Radialis.Cli.Commands.Standing;

/// <summary>Settles which point of a running test each reading belongs to, from when it comes.</summary>
internal sealed class ReadingSheet
{
    // No cuff is this quick, so a reading that comes sooner after the cue is a late one of the point before.
    private const double QuickestCuffS = 15;

    private readonly List<StandPoint> _asked = [];
    private double _askedS;

    public StandReadings Readings { get; private set; } = StandReadings.None;

    /// <summary>When the wearer was told to stand up. Null until then.</summary>
    public double? StandS { get; set; }

    /// <summary>In order.</summary>
    public IReadOnlyList<StandPoint> Asked => _asked;

    public StandPoint Current => _asked.LastOrDefault(StandPoint.Lying);

    /// <summary>As in "The 1-minute reading is 98/60, in place of 89/60."</summary>
    public static string Describe(StandPoint point, SbpDbp? before, SbpDbp? after)
    {
        string name = $"The {StandVerdictText.Name(point)} reading";
        string value = after is null ? "missing" : Table.Figure(after);
        string replaced = before is null || before == after ? "" : $", in place of {Table.Figure(before)}";
        return $"{name} is {value}{replaced}.";
    }

    public void Ask(StandPoint point, double nowS)
    {
        _asked.Add(point);
        _askedS = nowS;
    }

    /// <returns>What to tell the wearer.</returns>
    public string Enter(CuffReading reading, double nowS)
    {
        // Someone who feels faint may measure before the cue, and that must not replace the lying reading.
        if (Current == StandPoint.Lying && Readings.Lying is not null && nowS >= StandS + QuickestCuffS)
        {
            return EnterAt(StandPoint.OneMinute, reading);
        }

        bool isLate = _asked.Count > 1 && nowS < _askedS + QuickestCuffS && Readings.At(_asked[^2]) is null;
        return EnterAt(isLate ? _asked[^2] : Current, reading);
    }

    /// <summary>A second reading replaces the first, unless that would hide a fall or a low pressure.</summary>
    /// <returns>What to tell the wearer.</returns>
    public string EnterAt(StandPoint point, CuffReading reading)
    {
        SbpDbp? before = Readings.At(point);
        var after = new SbpDbp(reading.Sbp, reading.Dbp);
        StandReadings changed = Readings.With(point, after);
        if (Warns(Readings) && !Warns(changed))
        {
            return $"The {StandVerdictText.Name(point)} reading stays {Table.Figure(before)}, since "
                + $"{Table.Figure(after)} would hide a fall. If it was a slip, correct it after the test.";
        }

        Readings = changed;
        return Describe(point, before, after);
    }

    private static bool Warns(StandReadings readings) => readings.ShowsFall() || readings.ShowsLowPressure();
}
