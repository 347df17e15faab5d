using System.Text.Json;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Reporting;
using Radialis.Reporting.Pages;
using Radialis.Validation.Scoring;

namespace Radialis.Validation.Pages;

/// <summary>The validation's tables and plots as one HTML file that needs no network.</summary>
internal static class ValidationPage
{
    public static void Write(TextWriter page, IReadOnlyList<SetReport> sets)
    {
        page.Write(
            $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Radialis accuracy</title>
            <style>{Html.Asset("page.css")}</style>
            <h1>Radialis accuracy</h1>
            <p>Error is the estimate less the reference. Each stands beside holding the last cuff reading, and a stretch with no estimate
            scores as holding. Meeting a standard's numbers here is no validation under it. Radialis is not a medical device.</p>

            """
        );
        foreach (
            Table table in ValidationTables
                .Detection(sets, everyRecord: false)
                .Prepend(ValidationTables.Headline(sets))
                .Append(ValidationTables.Wrist(sets))
                .Where(table => table.Rows.Count > 0)
        )
        {
            page.Write(Html.Of(table));
        }

        foreach (SetReport set in sets)
        {
            if (set.Pressure is { } report)
            {
                WriteSet(page, set, report);
            }
        }

        page.Write(
            $"<p>The population prior: {Html.Text(PriorFile.Shipped.Credit)} A patient it learned from is scored with a prior that left them out.</p>\n"
        );
        page.Write(
            $"<script>{Html.PlotlyScript()}</script>\n<script>{Html.Asset(typeof(ValidationPage).Assembly, "validation.js")}</script>\n</html>\n"
        );
    }

    private static void WriteSet(TextWriter page, SetReport set, PressureReport report)
    {
        Regimen regimen = report.Scores[0].Regimen;
        ModelScore score = report[regimen, ModelKind.Radialis];
        Trial[] trials =
        [
            .. report.Trials.Where(trial =>
                (trial.Regimen, trial.Model) == (regimen, ModelKind.Radialis) && trial.Windows.Count > 0
            ),
        ];
        object Series(Func<TrackingWindow, Comparison> pressure, ErrorStatistics errors) =>
            new
            {
                lines = new[] { errors.LowerLimit, errors.MeanError, errors.UpperLimit }.Select(line => Short(line)),
                subjects = trials.Select(trial => new
                {
                    // Plotly reads markup in its labels.
                    name = Html.Text(trial.Subject),
                    minutes = trial.Windows.Select(window => Short(window.StartS / 60)),
                    reference = trial.Windows.Select(window => Short(pressure(window).Reference)),
                    held = trial.Windows.Select(window => Short(pressure(window).Held)),
                    estimate = trial.Windows.Select(window => Short(pressure(window).Estimate)),
                    sd = trial.Windows.Select(window => Short(pressure(window).Sd)),
                }),
            };

        // The serializer escapes angle brackets, so no name can end the script element.
        string data = JsonSerializer.Serialize(
            new { SBP = Series(window => window.Sbp, score.Sbp), DBP = Series(window => window.Dbp, score.Dbp) }
        );
        page.Write(
            $"""
            <section>
            <h2>{Html.Text(set.Set)}</h2>
            <p>Plots are of the default model, with cuff readings: {ValidationTables.Describe(regimen)}.</p>
            <label>Subject <select>{string.Concat(
                trials.Select(trial => $"<option>{Html.Text(trial.Subject)}</option>")
            )}</select></label>
            <div class="course"></div>
            <div class="plots"></div>
            <script type="application/json">{data}</script>

            """
        );
        foreach ((Table table, int i) in ValidationTables.Models(set).Select((table, i) => (table, i)))
        {
            page.Write(
                $"<details{(i == 0 ? " open" : "")}><summary>Every model. {Html.Text(table.Title)}</summary>{Html.Of(table)}</details>\n"
            );
        }

        page.Write("</section>\n");
    }

    private static double? Short(double? value) =>
        value is { } known && double.IsFinite(known) ? Math.Round(known, 2) : null;
}
