using Radialis.Reporting.Components;
using Radialis.Validation.Scoring;

namespace Radialis.Validation.Pages;

/// <summary>The validation's tables and plots as one HTML file that needs no network.</summary>
internal static class ValidationPage
{
    public static void Write(TextWriter page, IReadOnlyList<SetReport> sets) =>
        PageRenderer.Write(page, AccuracyPage.For(new AccuracyModel(sets)));
}
