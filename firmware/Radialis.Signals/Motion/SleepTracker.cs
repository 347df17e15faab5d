using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Sleep, as a wrist can tell it: a long stillness of an arm that has a pulse and is not hanging. It is judged a minute at a time.</summary>
internal sealed class SleepTracker
{
    private const int MinuteUs = 60_000_000;

    // A sleeper turns over in a few seconds, so a minute is restless only with more than this many blocks of movement.
    private const int RestlessBlocks = 40;
    private const int StillBlocks = 3;

    // Someone sitting shifts the forearm every few minutes. Van Hees et al. (2015) call 5° a shift, which this is the sine of.
    private const int ShiftQ10 = 90;
    private const int FallAsleepMinutes = 15;

    // Awake again once this many of the last 8 minutes were restless, or at once on getting up.
    private const int WakingMinutes = 3;

    private readonly IBeatSink _sink;
    private long _minuteEndUs;
    private long _stillSinceUs;
    private int _movingBlocks;
    private int _restlessMinutes;
    private int _slopeQ10;
    private bool _hadPulse;

    public SleepTracker(IBeatSink sink)
    {
        _sink = sink;
    }

    public bool Asleep;

    /// <summary>A device on a table is still too.</summary>
    public void NotePulse() => _hadPulse = true;

    public void Follow(long timeUs, int slopeQ10, bool stirring, bool hanging, bool gotUp)
    {
        _movingBlocks += stirring ? 1 : 0;
        if (gotUp || (hanging && !Asleep))
        {
            _stillSinceUs = timeUs;
            Set(false, timeUs);
        }

        if (timeUs < _minuteEndUs)
        {
            return;
        }

        bool restive = !_hadPulse || FixedMath.Abs(slopeQ10 - _slopeQ10) > ShiftQ10;
        _slopeQ10 = slopeQ10;
        _restlessMinutes = ((_restlessMinutes << 1) + (_movingBlocks > RestlessBlocks || restive ? 1 : 0)) & 0xFF;
        _stillSinceUs = _movingBlocks > StillBlocks || restive ? timeUs : _stillSinceUs;
        int restless = 0;
        for (int minutes = _restlessMinutes; minutes != 0; minutes >>= 1)
        {
            restless += minutes & 1;
        }

        if (Asleep && restless >= WakingMinutes)
        {
            Set(false, timeUs - (long)WakingMinutes * MinuteUs);
        }
        else if (timeUs - _stillSinceUs >= (long)FallAsleepMinutes * MinuteUs)
        {
            _restlessMinutes = 0;
            Set(true, _stillSinceUs);
        }

        _minuteEndUs = timeUs + MinuteUs;
        _movingBlocks = 0;
        _hadPulse = false;
    }

    private void Set(bool asleep, long sinceUs)
    {
        if (asleep != Asleep)
        {
            Asleep = asleep;
            _sink.OnEvent(EventCode.Sleep, asleep ? 1 : 0, sinceUs);
        }
    }
}
