using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Text;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views;

/// <summary>Awake and asleep means over weeks and months, as a chart and a calendar.</summary>
internal static class TrendsView
{
    private static readonly (string Key, string Name, int Months)[] Spans =
    [
        ("day", "Days", 2),
        ("week", "Weeks", 6),
        ("month", "Months", 12),
    ];

    public static string Body(ViewRequest visit)
    {
        if (visit.History.Extent is not { } stored)
        {
            return Layout.Notice(
                "No dated beats yet",
                $"Pull the log on the <a href=\"{visit.Link("/device")}\">Device</a> page."
            );
        }

        DateTimeZone zone = visit.History.Zone(stored.UntilS);
        (string by, _, int months) = Spans.FirstOrDefault(span => span.Key == visit["by"], Spans[0]);
        (LocalDate oldest, LocalDate newest) = (zone.Local(stored.FromS).Date, zone.Local(stored.UntilS - 1).Date);
        LocalDate end = visit["to"] is { } to
            ? TypedTime.Date(to, zone) ?? throw new UsageException($"A day is 2030-01-31, not '{to}'.")
            : newest;
        end = LocalDate.Max(LocalDate.Min(end, newest), oldest);
        LocalDate first = LocalDate.Max(end.PlusMonths(1 - months), oldest).With(DateAdjusters.StartOfMonth);
        List<DayAndNightMeans> days = DayMeans.ByDate(visit.History, first, end.With(DateAdjusters.EndOfMonth), zone);
        var groups = days.Where(day => day.Date >= oldest && day.Date <= newest)
            .GroupBy(day =>
                by == "day"
                    ? day.Date
                    : day.Date.With(
                        by == "week" ? DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday) : DateAdjusters.StartOfMonth
                    )
            )
            .Select(group => new
            {
                Date = $"{group.Key:yyyy-MM-dd}",
                Awake = Ambulatory.Part([.. group.SelectMany(day => day.Awake)]),
                Asleep = Ambulatory.Part([.. group.SelectMany(day => day.Asleep)]),
            })
            .ToList();
        var table = new Table(
            "Means",
            [$"The {by} from", "Awake", "Readings", "Asleep", "Readings"],
            [
                .. groups.Select(
                    string[] (one) =>
                        [
                            one.Date,
                            Table.Figure(one.Awake?.Mean),
                            $"{one.Awake?.Readings ?? 0}",
                            Table.Figure(one.Asleep?.Mean),
                            $"{one.Asleep?.Readings ?? 0}",
                        ]
                ),
            ]
        );
        string Go(string name, string key, LocalDate until) =>
            $"<a class=\"button\" href=\"{visit.Link("/trends", $"by={key}", $"to={until:yyyy-MM-dd}")}\"{(key == by && until == end ? " aria-current=\"true\"" : "")}>{name}</a>";
        return $"""
            <p class="row">{string.Concat(Spans.Select(span => Go(span.Name, span.Key, end)))}
            {(first > oldest ? Go("‹ Earlier", by, first.PlusDays(-1)) : "")}{(
                end.With(DateAdjusters.EndOfMonth) < newest ? Go("Later ›", by, end.PlusMonths(months)) : ""
            )}</p>
            {Html.Chart("trend", $"Awake and asleep mean pressures for each {by}. The table below gives them.", groups)}
            <p class="hint">A slow change may be the calibration's and not yours: check it with a cuff. {DayText.DipCaveat}</p>
            <details><summary>The means as a table</summary>{Html.Of(table)}</details>
            <h2>Calendar</h2><p class="hint">Each day has its awake mean, and below it that of the night before. Choose one to see it.</p>
            <div class="months">{string.Concat(
                days.GroupBy(day => day.Date.ToYearMonth()).Reverse().Select(month => Month(visit, [.. month]))
            )}</div>
            <h2>A report of several days</h2>
            <form class="row" action="/report" data-download>{visit.WearerField}<label>From <input type="date" name="from" required value="{LocalDate.Max(
                end.PlusDays(-6),
                oldest
            ):yyyy-MM-dd}"></label>
            <label>To <input type="date" name="to" required value="{end:yyyy-MM-dd}"></label><button>Save the report</button></form>
            """;
    }

    private static string Month(ViewRequest visit, DayAndNightMeans[] days)
    {
        string Cell(DayAndNightMeans day) =>
            day.Awake.Count + day.Asleep.Count == 0
                ? $"<td><span>{day.Date.Day}</span></td>"
                : $"<td><a href=\"{visit.Link("/", $"date={day.Date:yyyy-MM-dd}")}\"><span>{day.Date.Day}</span><b>{Table.Figure(Ambulatory.Part(day.Awake)?.Mean)}</b>{Table.Figure(Ambulatory.Part(day.Asleep)?.Mean)}</a></td>";
        IEnumerable<string> cells = Enumerable
            .Repeat("<td></td>", (int)days[0].Date.DayOfWeek - 1)
            .Concat(days.Select(Cell));
        return $"<table><caption>{days[0].Date:MMMM yyyy}</caption><tr>{string.Concat("Mon Tue Wed Thu Fri Sat Sun".Split(' ').Select(name => $"<th scope=\"col\">{name}</th>"))}</tr>"
            + string.Concat(cells.Chunk(7).Select(week => $"<tr>{string.Concat(week)}</tr>"))
            + "</table>";
    }
}
