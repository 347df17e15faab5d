using System.Net;
using System.Reflection;

namespace Radialis.Dashboard;

/// <summary>Pieces of a self-contained page. Everything from outside goes through <see cref="Text"/>.</summary>
internal static class Html
{
    public static string Text(string text) => WebUtility.HtmlEncode(text);

    public static string Asset(string name) => Resource(typeof(Html).Assembly, resource => resource == name);

    /// <summary>The copy inside the Plotly.NET package, so that pages work offline.</summary>
    public static string PlotlyScript() =>
        Resource(Assembly.Load("Plotly.NET"), resource => resource.Contains("plotly", StringComparison.Ordinal) && resource.EndsWith(".min.js", StringComparison.Ordinal));

    public static string Of(Table table) =>
        $"<div class=\"scroll\" tabindex=\"0\"><table><caption>{Text(table.Title)}</caption>\n"
        + $"<tr>{string.Concat(table.Headings.Select(heading => $"<th scope=\"col\">{Text(heading)}</th>"))}</tr>\n"
        + string.Concat(table.Rows.Select(row => $"<tr>{string.Concat(row.Select(cell => $"<td>{Text(cell)}</td>"))}</tr>\n"))
        + "</table></div>\n";

    private static string Resource(Assembly assembly, Func<string, bool> isWanted)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(assembly.GetManifestResourceNames().Single(isWanted)) ?? Stream.Null);
        return reader.ReadToEnd();
    }
}
