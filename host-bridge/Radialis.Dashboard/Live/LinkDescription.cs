using Radialis.Analysis.Days;
using Radialis.Analysis.Standing;
using Radialis.Bridge;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Text;

namespace Radialis.Dashboard.Live;

/// <summary>The state of the link in words and figures, with the names that device.js expects.</summary>
internal static class LinkDescription
{
    private const string CuffAdvice =
        "A cuff reading would help now. Sit still, take one on the other arm, and enter it under Calibration.";

    /// <param name="state">Of the link.</param>
    /// <param name="traces">Null unless the page asked for them.</param>
    public static object Of(LinkState state, LiveTraces? traces) =>
        new
        {
            state.Phase,
            state.Text,
            state.Share,
            Warnings = state.NeedsCuff ? state.Warnings.Append(CuffAdvice) : state.Warnings,
            Health = state.Status is null ? null : StatusText.Rows(state.Status),
            Contact = state.Status is null ? null : StatusText.Contact(state.Status),
            Beat = Cards(state.Beat),
            Traces = traces?.Latest(),
        };

    /// <summary>Each card is a name, a figure and a remark.</summary>
    private static string[][] Cards(Beat? beat)
    {
        double? heartRate = beat is null ? null : CurvePoint.Of(beat).HeartRate;
        return
        [
            PressureCard(beat),
            ["Heart rate", Table.Figure(heartRate, 0), "a minute"],
            ["Arrival time", Table.Figure(beat?.PatMs, 0), "ms from the R peak to the pulse"],
            ["Quality", Table.Figure(beat?.Quality, 0), "of 100"],
        ];
    }

    private static string[] PressureCard(Beat? beat)
    {
        if (beat is null)
        {
            return ["Pressure", "-", "No beats"];
        }

        if (beat.Sbp is null)
        {
            return ["Pressure", "-", WhyNoPressure(beat)];
        }

        string remark = $"±{beat.SbpSd:F0}/{beat.DbpSd:F0} mmHg, a few seconds ago";
        return ["Pressure", $"{beat.Sbp:F0}/{beat.Dbp:F0}", remark];
    }

    /// <summary>The reason that the Day view would give for a minute of this one beat.</summary>
    private static string WhyNoPressure(Beat beat)
    {
        MinuteSums sums = default;
        sums.Add(beat.ToRecord(0));
        return DayText.Describe(sums.Reason);
    }
}
