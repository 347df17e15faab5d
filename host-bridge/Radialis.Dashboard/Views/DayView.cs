using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Charts;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views;

/// <summary>One day on one time axis, with its figures, its diary and its gaps.</summary>
internal static class DayView
{
    public static string Body(ViewRequest visit)
    {
        ZonedRange day = visit.Day;
        DaySummary summary = DaySummary.Of(visit.History, day);
        (Ambulatory figures, List<Night> nights, List<IntervalMean> readings) = (
            summary.Figures,
            summary.WornNights,
            summary.Means
        );
        if (readings.Count == 0)
        {
            return visit.DayPicker("/", day)
                + Undated(visit)
                + Layout.Notice(
                    $"No beats {day}",
                    $"Choose a day in <a href=\"{visit.Link("/trends")}\">Trends</a>, or pull the log on the <a href=\"{visit.Link("/device")}\">Device</a> page."
                );
        }

        var chart = new DayChart(visit.Database, visit.History, day, summary.Nights);
        string uncalibrated =
            figures.Whole is null && chart.Gaps.Exists(gap => gap.Name == DayText.Describe(GapReason.Uncalibrated))
                ? Layout.Notice(
                    "No pressure yet: the device is not calibrated",
                    $"Sit still with it on, take a cuff reading on the other arm, and enter it under <a href=\"{visit.Link("/calibration")}\">Calibration</a>."
                )
                : "";
        return $"""
            {visit.DayPicker("/", day)}{uncalibrated}{Undated(visit)}
            <div class="cards">{Card("Whole day", figures.Whole)}{Card("Awake", figures.Awake)}{Card(
                "Asleep",
                figures.Asleep
            )}
            {Card(
                "Night's dip",
                figures.DipPercent is { } dip ? $"{Table.Figure(dip.Sbp, 0)} %" : "-",
                figures.Dip is null ? DayText.Describe(figures.Dip) : "of SBP, and likely understated"
            )}
            {Card("Measured", $"{figures.MeasuredPercent:F0} %", $"of {figures.Hours:F1} hours")}</div>
            <div class="row" data-source="{visit.Link("/api/day")}"><b id="shown" aria-live="polite"></b>
            <button data-zoom="in">Zoom in</button><button data-zoom="out">Zoom out</button><button data-zoom="earlier">Earlier</button><button data-zoom="later">Later</button><button data-zoom="all">Whole day</button></div>
            {Html.Chart(
                "day",
                "Pressure, heart rate, arm, posture and sleep through the day. The tables below give its figures.",
                chart
            )}
            <p class="hint">Drag across the chart to zoom, down to single beats. The shaded bands are the error that the device expects (one SD).</p>
            {Html.Of(DayText.Means(figures, "Whole day"))}
            <p>{DayText.Enough(figures)} <a class="button" download href="{visit.Link(
                "/report",
                visit["date"] is null ? [] : [$"date={day.Format(day.Range.FromS, "uuuu-MM-dd")}"]
            )}">Save the report</a></p>
            <div class="columns"><section><h2>Notes</h2>{Notes(visit, day)}</section>
            <section><h2>Sleep</h2>{string.Concat(
                nights.Select(night => Sleep(visit, day, night)).DefaultIfEmpty(
                    "<p>The device was not worn at night.</p>"
                )
            )}</section></div>
            {Listed(
                "Alerts",
                ["Time", "What"],
                chart.Alerts.Select(string[] (alert) => [day.Format(alert.Time, "HH:mm"), alert.Text])
            )}
            {Listed(
                "Gaps",
                ["Time", "Why", "Minutes"],
                chart.Gaps.Select(
                    string[] (gap) => [day.Format(gap.From, "HH:mm"), gap.Name, $"{(gap.Until - gap.From) / 60:F0}"]
                )
            )}
            {Listed(
                "Readings",
                ["From", "SBP", "DBP", "Heart rate"],
                readings.Select(
                    string[] (one) =>
                        [
                            day.Format(one.Span.FromS, "HH:mm"),
                            Table.Figure(one.Sbp, 0),
                            Table.Figure(one.Dbp, 0),
                            Table.Figure(one.HeartRate, 0),
                        ]
                )
            )}
            """;
    }

