using Radialis.Analysis.Days;
using Radialis.Reporting;
using Radialis.Reporting.Charts;
using Radialis.Reporting.Text;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views.Day;

internal sealed record CardText(string Name, string Figure, string Remark);

/// <summary>A day that has beats: its figures, its chart, its diary and its lists.</summary>
internal sealed class WornDayModel
{
    private const string Clock = "HH:mm";

    private readonly ZonedRange _day;
    private readonly DaySummary _summary;
    private readonly MeansTable _means;

    public WornDayModel(ViewRequest request, ZonedRange day, DaySummary summary)
    {
        _day = day;
        _summary = summary;
        Chart = new DayChart(request.Database, request.History, day, summary);
        Rhythm = new RhythmText(summary.Rhythm, day);

        var cuffCheck = new CuffCheck(request.History, day, Figures);
        _means = new MeansTable(Figures, "Whole day", cuffCheck.ReadsHigher);
        Warnings = cuffCheck.Warnings;
        Basis = DayText.Describe(request.History.Basis);
        WhyNoPressure = DayText.WhyNoPressure(request.History);

        // The last 24 hours stored are not a date.
        string? askedDate = request["date"] is null ? null : day.Format(day.Range.FromS, "uuuu-MM-dd");
        ReportLink = askedDate is null ? request.Links.To("/report") : request.Links.To("/report", $"date={askedDate}");
        Diary = new DiaryModel(request.Diary, day, summary.WornNights, askedDate);
    }

    public DayChart Chart { get; }

    public RhythmText Rhythm { get; }

    public string ReportLink { get; }

    public DiaryModel Diary { get; }

    public IReadOnlyList<string> Warnings { get; }

    public string Basis { get; }

    public bool HasPressure => Figures.Whole is not null;

    /// <summary>Of use only if there is none.</summary>
    public string WhyNoPressure { get; }

    /// <summary>Whether the day has no pressure, at least in part for want of a cuff reading.</summary>
    public bool IsUncalibrated =>
        !HasPressure && Chart.Gaps.Exists(gap => gap.Name == DayText.Describe(GapReason.Uncalibrated));

    public CardText[] Cards =>
        [
            MeanCard(_means.Whole),
            MeanCard(_means.Awake),
            MeanCard(_means.Asleep),
            DipCard(),
            new CardText("Measured", $"{Figures.MeasuredPercent:F0} %", $"of {Figures.Hours:F1} hours"),
            new CardText("Irregular rhythm", Rhythm.Figure, Rhythm.Remark),
        ];

    public Table Means => _means.ToTable();

    public string Sufficiency => DayText.Enough(Figures);

    private Ambulatory Figures => _summary.Figures;

    /// <summary>The tables that start folded away, less any that are empty.</summary>
    public List<Table> Lists()
    {
        List<Table> lists = [Rhythm.EpisodeTable, AlertList(), GapList(), MeanList()];
        return lists.FindAll(list => list.Rows.Count > 0);
    }

    private static CardText MeanCard(DayPartText part)
    {
        string pulse = part.HeartRate is null ? "" : $" · {Table.Figure(part.HeartRate, 0)} a minute";
        string remark = part switch
        {
            { Pressure: { } pressure } => $"±{Table.Figure(pressure.Error)} mmHg{pulse}",
            { Readings: 0 } => $"no pressure{pulse}",
            _ => $"{part.Lack}, and has {part.Readings}",
        };
        return new CardText(part.Name, Table.Figure(part.Pressure?.Mean), remark);
    }

    private CardText DipCard()
    {
        string figure = Figures.DipPercent is { } dip ? $"{Table.Figure(dip.Sbp, 0)} %" : "-";
        string remark = Figures.Dip is null ? DayText.DescribeDip(Figures) : "of SBP, and likely understated";
        return new CardText("Night's dip", figure, remark);
    }

    private Table AlertList()
    {
        List<string[]> rows = [];
        foreach (Mark alert in Chart.Alerts)
        {
            rows.Add([_day.Format(alert.Time, Clock), alert.Text]);
        }

        return new Table("Alerts", ["Time", "What the device's figures showed then"], rows);
    }

    private Table GapList()
    {
        List<string[]> rows = [];
        foreach (var gap in Chart.Gaps)
        {
            double minutes = (gap.Until - gap.From) / 60;
            rows.Add([_day.Format(gap.From, Clock), gap.Name, $"{minutes:F0}"]);
        }

        return new Table("Gaps", ["Time", "Why", "Minutes"], rows);
    }

    private Table MeanList()
    {
        string[] Row(IntervalMean mean) =>
            [
                _day.Format(mean.Span.FromS, Clock),
                Table.Figure(mean.Sbp, 0),
                Table.Figure(mean.Dbp, 0),
                Table.Figure(mean.HeartRate, 0),
            ];

        return new Table("Readings", ["From", "SBP", "DBP", "Heart rate"], _summary.Means.ConvertAll(Row));
    }
}
