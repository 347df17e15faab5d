using NodaTime;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

internal enum SleepSource
{
    Device,

    /// <summary>The wearer's own times.</summary>
    Corrected,

    /// <summary>The device saw no sleep, so 22:00 to 08:00 stands in.</summary>
    Clock,
}

/// <summary>The sleep that ends on a date: what began from the noon before until that noon.</summary>
internal sealed record Night(LocalDate Morning, IReadOnlyList<TimeRange> Sleep, SleepSource Source)
{
    // A doze in a chair is no night.
    private const double ShortestS = 2 * 3600;

    // Stillness further than this from the night's longest sleep is a nap, or a long film, and counts as awake.
    private const double LongestWakingS = 2 * 3600;

    /// <summary>Every night that may touch a range.</summary>
    public static List<Night> In(History history, TimeRange range, DateTimeZone zone)
    {
        (LocalDate first, LocalDate last) = (zone.Local(range.FromS).Date, zone.Local(range.UntilS).Date.PlusDays(1));
        Dictionary<LocalDate, TimeRange> corrected = history.Diary.Nights();
        ILookup<LocalDate, TimeRange> seen = history
            .States(EventCode.Sleep, new TimeRange(zone.At(first.PlusDays(-1), 12), zone.At(last, 12)))
            .ToLookup(state => zone.Local(state.Span.FromS).LocalDateTime.PlusHours(12).Date, state => state.Span);
        return
        [
            .. new DateInterval(first, last).Select(morning =>
                corrected.TryGetValue(morning, out TimeRange own) ? new Night(morning, [own], SleepSource.Corrected)
                : MainSleep([.. seen[morning].OrderBy(span => span.FromS)]) is var sleep
                && sleep.Sum(span => span.Seconds) >= ShortestS
                    ? new Night(morning, sleep, SleepSource.Device)
                : new Night(
                    morning,
                    [new TimeRange(zone.At(morning.PlusDays(-1), 22), zone.At(morning, 8))],
                    SleepSource.Clock
                )
            ),
        ];
    }

    /// <summary>The sleep from one time on the clock to the next coming of another, which is on the morning's date.</summary>
    public static TimeRange Between(LocalTime asleep, LocalTime awake, LocalDate morning, DateTimeZone zone)
    {
        double At(LocalDate date, LocalTime time) => Utc.Seconds(date.At(time).InZoneLeniently(zone).ToInstant());
        return asleep != awake
            ? new TimeRange(At(asleep < awake ? morning : morning.PlusDays(-1), asleep), At(morning, awake))
            : throw new ExplainedException(
                "Falling asleep and waking cannot be at the same time. Nothing was changed."
            );
    }

    private static TimeRange[] MainSleep(TimeRange[] spans)
    {
        int longest = spans.Length == 0 ? -1 : Array.IndexOf(spans, spans.MaxBy(span => span.Seconds));
        (int first, int last) = (longest, longest);
        while (first > 0 && spans[first].FromS - spans[first - 1].UntilS < LongestWakingS)
        {
            first--;
        }

        while (last >= 0 && last + 1 < spans.Length && spans[last + 1].FromS - spans[last].UntilS < LongestWakingS / 2)
        {
            last++;
        }

        return longest < 0 ? [] : spans[first..(last + 1)];
    }
}
