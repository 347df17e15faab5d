using System.Net;
using System.Reflection;
using System.Text.Json;

namespace Radialis.Reporting.Pages;

/// <summary>Pieces of a self-contained page. Everything from outside goes through <see cref="Text"/>.</summary>
internal static class Html
{
    public const string Disclaimer = "Radialis is a research instrument, not a medical device, and diagnoses nothing.";

    public static string Text(string text) => WebUtility.HtmlEncode(text);

    public static string Asset(string name) => Resource(typeof(Html).Assembly, resource => resource == name);

    public static string Asset(Assembly assembly, string name) => Resource(assembly, resource => resource == name);

    /// <summary>The copy inside the Plotly.NET package, so that pages work offline.</summary>
    public static string PlotlyScript() =>
        Resource(Assembly.Load("Plotly.NET"), resource =>
            resource.Contains("plotly", StringComparison.Ordinal)
            && resource.EndsWith(".min.js", StringComparison.Ordinal)
        );

    /// <summary>The start of a page, up to its body.</summary>
    public static string Head(string title, string kind, string styles = "") =>
        $"""
            <!doctype html>
            <html lang="en" class="{kind}">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Text(title)}</title>
            <style>{Asset("page.css")}{styles}</style>
            """;

    /// <summary>A box for a script to draw in, with its data. The JSON has no angle brackets, so no text in it can end its element.</summary>
    public static string Chart(string kind, string label, object data) =>
        $"<div class=\"chart {kind}\" data-chart=\"{kind}\" role=\"img\" aria-label=\"{Text(label)}\"></div><script type=\"application/json\">{JsonSerializer.Serialize(data, Json.Compact)}</script>";

    /// <summary>The cells are text. With <paramref name="lastCell"/>, each row ends in the markup that it gives for the row's place.</summary>
    public static string Of(Table table, string kind = "", Func<int, string>? lastCell = null) =>
        $"<div class=\"scroll {kind}\" tabindex=\"0\"><table><caption>{Text(table.Title)}</caption>\n"
        + $"<tr>{string.Concat(table.Headings.Select(heading => $"<th scope=\"col\">{Text(heading)}</th>"))}</tr>\n"
        + string.Concat(
            table.Rows.Select(
                (row, i) =>
                    $"<tr>{string.Concat(row.Select(cell => $"<td>{Text(cell)}</td>"))}{(lastCell is null ? "" : $"<td>{lastCell(i)}</td>")}</tr>\n"
            )
        )
        + "</table></div>\n";

    private static string Resource(Assembly assembly, Func<string, bool> isWanted)
    {
        using var reader = new StreamReader(
            assembly.GetManifestResourceStream(assembly.GetManifestResourceNames().Single(isWanted)) ?? Stream.Null
        );
        return reader.ReadToEnd();
    }
}
