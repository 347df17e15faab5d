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
    private bool _previousIsSound;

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

    public void Break() => _broken = true;

    /// <summary>Takes the next beat. The interval is 0 unless it and the last are both sound and unbroken.</summary>
    /// <returns>The beat's flags.</returns>
    public BeatFlags Follow(Detection beat, out int intervalQ8)
    {
        BeatFlags flags = Space(beat.PositionQ8, out intervalQ8);
        return flags | Judge(!beat.Doubtful, ref intervalQ8);
    }

    /// <summary>Takes a pulse that has an R peak. The rhythm is then the ECG's to judge.</summary>
    /// <returns>The pulse's flags.</returns>
    public BeatFlags FollowMatched(Detection pulse)
    {
        _usualQ8.Clear();
        _previousIsSound = !pulse.Doubtful;
        return Space(pulse.PositionQ8, out _) | (pulse.Doubtful ? _noiseFlag : BeatFlags.None);
    }

    /// <summary>The first half of <see cref="Follow"/>: the time since the last beat, or 0 after a gap.</summary>
    /// <returns>The flag for a gap, if there was one.</returns>
    public BeatFlags Space(long positionQ8, out int sinceQ8)
    {
        long distanceQ8 = _hasPrevious ? positionQ8 - _previousQ8 : 0;
        bool isGap = _broken || distanceQ8 > _longestQ8;
        sinceQ8 = isGap ? 0 : (int)distanceQ8;
        _previousQ8 = positionQ8;
        _hasPrevious = true;
        _broken = false;
        return isGap ? BeatFlags.Gap : BeatFlags.None;
    }

    /// <summary>The second half, which may wait for the other signal's word. Beats must come in order.</summary>
    /// <param name="isSound">Whether the beat is trusted.</param>
    /// <param name="intervalQ8">What <see cref="Space"/> gave. It becomes 0 unless both of its ends are sound.</param>
    /// <returns>The flags for noise and rhythm.</returns>
    public BeatFlags Judge(bool isSound, ref int intervalQ8)
    {
        if (!isSound || !_previousIsSound)
        {
            intervalQ8 = 0;
        }

        _previousIsSound = isSound;
        if (!isSound)
        {
            return _noiseFlag;
        }

        return intervalQ8 == 0 ? BeatFlags.None : JudgeRhythm(intervalQ8);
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
