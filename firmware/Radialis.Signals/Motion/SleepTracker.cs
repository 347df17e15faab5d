using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Sleep, as a wrist can tell it: a long stillness of an arm that has a pulse and is not hanging.
/// It is judged a minute at a time.
/// </summary>
internal sealed class SleepTracker
{
    private const int MinuteUs = 60_000_000;

    // A sleeper turns over in a few seconds, so a minute is restless only with more blocks of movement than this.
    private const int RestlessBlocks = 40;

    // Falling asleep takes minutes with no more than this.
    private const int StillBlocks = 3;

    // Someone sitting shifts the forearm every few minutes.
    // Van Hees et al. (2015) call 5° a shift, and this is its sine.
    private const int ShiftQ10 = 90;
    private const int FallAsleepMinutes = 15;

    // Awake again once this many of the last 8 minutes were restless, or at once on getting up.
    private const int WakingMinutes = 3;

    private readonly IBeatSink _sink;
    private long _minuteEndUs;
    private long _stillSinceUs;
    private int _movingBlocks;
    private int _lastMinuteSlopeQ10;
    private bool _hadPulse;

    // A bit for each of the last 8 minutes, set if it was restless.
    private int _restlessBits;

    public SleepTracker(IBeatSink sink)
    {
        _sink = sink;
    }

    public bool Asleep;

    /// <summary>A device on a table is still too.</summary>
    public void NotePulse() => _hadPulse = true;

    public void Follow(long timeUs, int slopeQ10, bool stirring, bool hanging, bool gotUp)
    {
        if (stirring)
        {
            _movingBlocks++;
        }

        if (gotUp || (hanging && !Asleep))
        {
            _stillSinceUs = timeUs;
            SetAsleep(false, timeUs);
        }

        if (timeUs >= _minuteEndUs)
        {
            JudgeMinute(timeUs, slopeQ10);
        }
    }

    private static int CountBits(int bits)
    {
        int count = 0;
        for (; bits != 0; bits >>= 1)
        {
            count += bits & 1;
        }

        return count;
    }

    private void JudgeMinute(long timeUs, int slopeQ10)
    {
        bool shifted = FixedMath.Abs(slopeQ10 - _lastMinuteSlopeQ10) > ShiftQ10;
        bool unlikeSleep = shifted || !_hadPulse;
        bool restless = unlikeSleep || _movingBlocks > RestlessBlocks;
        _restlessBits = ((_restlessBits << 1) + (restless ? 1 : 0)) & 0xFF;
        if (unlikeSleep || _movingBlocks > StillBlocks)
        {
            _stillSinceUs = timeUs;
        }

        if (Asleep && CountBits(_restlessBits) >= WakingMinutes)
        {
            SetAsleep(false, timeUs - (long)WakingMinutes * MinuteUs);
        }
        else if (timeUs - _stillSinceUs >= (long)FallAsleepMinutes * MinuteUs)
        {
            _restlessBits = 0;
            SetAsleep(true, _stillSinceUs);
        }

        _lastMinuteSlopeQ10 = slopeQ10;
        _minuteEndUs = timeUs + MinuteUs;
        _movingBlocks = 0;
        _hadPulse = false;
    }

    private void SetAsleep(bool asleep, long sinceUs)
    {
        if (asleep != Asleep)
        {
            Asleep = asleep;
            _sink.OnEvent(EventCode.Sleep, asleep ? 1 : 0, sinceUs);
        }
    }
}
