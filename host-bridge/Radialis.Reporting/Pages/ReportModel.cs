using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Reporting.Charts;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Pages;

/// <summary>All that the report's page shows.</summary>
internal sealed class ReportModel
{
    // Enough for a day on which the clocks go back.
    private const double LongestDayS = 26 * 3600;
    private const int HoursInDay = 24;
    private const int HoursInTable = 12;

    private readonly ZonedRange _shown;
    private readonly DaySummary _summary;

    public ReportModel(Database database, History history, ZonedRange shown, DaySummary summary)
    {
        _shown = shown;
        _summary = summary;
        Chart = new DayChart(database, history, shown, summary.Nights);
        WearerName = history.Wearer.Name;
        Caveat = DayText.Caveat(history, shown.Range);
        StandUps = ReportLists.StandUps(history, shown);
        Calibration = ReportLists.Calibration(database, history, shown.Range);
        Notes = ReportLists.Notes(Chart.Notes, shown);
    }

    public string Title => $"Blood-pressure report, {_shown.Format(Range.FromS, "d MMM uuuu")}";

    public string WearerName { get; }

    public string? Caveat { get; }

    public string Period => $"{_shown.Format(Range.FromS)} to {_shown.Format(Range.UntilS)} ({_shown.Zone.Id})";

    public Table Means => DayText.Means(Figures, Range.Seconds > LongestDayS ? "All hours" : "24 h");

    public DayChart Chart { get; }

    public Table Pattern => PatternTable.Of(_summary, _shown);

    public string Sufficiency => DayText.Enough(Figures);

    /// <summary>Null if there were none.</summary>
    public Table? StandUps { get; }

    public string RmssdAwakeMs => Table.Figure(Figures.Awake?.RmssdMs, 0);

    public string RmssdAsleepMs => Table.Figure(Figures.Asleep?.RmssdMs, 0);

    public string Alerts =>
        Chart.Alerts is [.., var last]
            ? $"Alerts: {Chart.Alerts.Count}. The last, on {_shown.Format(last.Time)}: {last.Text}."
            : "No alert was raised.";

    /// <summary>Null if there was no cuff reading before the range ended.</summary>
    public CalibrationList? Calibration { get; }

    /// <summary>Null if there are none.</summary>
    public Table? Notes { get; }

    private TimeRange Range => _shown.Range;

    private Ambulatory Figures => _summary.Figures;

    /// <summary>The means by the hour of the day, from the hour in which the range begins, as two tables.</summary>
    public List<Table> HourlyMeans()
    {
        ILookup<int, IntervalMean> meansByHour = _summary
            .Means.Where(Ambulatory.PassesScreening)
            .ToLookup(mean => _shown.Zone.Local(mean.MiddleS).Hour);
        int firstHour = _shown.Zone.Local(Range.FromS).Hour;
        return
        [
            HalfDay("Means by the hour of the day", firstHour, meansByHour),
            HalfDay("", firstHour + HoursInTable, meansByHour),
        ];
    }

    private static Table HalfDay(string title, int firstHour, ILookup<int, IntervalMean> meansByHour)
    {
        List<string> headings = [""];
        List<string> pressures = ["mmHg"];
        List<string> heartRates = ["Pulse"];
        for (int column = 0; column < HoursInTable; column++)
        {
            int hour = (firstHour + column) % HoursInDay;
            PartFigures? part = Ambulatory.Part([.. meansByHour[hour]]);
            headings.Add($"{hour:00}:00");
            pressures.Add(Table.Figure(part?.Mean));
            heartRates.Add(Table.Figure(part?.HeartRate, 0));
        }

        return new Table(title, headings.ToArray(), [pressures.ToArray(), heartRates.ToArray()]);
    }
}
