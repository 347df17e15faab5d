using System.Runtime.InteropServices;

namespace Radialis.Store.Time;

/// <summary>Turns one boot's device time into UTC. It never runs backwards.</summary>
internal sealed class BootClock
{
    /// <summary>Anchors may differ by a slow answer, so ones closer than this say nothing about drift.</summary>
    public const long AnchorGapUs = 600_000_000;

    // In time order. Between two of them, drift is spread evenly.
    private readonly List<Knot> _knots = [];
    private readonly long _endUs;

    /// <param name="account">What won the vote.</param>
    /// <param name="isInDoubt">Whether it won narrowly.</param>
    /// <param name="bootAnchors">All of the boot's.</param>
    public BootClock(ClockAccount account, bool isInDoubt, IEnumerable<Anchor> bootAnchors)
    {
        bool isFirm = !isInDoubt && !account.IsBoardOnly;
        foreach (Anchor anchor in account.Anchors)
        {
            if (_knots.Count == 0 || anchor.TimeUs - _knots[^1].TimeUs >= AnchorGapUs)
            {
                _knots.Add(new Knot(anchor.TimeUs, anchor.OffsetUs, isFirm));
            }
        }

        _endUs = account.EndUs;
        FollowLooseDrift([.. bootAnchors.Where(anchor => !anchor.Remembered).OrderBy(anchor => anchor.TimeUs)]);
    }

    /// <summary>UTC at the last moment that the boot is known to have reached.</summary>
    public long EndUtcUs => Locate(_endUs).UtcUs;

    public (long UtcUs, TimeQuality Quality) Locate(long timeUs)
    {
        int next = ~CollectionsMarshal.AsSpan(_knots).BinarySearch(new JustAfter(timeUs));
        Knot before = _knots[Math.Max(next - 1, 0)];
        Knot after = _knots[Math.Min(next, _knots.Count - 1)];
        long utcUs = timeUs + after.OffsetUs;
        if (after.TimeUs > before.TimeUs)
        {
            double shareOfBefore = (double)(after.TimeUs - timeUs) / (after.TimeUs - before.TimeUs);
            utcUs += (long)(shareOfBefore * (before.OffsetUs - after.OffsetUs));
        }

        return (utcUs, before.IsFirm && after.IsFirm ? TimeQuality.Synced : TimeQuality.Approximate);
    }

    public long DeviceTimeUs(long utcUs)
    {
        // The first guess ignores drift, and each round takes out what is left of the error.
        long timeUs = utcUs - _knots[0].OffsetUs;
        for (int round = 0; round < 4; round++)
        {
            timeUs += utcUs - Locate(timeUs).UtcUs;
        }

        return timeUs;
    }

    /// <summary>
    /// Takes out the little by which drift, or the board's clock, makes this boot overlap the one before.
    /// </summary>
    public void StartAfter(BootClock earlier)
    {
        long overlapUs = earlier.EndUtcUs - Locate(0).UtcUs;
        if (overlapUs <= 0)
        {
            return;
        }

        Knot earlierLast = earlier._knots[^1];
        var earlierEnd = new Knot(earlier._endUs, earlierLast.OffsetUs - overlapUs, IsFirm: false);
        bool earlierRanLonger = earlierEnd.TimeUs - earlierLast.TimeUs > _knots[0].TimeUs;
        if (_knots[0].IsFirm && earlierRanLonger && CouldDrift(earlierLast, earlierEnd))
        {
            earlier._knots.Add(earlierEnd with { IsFirm = earlierLast.IsFirm && Agree(earlierLast, earlierEnd) });
            return;
        }

        var start = new Knot(TimeUs: 0, earlier.EndUtcUs, IsFirm: false);
        start = start with { IsFirm = _knots[0].IsFirm && Agree(start, _knots[0]) };
        while (_knots.Count > 0 && !CouldDrift(start, _knots[0]))
        {
            _knots.RemoveAt(0);
        }

        _knots.Insert(0, start);
    }

    private static bool Agree(Knot a, Knot b) => TimeLine.Agree(a.OffsetUs - b.OffsetUs, a.TimeUs - b.TimeUs);

    private static bool CouldDrift(Knot earlier, Knot later) =>
        Math.Abs(later.OffsetUs - earlier.OffsetUs) < ClockAccount.MostLooseDrift * (later.TimeUs - earlier.TimeUs);

    // If the device's own timer drifts too fast for its anchors to agree, the first alone would be ever more wrong.
    private void FollowLooseDrift(Anchor[] laptopAnchors)
    {
        static bool Continues(Knot earlier, Knot later) =>
            later.TimeUs - earlier.TimeUs >= AnchorGapUs && CouldDrift(earlier, later);

        Knot[] loose = Array.ConvertAll(laptopAnchors, anchor => new Knot(
            anchor.TimeUs,
            anchor.OffsetUs,
            IsFirm: false
        ));
        foreach (Knot knot in loose.Where(knot => Continues(_knots[^1], knot)))
        {
            _knots.Add(knot);
        }

        foreach (Knot knot in loose.Reverse().Where(knot => Continues(knot, _knots[0])))
        {
            _knots.Insert(0, knot);
        }
    }

    /// <param name="TimeUs">A device time.</param>
    /// <param name="OffsetUs">UTC less that.</param>
    /// <param name="IsFirm">Whether a laptop's clock gave it, and nothing weighty speaks against it.</param>
    private readonly record struct Knot(long TimeUs, long OffsetUs, bool IsFirm);

    /// <summary>
    /// Equals no knot, so a binary search for it gives the place of the first one later than the time.
    /// </summary>
    private readonly record struct JustAfter(long TimeUs) : IComparable<Knot>
    {
        public int CompareTo(Knot other) => TimeUs >= other.TimeUs ? 1 : -1;
    }
}
