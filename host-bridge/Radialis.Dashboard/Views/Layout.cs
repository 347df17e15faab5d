using Radialis.Core;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Text;

namespace Radialis.Dashboard.Views;

/// <summary>What every page of the dashboard has around its view.</summary>
internal static class Layout
{
    public const string Footer = $"<footer>{Html.Disclaimer}</footer>";

    private static readonly (string Path, string Name)[] Views =
    [
        ("/", "Day"),
        ("/trends", "Trends"),
        ("/live", "Live"),
        ("/calibration", "Calibration"),
        ("/stand-ups", "Stand-ups"),
        ("/device", "Device"),
        ("/bench", "Bench"),
    ];

    private static readonly string[] Scripts =
    [
        "plotly.js",
        "theme.js",
        "day.js",
        "charts.js",
        "bluetooth.js",
        "device.js",
        "app.js",
    ];

    /// <summary>The query is added to every link, and must be fit for an attribute.</summary>
    public static string Top(string title, string path, string query) =>
        $"""
            {Html.Head($"{title} · Radialis", "themed dashboard", Html.Asset(typeof(Layout).Assembly, "dashboard.css"))}
            <header><b>Radialis</b><nav aria-label="Views">{string.Concat(
                Views.Select(view =>
                    $"<a href=\"{view.Path}{query}\"{(view.Path == path ? " aria-current=\"page\"" : "")}>{view.Name}</a>"
                )
            )}</nav></header>
            """;

    public static string Page(string path, string body, ViewRequest? visit)
    {
        string title = Array.Find(Views, view => view.Path == path).Name;
        return $"""
            {Top(title, path, visit?.Link("") ?? "")}
            <p id="message" role="status" hidden></p>
            <main tabindex="-1"><h1>{title}</h1>{(visit is null ? "" : Whose(visit, path))}
            {body}
            </main>
            {Footer}
            {string.Concat(Scripts.Select(name => $"<script src=\"/assets/{name}\"></script>"))}
            </html>
            """;
    }

    /// <summary>A state with nothing to show, and the way out of it. Both are markup.</summary>
    public static string Notice(string what, string next) =>
        $"<section class=\"notice\"><h2>{what}</h2><p>{next}</p></section>";

    /// <summary>A button that posts one value.</summary>
    public static string Remove(ViewRequest visit, string path, long id, string what) =>
        $"<form method=\"post\" action=\"{visit.Link(path)}\" data-confirm=\"Remove {Html.Text(what)}?\"><input type=\"hidden\" name=\"id\" value=\"{id}\"><button aria-label=\"Remove {Html.Text(what)}\">Remove</button></form>";

    private static string Whose(ViewRequest visit, string path) =>
        "<p class=\"whose\">"
        + string.Join(
            " · ",
            visit.Wearers.Select(wearer =>
                wearer.Id == visit.Wearer.Id
                    ? $"<b>{Html.Text(wearer.Name)}</b>"
                    : $"<a href=\"{path}?wearer={wearer.Id}\">{Html.Text(wearer.Name)}</a>"
            )
        )
        + DayText.Badge(visit.History, TimeRange.Always)
        + "</p>";
}
