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
    private const int HoursInDay = 24;
    private const int HoursInTable = 12;

    private readonly ZonedRange _shown;
    private readonly DaySummary _summary;

    public ReportModel(Database database, History history, ZonedRange shown, DaySummary summary, CuffCheck cuffCheck)
    {
        _shown = shown;
        _summary = summary;
        Chart = new DayChart(database, history, shown, summary);
        Rhythm = new RhythmText(summary.Rhythm, shown);
        WearerName = history.Wearer.Name;
        Caveat = DayText.Caveat(history, shown.Range);
        StandUps = ReportLists.StandUps(history, shown);
        Calibration = ReportLists.Calibration(cuffCheck, history);
        Means = new MeansTable(Figures, "24 h", cuffCheck.ReadsHigher).ToTable();
        Basis = DayText.Describe(history.Basis);
        Warnings = HasPressure
            ? cuffCheck.Warnings
            : [$"{DayText.WhyNoPressure(history)} This report gives the pulse."];
        Notes = ReportLists.Notes(Chart.Notes, shown);
    }

    public string Title => $"Blood-pressure report, {_shown.Format(Range.FromS, "d MMM uuuu")}";

    public string WearerName { get; }

    public string? Caveat { get; }

    public string Period => $"{_shown.Format(Range.FromS)} to {_shown.Format(Range.UntilS)} ({_shown.Zone.Id})";

    public bool HasPressure => Figures.Whole is not null;

    public string Basis { get; }

    /// <summary>What a reader must know before the figures.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public Table Means { get; }

    public RhythmText Rhythm { get; }

    public DayChart Chart { get; }

    public Table Pattern => PatternTable.Of(_summary, _shown);

    public string Sufficiency => DayText.Enough(Figures);

    /// <summary>Null if there were none.</summary>
    public Table? StandUps { get; }

    public string RmssdAwakeMs => Table.Figure(Figures.Awake?.RmssdMs ?? Figures.Pulse.Awake.RmssdMs, 0);

    public string RmssdAsleepMs => Table.Figure(Figures.Asleep?.RmssdMs ?? Figures.Pulse.Asleep.RmssdMs, 0);

    public string Alerts =>
        Chart.Alerts is [.., var last]
            ? $"Alerts, on the device's figures at the time: {Chart.Alerts.Count}. "
                + $"The last, on {_shown.Format(last.Time)}: {last.Text}."
            : "No alert was raised.";

    /// <summary>Null if no cuff reading bears on the range.</summary>
    public CalibrationList? Calibration { get; }

    /// <summary>Null if there are none.</summary>
    public Table? Notes { get; }

    private TimeRange Range => _shown.Range;

    private Ambulatory Figures => _summary.Figures;

    /// <summary>The means by the hour of the day, from the hour in which the range begins, as two tables.</summary>
    public List<Table> HourlyMeans()
    {
        ILookup<int, IntervalMean> meansByHour = _summary.Means.ToLookup(mean => _shown.Zone.Local(mean.MiddleS).Hour);
        int firstHour = _shown.Zone.Local(Range.FromS).Hour;
        return
        [
            HalfDay("Means by the hour of the day", firstHour, meansByHour),
            HalfDay("", firstHour + HoursInTable, meansByHour),
        ];
    }

    private Table HalfDay(string title, int firstHour, ILookup<int, IntervalMean> meansByHour)
    {
        List<string> headings = [""];
        List<string> pressures = ["mmHg"];
        List<string> heartRates = ["Pulse"];
        for (int column = 0; column < HoursInTable; column++)
        {
            int hour = (firstHour + column) % HoursInDay;
            PartFigures? part = Ambulatory.Part([.. meansByHour[hour].Where(Ambulatory.PassesScreening)]);
            headings.Add($"{hour:00}:00");
            pressures.Add(Table.Figure(part?.Mean));
            heartRates.Add(Table.Figure(part?.HeartRate ?? PulseFigures.Of(meansByHour[hour]).HeartRate, 0));
        }

        string[][] rows = HasPressure ? [pressures.ToArray(), heartRates.ToArray()] : [heartRates.ToArray()];
        return new Table(title, [.. headings], rows);
    }
}
