using Radialis.Analysis.Days;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Reporting.Charts;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Reporting.Pages;

/// <summary>The report for a doctor. Each list is cut to what its part of the two pages holds, and says so.</summary>
internal sealed class Report
{
    private const int MostRows = 5;
    private const int MostAnalysed = 200;
    private const int MostNoteLines = 10;
    private const int NoteLineCharacters = 85;

    private readonly Database _database;
    private readonly History _history;
    private readonly ZonedRange _stretch;
    private readonly DaySummary _summary;
    private readonly Ambulatory _day;
    private readonly List<Night> _nights;
    private readonly List<IntervalMean> _readings;

    public Report(Database database, History history, ZonedRange stretch)
    {
        (_database, _history, _stretch) = (database, history, stretch);
        _summary = DaySummary.Of(history, stretch);
        (_day, _nights, _readings) = (_summary.Figures, _summary.WornNights, _summary.Means);
        if (_readings.Count == 0)
        {
            throw new ExplainedException(
                $"{history.Wearer.Name} has no beats {stretch}. "
                    + (
                        history.Extent is { } stored
                            ? $"The store has them {stretch with { Range = stored }}."
                            : "Pull the device's log with 'radialis sync'."
                    )
            );
        }
    }

    private TimeRange Range => _stretch.Range;

    public object Figures() =>
        new
        {
            Wearer = _history.Wearer.Name,
            Simulated = _history.SourcesIn(Range).Contains(Sources.Simulated),
            From = Iso(Range.FromS),
            Until = Iso(Range.UntilS),
            Figures = _day,
            Nights = _nights.Select(night => new
            {
                Asleep = Iso(night.Sleep[0].FromS),
                Awake = Iso(night.Sleep[^1].UntilS),
                night.Source,
            }),
        };

    public string Page()
    {
        var chart = new DayChart(_database, _history, _stretch, _summary.Nights);
        string caveat = DayText.Badge(_history, Range);
        string name = Html.Text(_history.Wearer.Name);
        return $"""
            {Html.Head(
                $"Blood-pressure report, {_stretch.Format(Range.FromS, "d MMM uuuu")}",
                "report",
                Html.Asset("report.css")
            )}
            <article><h1>Ambulatory blood pressure: a cuffless estimate</h1>
            <p class="who"><b>{name}</b>{caveat}<br>{_stretch.Format(Range.FromS)} to {_stretch.Format(
                Range.UntilS
            )} ({Html.Text(_stretch.Zone.Id)})</p>
            <p class="notice">{Html.Disclaimer} It estimates pressure from the pulse, calibrated with a cuff, and has not been validated. {DayText.DipCaveat} Confirm any finding with a cuff.</p>
            {Html.Of(DayText.Means(_day, Range.Seconds > 26 * 3600 ? "All hours" : "24 h"))}
            <p class="hint">A threshold is reached if either number is. Error is the SD that the device expects of itself, and the bands below show it. A reading is the mean of 20 minutes.</p>
            {Html.Chart("day", "Pressure and heart rate over the report's range.", chart)}
            {Html.Of(Pattern(), "words")}
            <p>{DayText.Enough(_day)}</p></article>
            <article><p class="who"><b>{name}</b>{caveat}</p>
            {string.Concat(ByHour().Select(table => Html.Of(table, "hours")))}
            <h2>Standing up</h2>{StandUps()}
            <h2>Heart-rate variability and alerts</h2>
            <p>RMSSD of normal beats: {Table.Figure(_day.Awake?.RmssdMs, 0)} ms awake, and {Table.Figure(
                _day.Asleep?.RmssdMs,
                0
            )} ms asleep.
            {(
                chart.Alerts is [.., var alert]
                    ? $"Alerts: {chart.Alerts.Count}. The last, on {_stretch.Format(alert.Time)}: {Html.Text(alert.Text)}."
                    : "No alert was raised."
            )}</p>
            <h2>Calibration</h2>{Calibration()}
            <h2>Notes</h2>{Notes(chart.Notes)}</article>
            <script>{Html.PlotlyScript()}</script>
            <script>{Html.Asset("theme.js")}{Html.Asset("day.js")}
            drawDay(document.querySelector(".chart"), chartData(document.querySelector(".chart")), true);</script>
            </html>
            """;
    }

    private static string Part(int shown, int all, string which) => shown < all ? $"{shown} of {all}: {which}" : "";

    private string? Iso(double utcS) => IsoTime.Format(_stretch.Zone.Local(utcS));

