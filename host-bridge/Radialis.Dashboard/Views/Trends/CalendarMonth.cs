using NodaTime;
using Radialis.Reporting;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views.Trends;

/// <summary>A date in the calendar, with its awake mean and that of the night before.</summary>
internal sealed record CalendarDay(LocalDate Date, bool HasMeans, string Awake, string Asleep);

/// <param name="Name">As in January 2030.</param>
/// <param name="Weeks">Each from Monday. The places before the first of the month are null.</param>
internal sealed record CalendarMonth(string Name, List<CalendarDay?[]> Weeks)
{
    private const int DaysInWeek = 7;

    /// <param name="days">Those of one month, from its first.</param>
    public static CalendarMonth Of(IReadOnlyList<DayAndNightMeans> days)
    {
        LocalDate first = days[0].Date;
        var blanks = new CalendarDay?[first.DayOfWeek - IsoDayOfWeek.Monday];
        CalendarDay?[] cells = [.. blanks, .. days.Select(Cell)];
        return new CalendarMonth($"{first:MMMM yyyy}", [.. cells.Chunk(DaysInWeek)]);
    }

    private static CalendarDay Cell(DayAndNightMeans day) =>
        new(
            day.Date,
            HasMeans: day.Awake.Count + day.Asleep.Count > 0,
            Awake: Table.Figure(TrendMean.Of(day.Awake)?.Mean),
            Asleep: Table.Figure(TrendMean.Of(day.Asleep)?.Mean)
        );
}
