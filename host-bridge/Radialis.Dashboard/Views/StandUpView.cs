using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Text;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views;

/// <summary>A day's stand-ups, and the curve of one.</summary>
internal static class StandUpView
{
    private const int MostListed = 30;

    public static string Body(ViewRequest visit)
    {
        ZonedRange day = visit.Day;
        var standUps = new StandUps(visit.History);
        List<StandUpTime> found = standUps.In(day.EventRange);
        string Address(double timeS) =>
            visit.Link("/stand-ups", $"date={day.Format(timeS, "uuuu-MM-dd")}", $"at={timeS:F0}");
        string guided = string.Concat(
            visit
                .Diary.StandTests(TimeRange.Always)
                .TakeLast(MostListed)
                .Reverse()
                .Select(test => $"<li><a href=\"{Address(test.FromS)}\">{day.Format(test.FromS)}</a></li>")
        );
        string tests =
            $"<h2>Guided tests</h2><p><code>radialis standtest</code> leads you from lying to standing, which gives the surest curve. Disconnect this page from the device first.</p><ul>{guided}</ul>";
        if (found.Count == 0)
        {
            return visit.DayPicker("/stand-ups", day)
                + Layout.Notice(
                    $"No stand-ups {day}",
                    "Press the device's button as you get up, and that stand-up will be here after the next sync."
                )
                + tests;
        }

        StandUpTime chosen = (
            visit.Number("at", 0, 7e9) is { } atS ? found.MinBy(one => Math.Abs(one.TimeS - atS)) : null
        ) ?? found.OrderBy(one => one.Kind).First();
        StandUp result = standUps.Analyse(chosen);
        StandUpTime[] listed = [.. found.OrderBy(one => one.Kind).Take(MostListed).OrderBy(one => one.TimeS)];
        var table = new Table(
            listed.Length < found.Count
                ? $"{listed.Length} of this day's {found.Count} stand-ups; 'radialis standtest --list' has them all"
                : "This day's stand-ups",
            ["Time", "Kind", .. StandUpText.Headings, ""],
            [
                .. listed.Select(
                    string[] (one) =>
                        [
                            day.Format(one.TimeS, "HH:mm"),
                            $"{one.Kind}",
                            .. StandUpText.Cells(one == chosen ? result : standUps.Analyse(one)),
                        ]
                ),
            ]
        );
        return $"""
            {visit.DayPicker("/stand-ups", day)}
            <h2>{chosen.Kind}, {day.Format(chosen.TimeS)}</h2>
            {Html.Chart(
                "stand",
                "Pressure and heart rate from a minute before standing up. The tables below give them.",
                new { result.Rest, result.Curve }
            )}
            <details><summary>The curve as a table</summary>{Html.Of(StandUpText.Curve(result))}</details>
            {Html.Of(table, "", i =>
                listed[i] == chosen
                    ? "Shown"
                    : $"<a href=\"{Address(listed[i].TimeS)}\" aria-label=\"The curve of {table.Rows[i][0]}\">Curve</a>"
            )}
            <p class="hint">{StandUpText.Limits} Movement hides beats, and only a guided test is known to start from lying.</p>
            {tests}
            """;
    }
}
