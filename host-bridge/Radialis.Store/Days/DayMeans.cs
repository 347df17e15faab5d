using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Core;

namespace Radialis.Store.Days;

/// <summary>Sorts a wearer's interval means into days and nights.</summary>
internal static class DayMeans
{
    /// <summary>An hour's worth. Fewer means than this say nothing of a day.</summary>
    public const int FewestAwake = 3;

    /// <summary>
    /// Each date from the first to the last, with the means that count. A day or night with too few has none.
    /// </summary>
    public static List<DayAndNightMeans> ByDate(History history, LocalDate first, LocalDate last, DateTimeZone zone)
    {
        var range = new TimeRange(Night.EarliestStartS(first, zone), zone.Days(last, last).UntilS);
        Sleep[] sleeps = SleepsInTimeOrder(Night.In(history, range, zone));
        Dictionary<LocalDate, DayAndNightMeans> days = new DateInterval(first, last).ToDictionary(
            day => day,
            day => new DayAndNightMeans(day, Awake: [], Asleep: [])
        );

        List<IntervalMean> means = history.PressureMeans(range, Ambulatory.IntervalS, range.FromS);
        int next = 0;
        LocalDate date = first;
        double dateEndS = double.NegativeInfinity;
        foreach (IntervalMean mean in means.Where(Ambulatory.PassesScreening))
        {
            while (next < sleeps.Length && sleeps[next].Span.UntilS <= mean.MiddleS)
            {
                next++;
            }

            if (next < sleeps.Length && sleeps[next].Span.Holds(mean.MiddleS))
            {
                days.GetValueOrDefault(sleeps[next].Morning)?.Asleep.Add(mean);
            }
            else
            {
                if (mean.MiddleS >= dateEndS)
                {
                    date = zone.Local(mean.MiddleS).Date;
                    dateEndS = zone.Days(date, date).UntilS;
                }

                days.GetValueOrDefault(date)?.Awake.Add(mean);
            }
        }

        foreach (DayAndNightMeans day in days.Values)
        {
            EmptyIfFewer(day.Awake, FewestAwake);
            EmptyIfFewer(day.Asleep, Ambulatory.FewestAsleep);
        }

        return [.. days.Values];
    }

    private static void EmptyIfFewer(List<IntervalMean> means, int fewest)
    {
        if (means.Count < fewest)
        {
            means.Clear();
        }
    }

    private static Sleep[] SleepsInTimeOrder(List<Night> nights)
    {
        IEnumerable<Sleep> sleeps = nights.SelectMany(night =>
            night.Sleep.Select(span => new Sleep(span, night.Morning))
        );
        return [.. sleeps.OrderBy(sleep => sleep.Span.FromS)];
    }

    /// <summary>An unbroken span of sleep, and the date that its night ends on.</summary>
    private sealed record Sleep(TimeRange Span, LocalDate Morning);
}
