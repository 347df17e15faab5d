using System.Text.Json;
using Radialis.Reporting.Components;
using Radialis.Reporting.Studies;

namespace Radialis.Reporting.Pages;

/// <summary>A study's result, for the dashboard's view or as a page that stands alone. One script draws both.</summary>
internal static class StudyPage
{
    /// <summary>The JSON that study.js draws.</summary>
    public static string Data(StudyResult result, IEnumerable<string> notes) =>
        JsonSerializer.Serialize(Shown(result, notes), Json.Compact);

    public static string Saved(Study study, StudyResult result, IEnumerable<string> notes) =>
        PageRenderer.Render(SavedStudy.For(study.Title, Shown(result, notes)));

    private static object Shown(StudyResult result, IEnumerable<string> notes) =>
        new
        {
            result.Failure,
            result.Lines,
            Notes = notes.Distinct(),
            result.Tables,
            result.Plots,
        };
}