    private Table Pattern() =>
        new(
            "The pattern",
            [],
            [
                [
                    "Sleep",
                    _nights is [var night] ? NightText.Describe(night, _stretch)
                    : _nights.Count == 0 ? "not worn at night"
                    : $"{_nights.Count} nights: "
                        + string.Join(
                            ", ",
                            _nights
                                .CountBy(one => one.Source)
                                .Select(kind =>
                                    $"{kind.Value} "
                                    + kind.Key switch
                                    {
                                        SleepSource.Device => "as the device saw them",
                                        SleepSource.Corrected => "as the wearer gave them",
                                        _ => "by the clock, 22:00 to 08:00",
                                    }
                                )
                        ),
                ],
                [
                    "Dip, SBP/DBP",
                    _day.Dip is null
                        ? DayText.Describe(_day.Dip)
                        : $"{Table.Figure(_day.DipPercent, 1)} % (SBP: {DayText.Describe(_day.Dip)})",
                ],
                [
                    "Morning surge, SBP",
                    _day.TroughSurge is null
                        ? "needs readings in sleep and after waking"
                        : $"{Table.Figure(_day.TroughSurge, 0)} mmHg from the night's trough, {Table.Figure(_day.PrewakingSurge, 0)} from before waking",
                ],
                [
                    "Variability",
                    $"average real variability {Table.Figure(_day.Arv, 1)} mmHg, weighted SD {Table.Figure(_day.WeightedSd, 1)}",
                ],
                [
                    "Time measured",
                    $"{_day.MeasuredPercent:F0} % of the minutes from the first beat to the last had a pressure",
                ],
            ]
        );

    private IEnumerable<Table> ByHour()
    {
        ILookup<int, IntervalMean> byHour = _readings
            .Where(Ambulatory.Counts)
            .ToLookup(reading => _stretch.Zone.Local(reading.MiddleS).Hour);
        return Enumerable
            .Range(_stretch.Zone.Local(Range.FromS).Hour, 24)
            .Select(hour => (Hour: hour % 24, Part: Ambulatory.Part([.. byHour[hour % 24]])))
            .Chunk(12)
            .Select(
                (half, i) =>
                    new Table(
                        i == 0 ? "Means by the hour of the day" : "",
                        ["", .. half.Select(one => $"{one.Hour:00}:00")],
                        [
                            ["mmHg", .. half.Select(one => Table.Figure(one.Part?.Mean))],
                            ["Pulse", .. half.Select(one => Table.Figure(one.Part?.HeartRate, 0))],
                        ]
                    )
            );
    }

    private string StandUps()
    {
        var standUps = new StandUps(_history);
        List<StandUpTime> found = standUps.In(Range);
        (StandUpTime Time, StandUp Result)[] shown =
        [
            .. found
                .OrderBy(one => one.Kind)
                .ThenByDescending(one => one.TimeS)
                .Take(MostAnalysed)
                .Select(one => (Time: one, Result: standUps.Analyse(one)))
                .OrderBy(one => one.Time.Kind != StandUpKind.Guided)
                .ThenByDescending(one => one.Result.DeepestShareOfLimit())
                .Take(MostRows)
                .OrderBy(one => one.Time.TimeS),
        ];
        var table = new Table(
            Part(
                shown.Length,
                found.Count,
                $"guided tests, then the deepest falls{(found.Count > MostAnalysed ? $" of the latest {MostAnalysed}" : "")}"
            ),
            ["Time", "Kind", .. StandUpText.Headings],
            [
                .. shown.Select(
                    string[] (one) =>
                        [
                            _stretch.Format(one.Time.TimeS, "d MMM HH:mm"),
                            $"{one.Time.Kind}",
                            .. StandUpText.Cells(one.Result),
                        ]
                ),
            ]
        );
        return found.Count == 0
            ? "<p>None was tested, marked or detected.</p>"
            : $"{Html.Of(table, "words small")}<p class=\"hint\">{StandUpText.Limits} Only a guided test is known to start from lying.</p>";
    }

    private string Calibration()
    {
        List<StoredCuffReading> all = new CuffReadings(_database).Of(_history.Wearer.Id);
        int inForce = Math.Max(
            all.FindLastIndex(reading => reading.Features is not null && reading.Reading.TimeS < Range.FromS),
            0
        );
        int[] places =
        [
            .. Enumerable
                .Range(0, all.Count)
                .Where(place => place >= inForce && all[place].Reading.TimeS < Range.UntilS),
        ];
        List<Prediction> scored = Prediction.Of(_history, all, places.TakeLast(MostAnalysed));
        var table = new Table(
            Part(MostRows, places.Length, "the latest"),
            CalibrationText.Headings,
            [.. scored.TakeLast(MostRows).Select(one => CalibrationText.Cells(one, _history))]
        );
        return places.Length == 0
            ? "<p>This store has no cuff reading up to then.</p>"
            : $"<p>{CalibrationText.Score(scored)}</p>{Html.Of(table, "words small")}";
    }

    private string Notes(List<Mark> notes)
    {
        int lines = 0;
        Mark[] shown =
        [
            .. notes
                .AsEnumerable()
                .Reverse()
                .TakeWhile(note => (lines += 1 + (note.Text.Length / NoteLineCharacters)) <= MostNoteLines)
                .Reverse(),
        ];
        var table = new Table(
            Part(shown.Length, notes.Count, "the latest"),
            [],
            [.. shown.Select(string[] (note) => [_stretch.Format(note.Time, "d MMM HH:mm"), note.Text])]
        );
        return notes.Count == 0 ? "<p>None.</p>" : Html.Of(table, "words small");
    }
}
