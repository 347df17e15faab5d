using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

/// <summary>The sleep that ends on a date: what began from the noon before until that noon.</summary>
/// <param name="Morning">That date.</param>
/// <param name="Span">From first falling asleep to last waking.</param>
/// <param name="Sleep">The parts of that which count as sleep, in order. There may be none.</param>
/// <param name="Source">What says so.</param>
internal sealed record Night(LocalDate Morning, TimeRange Span, IReadOnlyList<TimeRange> Sleep, SleepSource Source)
{
    public const int UsualRisingHour = 8;

    private const int NoonHour = 12;
    private const int UsualBedHour = 22;

    // A doze in a chair is no night.
    private const double ShortestS = 2 * 3600;

    // Stillness further than these before or after the rest of the night is a nap, or a long film, and counts as awake.
    private const double LongestEarlierWakingS = 2 * 3600;
    private const double LongestLaterWakingS = 3600;

    /// <summary>Every night that may touch a range.</summary>
    public static List<Night> In(History history, TimeRange range, DateTimeZone zone)
    {
        LocalDate firstMorning = zone.Local(range.FromS).Date;
        LocalDate lastMorning = zone.Local(range.UntilS).Date.PlusDays(1);
        Dictionary<LocalDate, StoredNight> stored = history.Diary.Nights.All();

        var noonToNoon = new TimeRange(EarliestStartS(firstMorning, zone), zone.At(lastMorning, NoonHour));
        ILookup<LocalDate, TimeRange> loggedSleep = history
            .Events.States(EventCode.Sleep, noonToNoon)
            .ToLookup(state => MorningOf(state.Span, zone), state => state.Span);

        var nights = new List<Night>();
        foreach (LocalDate morning in new DateInterval(firstMorning, lastMorning))
        {
            nights.Add(
                stored.GetValueOrDefault(morning) switch
                {
                    null => FromDeviceOrClock(history, morning, loggedSleep[morning], zone),
                    { Sleep: { } sleep } kept => new Night(morning, kept.Span, sleep, kept.Source),
                    var corrected => LessTimeUp(history, morning, corrected.Span, SleepSource.Corrected),
                }
            );
        }

        return nights;
    }

    /// <summary>The noon before a morning.</summary>
    public static double EarliestStartS(LocalDate morning, DateTimeZone zone) =>
        zone.At(morning.PlusDays(-1), NoonHour);

    /// <summary>
    /// The sleep from one time on the clock to the next coming of another, which is on the morning's date.
    /// </summary>
    public static TimeRange Between(LocalTime asleep, LocalTime awake, LocalDate morning, DateTimeZone zone)
    {
        if (asleep == awake)
        {
            throw new ExplainedException("Falling asleep and waking cannot be at the same time. Nothing was changed.");
        }

        double At(LocalDate date, LocalTime time) => Utc.Seconds(date.At(time).InZoneLeniently(zone).ToInstant());
        LocalDate asleepDate = asleep < awake ? morning : morning.PlusDays(-1);
        return new TimeRange(At(asleepDate, asleep), At(morning, awake));
    }

    // Sleep that begins after noon belongs to the next date.
    private static LocalDate MorningOf(TimeRange sleep, DateTimeZone zone) =>
        zone.Local(sleep.FromS).LocalDateTime.PlusHours(24 - NoonHour).Date;

    private static Night FromDeviceOrClock(
        History history,
        LocalDate morning,
        IEnumerable<TimeRange> loggedSleep,
        DateTimeZone zone
    )
    {
        TimeRange[] sleep = MainSleep([.. loggedSleep.OrderBy(span => span.FromS)]);
        if (sleep.Sum(span => span.Seconds) >= ShortestS)
        {
            return new Night(morning, new TimeRange(sleep[0].FromS, sleep[^1].UntilS), sleep, SleepSource.Device);
        }

        var usualSleep = new TimeRange(zone.At(morning.PlusDays(-1), UsualBedHour), zone.At(morning, UsualRisingHour));
        return LessTimeUp(history, morning, usualSleep, SleepSource.Clock);
    }

    /// <summary>
    /// A night that the device did not see, less each walk. One that goes only by the clock also loses any time seen
    /// upright, but a wearer who gave the times may have slept in a chair.
    /// </summary>
    private static Night LessTimeUp(History history, LocalDate morning, TimeRange span, SleepSource source)
    {
        bool ShowsAwake(Posture posture) =>
            posture == Posture.Walking || (posture == Posture.Upright && source == SleepSource.Clock);

        // An interval goes by its middle, so this margin takes out every interval that such a time touches.
        const double MarginS = Ambulatory.IntervalS / 2;
        static TimeRange Widened(TimeRange range) => new(range.FromS - MarginS, range.UntilS + MarginS);

        IEnumerable<TimeRange> up = history
            .Events.States(EventCode.Posture, Widened(span))
            .Where(state => ShowsAwake((Posture)state.Value))
            .Select(state => Widened(state.Span));
        return new Night(morning, span, span.Without(up), source);
    }

    /// <summary>The longest span, and those on either side that only short wakings part from it.</summary>
    private static TimeRange[] MainSleep(TimeRange[] spans)
    {
        if (spans.Length == 0)
        {
            return [];
        }

        int longest = Array.IndexOf(spans, spans.MaxBy(span => span.Seconds));
        int first = longest;
        while (first > 0 && spans[first].FromS - spans[first - 1].UntilS < LongestEarlierWakingS)
        {
            first--;
        }

        int last = longest;
        while (last + 1 < spans.Length && spans[last + 1].FromS - spans[last].UntilS < LongestLaterWakingS)
        {
            last++;
        }

        return spans[first..(last + 1)];
    }
}
