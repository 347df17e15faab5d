namespace Radialis.Signals;

/// <summary>
/// The usual interval between beats, and what it costs a chain of beats to depart from it.
/// Intervals and costs are log2 in Q8, and under 2^12.
/// </summary>
internal sealed class ExpectedRhythm
{
    /// <summary>A longer interval costs no more than this one.</summary>
    public const int LongestTicks = 400;

    // The rhythm is the median of this many intervals, each under LongestLearnedTicks.
    private const int MemoryBeats = 8;
    private const int LongestLearnedTicks = 300;

    // An interval's cost stops growing at these limits.
    private const int MostEarlyQ8 = 416;
    private const int MostLateQ8 = 256;

    private static readonly short[] IntervalLogQ8 = BuildIntervalLogs();

    private readonly SelectorWeights _weights;
    private readonly RunningMedian _usualQ8 = new(MemoryBeats);

    // Intervals between these cost nothing. Until the rhythm is known, that is all of them.
    private int _earlyBelowQ8;
    private int _lateAboveQ8 = short.MaxValue;

    public ExpectedRhythm(SelectorWeights weights)
    {
        _weights = weights;
    }

    /// <summary>The running mean of the intervals' departures from the usual one.</summary>
    public int UnrestQ8;

    /// <summary>The cost of an interval, whether it is early or late.</summary>
    public int Cost(int ticks)
    {
        int earlyQ8 = ticks < LongestTicks ? _earlyBelowQ8 - IntervalLogQ8[ticks] : 0;
        if (earlyQ8 <= 0)
        {
            return LateCost(ticks);
        }

        return (earlyQ8 < MostEarlyQ8 ? earlyQ8 : MostEarlyQ8) * _weights.EarlyWeightQ4 >> 4;
    }

    /// <summary>The cost of a pause that has lasted this long so far.</summary>
    public int LateCost(int ticks)
    {
        if (ticks <= 0)
        {
            return 0;
        }

        int lateQ8 = IntervalLogQ8[ticks < LongestTicks ? ticks : LongestTicks] - _lateAboveQ8;
        if (lateQ8 <= 0)
        {
            return 0;
        }

        return (lateQ8 < MostLateQ8 ? lateQ8 : MostLateQ8) * _weights.LateWeightQ4 >> 4;
    }

    public void Learn(int ticks)
    {
        if (ticks >= LongestLearnedTicks)
        {
            return;
        }

        SelectorWeights weights = _weights;
        RunningMedian usualQ8 = _usualQ8;
        int intervalQ8 = IntervalLogQ8[ticks];
        if (usualQ8.Count > 0)
        {
            int departureQ8 = FixedMath.Min(FixedMath.Abs(intervalQ8 - usualQ8.Median), weights.MostUnrestQ8);
            UnrestQ8 += (departureQ8 - UnrestQ8) / MemoryBeats;
        }

        usualQ8.Add(intervalQ8);
        int slackQ8 = weights.RhythmSlackQ8 + (UnrestQ8 * weights.UnrestWeightQ4 >> 4);
        _earlyBelowQ8 = usualQ8.Median - slackQ8;
        _lateAboveQ8 = usualQ8.Median + slackQ8;
    }

    /// <summary>Until the next interval is learned, a pause costs nothing.</summary>
    public void ExcusePauses() => _lateAboveQ8 = short.MaxValue;

    private static short[] BuildIntervalLogs()
    {
        short[] logs = new short[LongestTicks + 1];
        for (int ticks = 0; ticks <= LongestTicks; ticks++)
        {
            logs[ticks] = (short)FixedMath.Log2Q8(ticks);
        }

        return logs;
    }
}
