using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Dashboard.Views;

/// <summary>A wearer's cuff readings, and how well the device foresaw them.</summary>
internal static class CalibrationView
{
    private const string WhenSent =
        "The device learns of it within seconds if it is connected, and otherwise at the next sync.";

    public static string Body(ViewRequest visit)
    {
        List<StoredCuffReading> all = new CuffReadings(visit.Database).Of(visit.Wearer.Id);
        int skipped = (int)(visit.Number("skip", 0, 1e6) ?? 0);
        List<Prediction> shown = Prediction.Of(
            visit.History,
            all,
            Enumerable.Range(0, all.Count).Reverse().Skip(skipped).Take(ModelFitter.MostReadings)
        );
        StoredCuffReading? latest = all.FindLast(reading => reading.Features is not null);
        var score = Prediction.Score(shown);
        string state = latest is null
            ? Layout.Notice(
                "This store has no usable cuff reading",
                all.Exists(reading => reading.IsWaiting)
                    ? $"One is waiting for its beats. Pull the log on the <a href=\"{visit.Link("/device")}\">Device</a> page."
                    : "Until it has had one, the device gives heart rate but no pressure. Add one below."
            )
            : $"""
                <div class="cards">{DayView.Card(
                    "Last reading used",
                    $"{latest.Sbp}/{latest.Dbp}",
                    $"{CalibrationText.Age(Utc.NowS - latest.Reading.TimeS)} ago"
                )}
                {DayView.Card(
                    "The device's error",
                    Table.Figure(score?.Device, 1),
                    "mmHg, before each reading"
                )}{DayView.Card(
                    "Holding the last reading",
                    Table.Figure(score?.Holding, 1),
                    "mmHg: the error to beat"
                )}</div>
                """;
        var table = new Table(
            "Cuff readings",
            [.. CalibrationText.Headings, ""],
            [.. shown.Select(one => CalibrationText.Cells(one, visit.History))]
        );
        var chart = shown
            .Select(
                (one, i) =>
                    new
                    {
                        Name = table.Rows[i][0],
                        Cuff = new SbpDbp(one.Reading.Sbp, one.Reading.Dbp),
                        one.Estimated,
                        one.Held,
                    }
            )
            .Reverse();
        return $"""
            {state}
            <h2>Add a reading</h2><p>Sit still for five minutes with the device on, and put the cuff on the other arm.</p>
            <form class="row" method="post" action="{visit.Link("/calibration")}">
            <label>SBP/DBP <input name="reading" required placeholder="122/78" size="8" autocomplete="off"></label>
            <label>When the cuff finished, if not now <input type="datetime-local" name="at"></label><button>Add the reading</button></form>
            <h2>How well it foresaw your readings</h2><p>{CalibrationText.Score(shown)}</p>
            {(
                score is null
                    ? ""
                    : Html.Chart(
                        "cuff",
                        "Each cuff reading beside the device's estimate and the reading before. The table below gives them.",
                        chart
                    )
            )}
            {(
                shown.Count == 0
                    ? ""
                    : Html.Of(table, "words", i =>
                        Layout.Remove(
                            visit,
                            "/calibration/remove",
                            shown[i].Reading.Id,
                            $"the reading {table.Rows[i][1]}"
                        )
                    )
            )}
            {(
                skipped + shown.Count < all.Count
                    ? $"<p><a class=\"button\" href=\"{visit.Link("/calibration", $"skip={skipped + shown.Count}")}\">Older readings</a></p>"
                    : ""
            )}
            """;
    }

    public static string Add(ViewRequest visit)
    {
        CuffReading reading = CuffReadingText.Parse(visit["reading"] ?? "");
        var readings = new CuffReadings(visit.Database);
        long id = readings.AddNew(visit.Wearer, Utc.Instant(visit.AtS()).ToDateTimeOffset(), reading);
        new CuffReadingMatcher(visit.Database).Resolve(visit.Wearer);
        return readings.Of(visit.Wearer.Id).Find(one => one.Id == id)?.Refusal is { } why
            ? $"{reading.Sbp}/{reading.Dbp} is stored, but cannot be used: {why}. Sit still with the device on, and take another."
            : $"Stored {reading.Sbp}/{reading.Dbp}. {WhenSent}";
    }

    public static string Remove(ViewRequest visit) =>
        new CuffReadings(visit.Database).Remove(visit.Wearer.Id, (long)(visit.Number("id", 0, 1e15) ?? 0))
            ? $"The reading is removed. {WhenSent}"
            : "That reading had already gone.";
}
