using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Follows one detector's findings: the signal's state, the interval between beats, and the rhythm.</summary>
internal sealed class IntervalTracker
{
    // Longer than this is a loss of signal, not a heart's interval.
    private const int LongestS = 4;

    private readonly RunningMedian _usualQ8 = new(7);
    private readonly BeatFlags _offFlag;
    private readonly BeatFlags _noiseFlag;
    private readonly int _longestQ8;
    private long _previousQ8;
    private bool _hasPrevious;
    private bool _broken;

    public IntervalTracker(BeatFlags offFlag, BeatFlags noiseFlag, int rateHz)
    {
        _longestQ8 = LongestS * rateHz << 8;
        _offFlag = offFlag;
        _noiseFlag = noiseFlag;
    }

    public SignalState State;

    /// <summary>The flag that explains why this signal has no beats just now, if one does.</summary>
    public BeatFlags Absence() =>
        State == SignalState.Good ? BeatFlags.None
        : State == SignalState.Noise ? _noiseFlag
        : _offFlag;

    public void Break()
    {
        _hasPrevious = false;
        _broken = true;
    }

    /// <summary>Takes the next beat. The interval is 0 unless it and the one before are both sound and unbroken.</summary>
    /// <returns>The beat's flags.</returns>
    public BeatFlags Follow(Detection beat, out int intervalQ8)
    {
        BeatFlags flags = (_broken ? BeatFlags.Gap : BeatFlags.None) | (beat.Doubtful ? _noiseFlag : BeatFlags.None);
        intervalQ8 = 0;
        if (_hasPrevious && beat.PositionQ8 - _previousQ8 > _longestQ8)
        {
            flags |= BeatFlags.Gap;
        }
        else if (_hasPrevious && !beat.Doubtful)
        {
            intervalQ8 = (int)(beat.PositionQ8 - _previousQ8);
            if (_usualQ8.Count >= 3 && 5 * FixedMath.Abs(intervalQ8 - _usualQ8.Median) > _usualQ8.Median)
            {
                flags |= BeatFlags.Irregular;
            }

            _usualQ8.Add(intervalQ8);
        }

        _previousQ8 = beat.PositionQ8;
        _hasPrevious = !beat.Doubtful;
        _broken = false;
        return flags;
    }
}
