using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

/// <summary>The events that a wearer's devices logged, and the states between them, by UTC.</summary>
internal sealed class EventHistory(Database database, History history)
{
    private readonly EventTable _events = new(database);
    private readonly HourTable _hours = new(database);

    /// <summary>In time order.</summary>
    public List<TimedEvent> In(EventCode code, TimeRange range)
    {
        IEnumerable<TimedEvent> events = history
            .PeriodsIn(range)
            .SelectMany(period => DatedEvents(period, code, period.Within(range)));
        return [.. events.OrderBy(timedEvent => timedEvent.TimeS)];
    }

    /// <summary>
    /// The spans that touch a range and in which an event's value was not 0. Each ends at the next event, or with its
    /// boot's last beat.
    /// </summary>
    public List<(TimeRange Span, int Value)> States(EventCode code, TimeRange range)
    {
        var states = new List<(TimeRange Span, int Value)>();
        foreach (WearPeriod period in history.PeriodsIn(range))
        {
            List<TimedEvent> changes = ChangesAround(period, code, range);
            for (int i = 0; i < changes.Count; i++)
            {
                if (changes[i].Value == 0)
                {
                    continue;
                }

                double untilS = i + 1 < changes.Count ? changes[i + 1].TimeS : LastMinuteEndS(period);
                var span = new TimeRange(changes[i].TimeS, untilS);
                if (span.Seconds > 0 && span.Overlaps(range))
                {
                    states.Add((span, changes[i].Value));
                }
            }
        }

        return states;
    }

    private IEnumerable<TimedEvent> DatedEvents(WearPeriod period, EventCode code, DeviceTimeRange within) =>
        _events.In(period.Key, code, within).Select(stored => new TimedEvent(period.UtcS(stored.TimeUs), stored.Value));

    /// <summary>From the event that was in force when the range began, to the first one after it.</summary>
    private List<TimedEvent> ChangesAround(WearPeriod period, EventCode code, TimeRange range)
    {
        StoredEvent? inForce = _events.Latest(period.Key, code, period.Within(range).FromUs);
        var onwards = new DeviceTimeRange(inForce?.TimeUs ?? 0, Record.TimeLimitUs);
        List<TimedEvent> changes = [];
        foreach (TimedEvent change in DatedEvents(period, code, onwards))
        {
            changes.Add(change);
            if (change.TimeS >= range.UntilS)
            {
                break;
            }
        }

        // A state that one wearer left the device in must not last through another's time with it.
        IEnumerable<TimedEvent> endings = _events
            .OthersTimesUs(period.Key, code, onwards.FromUs)
            .Select(timeUs => new TimedEvent(period.UtcS(timeUs), Value: 0));
        return [.. changes.Concat(endings).OrderBy(change => change.TimeS)];
    }

    private double LastMinuteEndS(WearPeriod period)
    {
        StoredHour lastHour = _hours.Find(period.Key, period.Hours[^1]) ?? StoredHour.Empty(period.Hours[^1]);
        int lastMinute = Array.FindLastIndex(lastHour.Minutes.ToArray(), sums => sums.Beats > 0);
        return period.StartS(lastHour) + (Minute.LengthS * (lastMinute + 1));
    }
}
