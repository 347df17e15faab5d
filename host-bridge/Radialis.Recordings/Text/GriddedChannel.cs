namespace Radialis.Recordings.Text;

/// <summary>Timed samples put on an even grid. Only the unbroken runs are stored, so a long gap costs nothing.</summary>
internal sealed class GriddedChannel : Channel, IDisposable
{
    // A step this many times the usual one is a gap; anything less is rounding or jitter.
    private const double GapSteps = 2.5;

    private readonly SpoolFile _spool;
    private readonly List<Run> _runs;

    private GriddedChannel(string heading, double rateHz, double startS, SpoolFile spool, List<Run> runs)
        : base(heading, ChannelNames.SplitUnit(heading).Unit, rateHz, runs[^1].First + runs[^1].Count, startS)
    {
        _spool = spool;
        _runs = runs;
    }

    public static GriddedChannel From(TimedSamples samples, string heading, string path)
    {
        double[] firstSteps = [.. samples.StepsS().Take(10_000).Order()];
        double usualS = firstSteps[firstSteps.Length / 2];
        double gapS = GapSteps * usualS;

        // Rounded times make steps that are a digit long or short, so the rate comes from their sum.
        double rateHz = 1 / samples.StepsS().Where(step => step < 1.75 * usualS || (step < gapS && firstSteps[firstSteps.Length * 9 / 10] > 1.75 * usualS)).Average();
        if (rateHz is < Recording.LowestRateHz * 0.99 or > Recording.HighestRateHz || samples.LastS - samples.FirstS > Recording.LongestS)
        {
            throw new ExplainedException(
                $"{path}: '{heading}' works out at {rateHz:G4} samples a second over {samples.LastS - samples.FirstS:G6} s. The limits are {Recording.LowestRateHz} to {Recording.HighestRateHz} a second and 31 days. If times are in milliseconds, head the column time_ms.");
        }

        // Rounded times that all lie near one grid are exactly on it, and must not be interpolated.
        double gridHz = Math.Round((samples.LastS - samples.FirstS) * rateHz) / (samples.LastS - samples.FirstS);
        bool onGrid = samples.All().All(sample => Math.Abs((sample.TimeS * gridHz) - Math.Round(sample.TimeS * gridHz)) < 0.4);
        rateHz = onGrid ? gridHz : rateHz;

        var spool = new SpoolFile();
        var runs = new List<Run>();
        (double Position, double Value) previous = (double.NegativeInfinity, 0);
        long next = 0;
        foreach ((double timeS, double value) in samples.All())
        {
            double position = onGrid ? Math.Round(timeS * rateHz) : timeS * rateHz;
            if (position - previous.Position >= gapS * rateHz)
            {
                next = (long)Math.Ceiling(position);
                runs.Add(new Run(next, spool.Count, 0));
            }

            for (; next <= position; next++)
            {
                spool.Add(next == position ? value : value + ((previous.Value - value) * (position - next) / (position - previous.Position)));
            }

            runs[^1] = runs[^1] with { Count = next - runs[^1].First };
            previous = (position, value);
        }

        return new GriddedChannel(heading, rateHz, samples.FirstS, spool, runs);
    }

    public void Dispose() => _spool.Dispose();

    protected override void ReadInside(long first, Span<double> values)
    {
        int found = _runs.BinarySearch(new Run(first, 0, 0), Comparer<Run>.Create((a, b) => a.First.CompareTo(b.First)));
        for (int i = Math.Max(found >= 0 ? found : ~found - 1, 0); i < _runs.Count && _runs[i].First < first + values.Length; i++)
        {
            long from = Math.Max(first, _runs[i].First);
            long until = Math.Min(first + values.Length, _runs[i].First + _runs[i].Count);
            if (from < until)
            {
                _spool.Read(_runs[i].Stored + from - _runs[i].First, values.Slice((int)(from - first), (int)(until - from)));
            }
        }
    }

    private readonly record struct Run(long First, long Stored, long Count);
}
