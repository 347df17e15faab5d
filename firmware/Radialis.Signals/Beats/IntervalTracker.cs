using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Follows one detector's output: the signal's state, the interval between beats, and the rhythm.</summary>
internal sealed class IntervalTracker
{
    // Longer than this is a loss of signal, not a heart's interval.
    private const int LongestS = 4;

    // An interval is irregular when it is more than a fifth away from the median of the last 3 to 7.
    private const int IrregularDivisor = 5;
    private const int FewestIntervals = 3;
    private const int MostIntervals = 7;

    private readonly RunningMedian _usualQ8 = new(MostIntervals);
    private readonly BeatFlags _offFlag;
    private readonly BeatFlags _noiseFlag;
    private readonly int _longestQ8;
    private long _previousQ8;
    private bool _hasPrevious;
    private bool _broken;

    public IntervalTracker(BeatFlags offFlag, BeatFlags noiseFlag, int rateHz)
    {
        _longestQ8 = (LongestS * rateHz) << 8;
        _offFlag = offFlag;
        _noiseFlag = noiseFlag;
    }

    public SignalState State;

    /// <summary>The flag that explains why this signal has no beats just now, if one does.</summary>
    public BeatFlags Absence() =>
        State switch
        {
            SignalState.Good => BeatFlags.None,
            SignalState.Noise => _noiseFlag,
            _ => _offFlag,
        };

    public void Break()
    {
        _hasPrevious = false;
        _broken = true;
    }

    /// <summary>Takes the next beat. The interval is 0 unless it and the last are both sound and unbroken.</summary>
    /// <returns>The beat's flags.</returns>
    public BeatFlags Follow(Detection beat, out int intervalQ8)
    {
        BeatFlags flags = _broken ? BeatFlags.Gap : BeatFlags.None;
        if (beat.Doubtful)
        {
            flags |= _noiseFlag;
        }

        intervalQ8 = 0;
        if (_hasPrevious)
        {
            long sinceQ8 = beat.PositionQ8 - _previousQ8;
            if (sinceQ8 > _longestQ8)
            {
                flags |= BeatFlags.Gap;
            }
            else if (!beat.Doubtful)
            {
                intervalQ8 = (int)sinceQ8;
                flags |= JudgeRhythm(intervalQ8);
            }
        }

        _previousQ8 = beat.PositionQ8;
        _hasPrevious = !beat.Doubtful;
        _broken = false;
        return flags;
    }

    /// <summary>Compares an interval with the usual one, and then learns from it.</summary>
    private BeatFlags JudgeRhythm(int intervalQ8)
    {
        RunningMedian usualQ8 = _usualQ8;
        int departureQ8 = FixedMath.Abs(intervalQ8 - usualQ8.Median);
        bool irregular = usualQ8.Count >= FewestIntervals && IrregularDivisor * departureQ8 > usualQ8.Median;
        usualQ8.Add(intervalQ8);
        return irregular ? BeatFlags.Irregular : BeatFlags.None;
    }
}
