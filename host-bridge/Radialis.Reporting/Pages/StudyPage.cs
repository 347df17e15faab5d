using System.Text.Json;
using Radialis.Reporting.Studies;

namespace Radialis.Reporting.Pages;

/// <summary>A study's pages: a result that stands alone, and the view that makes one. Both draw with the same script.</summary>
internal static class StudyPage
{
    // The default encoder escapes angle brackets, so no text can end the script that holds this.
    public static string Data(StudyResult result, IEnumerable<string> notes) =>
        JsonSerializer.Serialize(
            new
            {
                result.Failure,
                result.Lines,
                Notes = notes.Distinct(),
                result.Tables,
                result.Plots,
            },
            Json.Compact
        );

    public static string Saved(Study study, StudyResult result, IEnumerable<string> notes) =>
        $"""
            {Html.Head(study.Title, "themed")}
            <h1>{study.Title}</h1>
            <p>{Html.Disclaimer}</p>
            <main id="result"></main>
            <script>{Html.PlotlyScript()}</script>
            <script>{Html.Asset("theme.js")}{Html.Asset("study.js")}</script>
            <script>showResult({Data(result, notes)});</script>
            </html>

            """;
}