    /// <summary>The chart of the seconds that were asked for.</summary>
    public static DayChart Zoomed(ViewRequest visit) =>
        (visit.Number("from", 0, 7e9), visit.Number("until", 0, 7e9)) is ({ } fromS, { } untilS) && untilS > fromS
            ? new DayChart(
                visit.Database,
                visit.History,
                new ZonedRange(new TimeRange(fromS, untilS), visit.History.Zone(fromS))
            )
            : throw new UsageException("Give 'from' and a later 'until', in seconds since 1970.");

    public static string AddNote(ViewRequest visit)
    {
        double timeS = visit.AtS();
        visit.Diary.AddNote(timeS, visit["text"] ?? "");
        return $"Noted at {visit.History.Local(timeS):HH:mm 'on' yyyy-MM-dd}.";
    }

    public static string Card(string name, string figure, string below) =>
        $"<div><span>{name}</span><b>{figure}</b><small>{below}</small></div>";

    private static string Card(string name, PartFigures? part) =>
        Card(
            name,
            Table.Figure(part?.Mean),
            part is null
                ? "no pressure"
                : $"±{Table.Figure(part.Error)} mmHg · {Table.Figure(part.HeartRate, 0)} a minute"
        );

    private static string Undated(ViewRequest visit) =>
        visit.History.UndatedHours == 0
            ? ""
            : $"<p class=\"hint\">Up to {visit.History.UndatedHours} hours cannot be dated, as the device lost power before any sync. <code>radialis export</code> has their beats.</p>";

    private static string Listed(string title, string[] headings, IEnumerable<string[]> rows) =>
        rows.ToList() is [_, ..] all
            ? $"<details><summary>{title} ({all.Count})</summary>{Html.Of(new Table(title, headings, all), "words")}</details>"
            : "";

    private static string Notes(ViewRequest visit, ZonedRange day)
    {
        List<Note> notes = visit.Diary.Notes(day.EventRange);
        var table = new Table(
            "",
            ["Time", "Note", ""],
            [.. notes.Select(string[] (note) => [day.Format(note.TimeS, "ddd HH:mm"), note.Text])]
        );
        return (
                notes.Count == 0
                    ? ""
                    : Html.Of(table, "words", i =>
                        Layout.Remove(visit, "/notes/remove", notes[i].Id, $"the note of {table.Rows[i][0]}")
                    )
            )
            + $"""
                <form class="row" method="post" action="{visit.Link("/notes")}">
                <label class="grow">Note <input name="text" required maxlength="{Diary.LongestNote}" placeholder="Coffee, tablets"></label>
                <label>Time, if not now <input type="datetime-local" name="at"{(
                    day.Range.UntilS < Utc.NowS && visit["date"] is not null
                        ? $" value=\"{day.Format(day.Range.FromS, "uuuu-MM-dd")}T12:00\""
                        : ""
                )}></label><button>Add the note</button></form>
                """;
    }

    private static string Sleep(ViewRequest visit, ZonedRange day, Night night) =>
        $"""
            <p>The night to {night.Morning:ddd d MMM}: {NightText.Describe(night, day)}.</p>
            <form class="row" method="post" action="{visit.Link(
                "/night"
            )}"><input type="hidden" name="morning" value="{night.Morning:yyyy-MM-dd}">
            <label>Fell asleep <input type="time" name="asleep" required value="{day.Format(
                night.Sleep[0].FromS,
                "HH:mm"
            )}"></label>
            <label>Woke <input type="time" name="awake" required value="{day.Format(
                night.Sleep[^1].UntilS,
                "HH:mm"
            )}"></label>
            <button>Correct</button>{(
                night.Source == SleepSource.Corrected ? "<button name=\"undo\" value=\"1\">Undo</button>" : ""
            )}</form>
            """;
}
