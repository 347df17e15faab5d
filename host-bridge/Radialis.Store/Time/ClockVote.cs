namespace Radialis.Store.Time;

/// <summary>
/// Chooses among the accounts of a device's boots: at most one for each, in an order that is possible, with the most
/// votes in all. Of two with equal votes the one heard first stands, so a single wrong clock changes nothing.
/// </summary>
internal sealed class ClockVote
{
    private const int None = -1;

    private readonly ClockAccount[] _accounts;
    private readonly long[] _votes;
    private readonly List<int> _chosen = [];
    private readonly HashSet<int> _doubted = [];

    /// <param name="accounts">By boot, and in each boot in the order in which they were first heard.</param>
    public ClockVote(ClockAccount[] accounts)
    {
        _accounts = accounts;
        _votes = Array.ConvertAll(accounts, account => account.Votes);
        if (accounts.Zip(accounts.Skip(1)).All(next => next.First.CanPrecede(next.Second)))
        {
            _chosen.AddRange(Enumerable.Range(0, accounts.Length));
            return;
        }

        double[] bestUpTo = ChooseBestChain();
        double[] bestAfter = BestChainsAfter();
        foreach (int rival in Enumerable.Range(0, accounts.Length).Except(_chosen))
        {
            long rivalChainVotes = (long)(bestUpTo[rival] + bestAfter[rival]);
            DoubtThoseItRivals(rival, margin: (long)bestUpTo[_chosen[^1]] - rivalChainVotes);
            DoubtWhatSetTheBoard(accounts[rival]);
        }
    }

    /// <summary>By boot. One is in doubt if what contradicts it is not clearly outvoted.</summary>
    public IEnumerable<(ClockAccount Account, bool IsInDoubt)> Chosen =>
        _chosen.Select(place => (_accounts[place], _doubted.Contains(place)));

    // The fractions favour the earlier, and all of them together are less than one vote.
    private double Weight(int place)
    {
        double count = _accounts.Length;
        return _votes[place] + ((count - place) / ((count * count) + 1));
    }

    /// <returns>For each account, the weight of the best chain that ends with it.</returns>
    private double[] ChooseBestChain()
    {
        double[] best = new double[_accounts.Length];
        int[] previous = new int[_accounts.Length];
        for (int place = 0; place < _accounts.Length; place++)
        {
            previous[place] = None;
            for (int earlier = 0; earlier < place; earlier++)
            {
                if (best[earlier] > best[place] && _accounts[earlier].CanPrecede(_accounts[place]))
                {
                    best[place] = best[earlier];
                    previous[place] = earlier;
                }
            }

            best[place] += Weight(place);
        }

        for (int place = Array.IndexOf(best, best.Max()); place != None; place = previous[place])
        {
            _chosen.Add(place);
        }

        _chosen.Reverse();
        return best;
    }

    /// <returns>For each account, the weight of the best chain that can follow it.</returns>
    private double[] BestChainsAfter()
    {
        double[] best = new double[_accounts.Length];
        for (int place = _accounts.Length - 1; place >= 0; place--)
        {
            for (int later = place + 1; later < _accounts.Length; later++)
            {
                double weight = Weight(later) + best[later];
                if (weight > best[place] && _accounts[place].CanPrecede(_accounts[later]))
                {
                    best[place] = weight;
                }
            }
        }

        return best;
    }

    // Two to one settles it against a newcomer. Overturning takes three to one, since a wrong clock may be used twice.
    private void DoubtThoseItRivals(int rival, long margin)
    {
        foreach (int place in _chosen)
        {
            bool cameFirst = place < rival;
            bool canBothBeTrue = cameFirst
                ? _accounts[place].CanPrecede(_accounts[rival])
                : _accounts[rival].CanPrecede(_accounts[place]);
            long neededMargin = (cameFirst ? 1 : 2) * _accounts[rival].Anchors.Count;

            // Other boots' votes may be echoes of one wrong clock, so within a boot they are not enough.
            bool isSameBoot = _accounts[place].Boot == _accounts[rival].Boot;
            long lead = isSameBoot ? Math.Min(margin, _votes[place] - _votes[rival]) : margin;
            if (!canBothBeTrue && lead < neededMargin)
            {
                _doubted.Add(place);
            }
        }
    }

    // The board's clock was set in the boot before. If it was wrong, so was that boot's laptop.
    private void DoubtWhatSetTheBoard(ClockAccount loser)
    {
        List<int> before =
        [
            .. _accounts.Index().Where(one => one.Item.Boot == loser.Boot - 1).Select(one => one.Index),
        ];
        if (loser.HasBoard && before is [int only] && _doubted.Add(only))
        {
            DoubtWhatSetTheBoard(_accounts[only]);
        }
    }
}
