using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Core;

namespace Radialis.Store.Days;

/// <summary>The readings of a date's waking hours, and those of the night that ended on it.</summary>
internal sealed record DayAndNightMeans(LocalDate Date, List<IntervalMean> Awake, List<IntervalMean> Asleep);

/// <summary>Sorts a wearer's readings into days and nights.</summary>
internal static class DayMeans
{
    /// <summary>Each date from the first to the last, with the readings that count.</summary>
    public static List<DayAndNightMeans> ByDate(History history, LocalDate first, LocalDate last, DateTimeZone zone)
    {
        var range = new TimeRange(zone.At(first.PlusDays(-1), 12), zone.Days(last, last).UntilS);
        (TimeRange Span, LocalDate Morning)[] sleep =
        [
            .. Night
                .In(history, range, zone)
                .SelectMany(night => night.Sleep.Select(span => (span, night.Morning)))
                .OrderBy(one => one.span.FromS),
        ];
        Dictionary<LocalDate, DayAndNightMeans> days = new DateInterval(first, last).ToDictionary(
            date => date,
            date => new DayAndNightMeans(date, [], [])
        );
        int next = 0;
        foreach (
            IntervalMean reading in history
                .IntervalMeans(range, Ambulatory.IntervalS, range.FromS)
                .Where(Ambulatory.Counts)
        )
        {
            while (next < sleep.Length && sleep[next].Span.UntilS <= reading.MiddleS)
            {
                next++;
            }

            bool asleep = next < sleep.Length && sleep[next].Span.Holds(reading.MiddleS);
            DayAndNightMeans? day = days.GetValueOrDefault(
                asleep ? sleep[next].Morning : zone.Local(reading.MiddleS).Date
            );
            (asleep ? day?.Asleep : day?.Awake)?.Add(reading);
        }

        return [.. days.Values];
    }
}
