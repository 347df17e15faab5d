using NodaTime;

namespace Radialis.Dashboard.Views.Trends;

/// <summary>What each point of the trend is the mean of.</summary>
/// <param name="Key">Its name in an address and in a sentence.</param>
/// <param name="Name">Its name on a button.</param>
/// <param name="MonthsShown">How much of the calendar one page has.</param>
/// <param name="StartOf">Gives the first date of the period that a date is in.</param>
internal sealed record TrendPeriod(string Key, string Name, int MonthsShown, Func<LocalDate, LocalDate> StartOf)
{
    /// <summary>The first is the default.</summary>
    public static readonly TrendPeriod[] All =
    [
        new("day", "Days", MonthsShown: 2, date => date),
        new("week", "Weeks", MonthsShown: 6, DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday)),
        new("month", "Months", MonthsShown: 12, DateAdjusters.StartOfMonth),
    ];

    public static TrendPeriod NamedOrDefault(string? key) => Array.Find(All, period => period.Key == key) ?? All[0];
}
