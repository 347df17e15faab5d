using Radialis.Dashboard.Views;
using Radialis.Recordings;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Studies;

namespace Radialis.Dashboard.Bench;

internal static class BenchPages
{
    private static readonly Setting[] ReadingSettings =
    [
        new("map", "ROLE=CHANNEL", "Which channel is which, by name or number from 1."),
        new("rate", "HZ", "The sample rate of a file with no time column."),
        new("time-unit", "", "The unit of its time column.", ReadOptionsText.TimeUnits),
        new("ppg-polarity", "", "Which way the PPG's pulses point.", ReadOptionsText.Polarities),
    ];

    public static string Home() =>
        $"""
            {Top("Bench")}
            <p>Analyses of recordings that you open here. They do not touch the store.</p>
            <ul>{string.Concat(
                Study.All.Select(study =>
                    $"<li><a href=\"/bench/{study.Name}\">{study.Title}</a>: {Html.Text(study.Description)}</li>"
                )
            )}</ul>
            {Layout.Footer}
            </html>
            """;

    public static string View(Study study) =>
        $"""
            {Top(study.Title)}
            <nav>{string.Join(
                " | ",
                Study.All.Select(other =>
                    other.Name == study.Name ? other.Title : $"<a href=\"/bench/{other.Name}\">{other.Title}</a>"
                )
            )}</nav>
            <p>{Html.Text(study.Description)}</p>
            <form data-study="{study.Name}">
            <p><label>Open a recording, with all its files <input type="file" name="files" multiple></label></p>
            <div class="settings">{string.Concat(study.Settings.Concat(ReadingSettings).Select(Field))}</div>
            <p><button type="button" id="defaults">Back to the defaults</button> <button type="button" data-save="html">Save the page</button> <button type="button" data-save="json">Save the figures</button></p>
            </form>
            <p id="status" role="status">Open a recording to begin. It stays on this computer.</p>
            <main id="result"></main>
            {Layout.Footer}
            <script src="/assets/plotly.js"></script>
            <script src="/assets/theme.js"></script>
            <script src="/assets/study.js"></script>
            <script src="/assets/view.js"></script>
            </html>
            """;

    private static string Top(string title) => $"{Layout.Top(title, "/bench", "")}<h1>{title}</h1>";

    private static string Field(Setting setting) =>
        $"<label><b>{setting.Name}</b> "
        + (
            setting.Choices is { } choices
                ? $"<select name=\"{setting.Name}\"><option value=\"\">default</option>{string.Concat(choices.Select(choice => $"<option>{choice}</option>"))}</select>"
                : $"<input name=\"{setting.Name}\" placeholder=\"{setting.Hint}\">"
        )
        + $"<small>{Html.Text(setting.Description)}</small></label>";
}
