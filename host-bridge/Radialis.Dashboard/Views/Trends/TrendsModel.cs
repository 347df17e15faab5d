using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Dashboard.Layout;
using Radialis.Reporting;
using Radialis.Reporting.Text;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views.Trends;

/// <summary>A point of the trend, dated by the first day of its period. charts.js reads it.</summary>
internal sealed record PeriodMeans(string Date, TrendMean? Awake, TrendMean? Asleep);

/// <summary>A button that leads to another period, or to other months.</summary>
internal sealed record TrendsButton(string Name, string Link, bool IsCurrent);

/// <summary>Awake and asleep means over some whole months, for a chart and a calendar.</summary>
internal sealed class TrendsModel
{
    private const int ReportDays = 7;
    private const int MostDaysOnOneThread = 92;

    private readonly WearerLinks _links;
    private readonly LocalDate _oldestStored;
    private readonly LocalDate _newestStored;
    private readonly LocalDate _firstShown;
    private readonly LocalDate _lastShown;
    private readonly List<DayAndNightMeans> _days;

    private TrendsModel(ViewRequest request, TimeRange stored)
    {
        DateTimeZone zone = request.History.Zone(stored.UntilS);
        _links = request.Links;
        _oldestStored = zone.Local(stored.FromS).Date;
        _newestStored = zone.Local(stored.UntilS - 1).Date;

        Period = TrendPeriod.NamedOrDefault(request["by"]);
        LocalDate askedEnd = AskedEnd(request, zone) ?? _newestStored;
        End = LocalDate.Max(LocalDate.Min(askedEnd, _newestStored), _oldestStored);

        LocalDate inFirstMonth = LocalDate.Max(End.PlusMonths(1 - Period.MonthsShown), _oldestStored);
        _firstShown = inFirstMonth.With(DateAdjusters.StartOfMonth);
        _lastShown = End.With(DateAdjusters.EndOfMonth);
        _days = ReadDays(request, zone);
        Points = MeansByPeriod();
        Basis = DayText.Describe(request.History.Basis);
    }

    public TrendPeriod Period { get; }

    /// <summary>The date that was asked for, kept within those stored. Its month is the last one shown.</summary>
    public LocalDate End { get; }

    /// <summary>Where the form suggests that a report up to <see cref="End"/> should begin.</summary>
    public LocalDate ReportStart => LocalDate.Max(End.PlusDays(1 - ReportDays), _oldestStored);

    public List<PeriodMeans> Points { get; }

    public bool HasPressure => Points.Exists(point => point.Awake is not null || point.Asleep is not null);

    public string Basis { get; }

    public static string Fewest =>
        $"A day needs {DayMeans.FewestAwake} readings of 20 minutes to be shown, "
        + $"and a night {Ambulatory.FewestAsleep}.";

    public Table PointTable =>
        new("Means", [$"The {Period.Key} from", "Awake", "Readings", "Asleep", "Readings"], Points.ConvertAll(Row));

    /// <returns>Null if the wearer has no dated beats.</returns>
    public static TrendsModel? Read(ViewRequest request) =>
        request.History.Extent is { } stored ? new TrendsModel(request, stored) : null;

    public List<TrendsButton> Buttons()
    {
        List<TrendsButton> buttons = [.. TrendPeriod.All.Select(period => Button(period.Name, period, End))];
        if (_firstShown > _oldestStored)
        {
            buttons.Add(Button("‹ Earlier", Period, _firstShown.PlusDays(-1)));
        }

        if (_lastShown < _newestStored)
        {
            buttons.Add(Button("Later ›", Period, End.PlusMonths(Period.MonthsShown)));
        }

        return buttons;
    }

    public IEnumerable<CalendarMonth> MonthsNewestFirst() =>
        _days.GroupBy(day => day.Date.ToYearMonth()).Reverse().Select(month => CalendarMonth.Of([.. month]));

    private static LocalDate? AskedEnd(ViewRequest request, DateTimeZone zone)
    {
        if (request["to"] is not { } text)
        {
            return null;
        }

        return TypedTime.Date(text, zone) ?? throw new UsageException($"A day is 2030-01-31, not '{text}'.");
    }

    private static string[] Row(PeriodMeans point) =>
        [
            point.Date,
            Table.Figure(point.Awake?.Mean),
            $"{point.Awake?.Readings ?? 0}",
            Table.Figure(point.Asleep?.Mean),
            $"{point.Asleep?.Readings ?? 0}",
        ];

    /// <summary>A year is half a million minutes to estimate, so its earlier half is read on another thread.</summary>
    private List<DayAndNightMeans> ReadDays(ViewRequest request, DateTimeZone zone)
    {
        int days = NodaTime.Period.DaysBetween(_firstShown, _lastShown);
        if (days <= MostDaysOnOneThread)
        {
            return DayMeans.ByDate(request.History, _firstShown, _lastShown, zone);
        }

        LocalDate middle = _firstShown.PlusDays(days / 2);
        Task<List<DayAndNightMeans>> earlier = request.ReadMeanwhile(history =>
            DayMeans.ByDate(history, _firstShown, middle, zone)
        );
        List<DayAndNightMeans> later = DayMeans.ByDate(request.History, middle.PlusDays(1), _lastShown, zone);
        return [.. earlier.GetAwaiter().GetResult(), .. later];
    }

    private List<PeriodMeans> MeansByPeriod()
    {
        IEnumerable<DayAndNightMeans> storedDays = _days.Where(day =>
            day.Date >= _oldestStored && day.Date <= _newestStored
        );
        List<PeriodMeans> points = [];
        foreach (IGrouping<LocalDate, DayAndNightMeans> days in storedDays.GroupBy(day => Period.StartOf(day.Date)))
        {
            TrendMean? awake = TrendMean.Of([.. days.SelectMany(day => day.Awake)]);
            TrendMean? asleep = TrendMean.Of([.. days.SelectMany(day => day.Asleep)]);
            points.Add(new PeriodMeans($"{days.Key:yyyy-MM-dd}", awake, asleep));
        }

        return points;
    }

    private TrendsButton Button(string name, TrendPeriod period, LocalDate end)
    {
        string link = _links.To("/trends", $"by={period.Key}", $"to={end:yyyy-MM-dd}");
        return new TrendsButton(name, link, IsCurrent: period == Period && end == End);
    }
}
