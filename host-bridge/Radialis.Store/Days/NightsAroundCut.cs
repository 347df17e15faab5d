using NodaTime;
using Radialis.Core;

namespace Radialis.Store.Days;

/// <summary>
/// Keeps a deletion from changing what counts as sleep outside it. A night is judged as a whole, so what is left of one
/// could pass for a nap, and a nap for the night. Where that would happen, the earlier judgement is stored.
/// </summary>
internal sealed class NightsAroundCut
{
    // Cuts are made at the nearest whole minute of the device's time.
    private const double RoundingS = 31;

    private readonly Database _database;
    private readonly Wearer _wearer;
    private readonly TimeRange _cut;
    private readonly List<Night> _before;

    /// <summary>Notes the nights as they are before the deletion.</summary>
    public NightsAroundCut(Database database, History history, TimeRange cut)
    {
        _database = database;
        _wearer = history.Wearer;
        _cut = cut;

        // A night that is still to come must be left for the device to tell.
        double storedUntilS = history.Extent?.UntilS ?? 0;
        bool IsOver(Night night) => history.Zone(storedUntilS).At(night.Morning, Night.UsualRisingHour) <= storedUntilS;
        _before = NightsAtEdges(history).FindAll(IsOver);
    }

    /// <summary>To be called after it, inside its transaction.</summary>
    public void Keep()
    {
        var table = new NightTable(_database, _wearer.Id);
        foreach ((LocalDate morning, StoredNight stored) in table.All().Where(one => one.Value.Span.Overlaps(_cut)))
        {
            List<TimeRange> left = stored.Span.Without([_cut]);
            if (left.Count == 0)
            {
                table.Remove(morning);
            }
            else
            {
                table.Save(
                    morning,
                    stored with
                    {
                        Span = Spanning(left),
                        Sleep = stored.Sleep is null ? null : Outside(stored.Sleep),
                    }
                );
            }
        }

        var history = new History(_database, _wearer);
        List<Night> after = NightsAtEdges(history);
        foreach (Night night in _before)
        {
            List<TimeRange> sleep = Outside(night.Sleep);
            Night? now = after.Find(other => other.Morning == night.Morning);
            if (now is not null && Differ(history, sleep, Outside(now.Sleep)))
            {
                table.Save(night.Morning, new StoredNight(Spanning(night.Span.Without([_cut])), night.Source, sleep));
            }
        }
    }

    /// <summary>Whether any minute with beats is sleep by one account and not by the other.</summary>
    private static bool Differ(History history, List<TimeRange> first, List<TimeRange> second)
    {
        IEnumerable<TimeRange> inOneOnly = first
            .SelectMany(span => span.Without(second))
            .Concat(second.SelectMany(span => span.Without(first)));
        return inOneOnly.Any(span => span.Seconds > RoundingS && history.CountBeats(span) > 0);
    }

    private List<TimeRange> Outside(IEnumerable<TimeRange> spans) =>
        [.. spans.SelectMany(span => span.Without([_cut]))];

    private TimeRange Spanning(List<TimeRange> spans) =>
        spans.Count == 0 ? new TimeRange(_cut.FromS, _cut.FromS) : new TimeRange(spans[0].FromS, spans[^1].UntilS);

    private List<Night> NightsAtEdges(History history)
    {
        const double DayS = 24 * 3600;
        List<Night> Around(double edgeS) => Night.In(history, new TimeRange(edgeS - DayS, edgeS), history.Zone(edgeS));

        double[] edgesS = [_cut.FromS, _cut.UntilS];
        bool IsNearBeats(double edgeS) => history.PeriodsIn(new TimeRange(edgeS - DayS, edgeS + DayS)).Any();
        return [.. edgesS.Where(IsNearBeats).SelectMany(Around).DistinctBy(night => night.Morning)];
    }
}
