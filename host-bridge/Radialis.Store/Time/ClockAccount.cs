namespace Radialis.Store.Time;

/// <summary>One account of when a boot was: the anchors in it that agree with one another.</summary>
internal sealed class ClockAccount
{
    /// <summary>Clocks that differ by less than this are not worth a word.</summary>
    public const long SlightErrorUs = 60_000_000;

    /// <summary>A processor that dozes keeps time by a poorer oscillator than its crystal.</summary>
    public const double MostLooseDrift = 0.01;

    /// <summary>The board's own clock has run free since it was set, perhaps for days.</summary>
    public const long MostBoardErrorUs = 600_000_000;

    // More than all the syncs of a lifetime.
    private const long TrustedVotes = 1_000_000;

    // A timer that drifts badly makes every anchor an account of its own, and the vote compares each with each.
    private const int MostAccounts = 12;

    private readonly List<Anchor> _anchors;
    private readonly long _lastBeatUs;

    private ClockAccount(Anchor first, long lastBeatUs)
    {
        _anchors = [first];
        _lastBeatUs = lastBeatUs;
        FirstHeardUs = first.TimeUs;
        HasBoard = first.Remembered;
    }

    public int Boot => _anchors[0].Boot;

    /// <summary>In time order. They are the laptops', or else the board's alone.</summary>
    public IReadOnlyList<Anchor> Anchors => _anchors;

    public bool IsBoardOnly => _anchors[0].Remembered;

    /// <summary>Whether the board's own clock, kept through a restart, gave this account or bears it out.</summary>
    public bool HasBoard { get; private set; }

    /// <summary>The device time of its earliest evidence.</summary>
    public long FirstHeardUs { get; private set; }

    /// <summary>One for each anchor, and an overwhelming number if the user vouched for any.</summary>
    public long Votes =>
        _anchors.Count + (HasBoard && !IsBoardOnly ? 1 : 0) + (TrustedVotes * _anchors.Max(anchor => anchor.Trust));

    /// <summary>The last device time that the boot is known to have reached.</summary>
    public long EndUs => Math.Max(_lastBeatUs, _anchors[^1].TimeUs);

    /// <summary>A boot's accounts, in the order in which they were first heard.</summary>
    public static List<ClockAccount> Of(IEnumerable<Anchor> bootAnchors, long lastBeatUs)
    {
        List<ClockAccount> accounts = [];
        foreach (Anchor anchor in bootAnchors.OrderBy(anchor => anchor.Remembered).ThenBy(anchor => anchor.TimeUs))
        {
            ClockAccount? agreeing = accounts
                .Where(account => account.Admits(anchor))
                .MinBy(account => Math.Abs(account._anchors[^1].OffsetUs - anchor.OffsetUs));
            if (agreeing is null)
            {
                if (accounts.Count == MostAccounts)
                {
                    accounts.Remove(accounts.Skip(1).OrderBy(account => account.Votes).First());
                }

                accounts.Add(new ClockAccount(anchor, lastBeatUs));
            }
            else
            {
                agreeing.Add(anchor);
            }
        }

        return [.. accounts.OrderBy(account => account.FirstHeardUs)];
    }

    /// <summary>Whether both can be true, this one first: a boot ends before the next begins.</summary>
    public bool CanPrecede(ClockAccount later)
    {
        Anchor last = _anchors[^1];
        Anchor next = later._anchors[0];
        long overlapUs = EndUs + last.OffsetUs - next.OffsetUs;
        long unanchoredUs = EndUs - last.TimeUs + next.TimeUs;
        long errorUs = IsBoardOnly || later.IsBoardOnly ? MostBoardErrorUs : SlightErrorUs;
        return Boot < later.Boot && overlapUs <= errorUs + (MostLooseDrift * unanchoredUs);
    }

    private bool Admits(Anchor anchor) =>
        anchor.Remembered
            ? Math.Abs(_anchors[0].OffsetUs - anchor.OffsetUs) <= MostBoardErrorUs
            : TimeLine.Agree(_anchors[^1], anchor);

    private void Add(Anchor anchor)
    {
        if (anchor.Remembered)
        {
            HasBoard = true;
            FirstHeardUs = Math.Min(FirstHeardUs, anchor.TimeUs);
        }
        else
        {
            _anchors.Add(anchor);
        }
    }
}
