namespace Radialis.Signals;

/// <summary>
/// Learns whether this wearer's beats are usually followed by an echo: a T wave, a dicrotic wave, or the ringing of a
/// pulse. An echo is blunter than the peak before it, and follows it by the same time in beat after beat. That tells it
/// from an early beat, and holds even where the echo is the taller of the two.
/// Heights and keenness are log2 in Q8.
/// </summary>
internal sealed class EchoHabit
{
    // An echo comes within this long, and is never this much taller than its beat.
    private const int LongestGapTicks = 40;
    private const int MostTallerQ8 = 384;

    // A peak this much keener than the usual echo is a beat that came when the echo was due.
    private const int KeenerThanUsualQ8 = 160;

    // Only peaks within this of the beats' level tell whether beats have echoes.
    private const int StrongWithinQ8 = 352;

    // A beat with the usual echo adds one to the tally, and one without takes one away.
    private const int BelievedTally = 2;
    private const int MostTally = 4;

    private readonly SelectorWeights _weights;

    // The peak that the next one may be an echo of.
    private int _leaderTick = -LongestGapTicks - 1;
    private int _leaderHeightQ8;
    private int _leaderKeennessQ8;
    private bool _leaderIsEcho;

    // The gap is 0 until a first echo is seen. That one is believed at once, so that a recording starts right.
    private int _usualGapTicks;
    private int _usualBlunterQ8;
    private int _tally = BelievedTally - 1;

    public EchoHabit(SelectorWeights weights)
    {
        _weights = weights;
    }

    /// <summary>Whether every recent beat has had its echo.</summary>
    public bool IsCertain() => _tally == MostTally;

    /// <summary>Takes each envelope peak in turn, and learns from it.</summary>
    /// <param name="tick">The peak's time.</param>
    /// <param name="heightQ8">Its height.</param>
    /// <param name="keennessQ8">Any measure in which a beat outdoes its echo.</param>
    /// <param name="levelQ8">The usual height of a beat, or 0 before the first.</param>
    public bool IsEcho(int tick, int heightQ8, int keennessQ8, int levelQ8)
    {
        SelectorWeights weights = _weights;
        int gapTicks = tick - _leaderTick;
        int tallerQ8 = heightQ8 - _leaderHeightQ8;
        bool isNear = gapTicks <= LongestGapTicks;
        if (isNear && tallerQ8 < -weights.FaintestEchoQ8)
        {
            return false;
        }

        int blunterQ8 = _leaderKeennessQ8 - keennessQ8;
        bool isBlunt = blunterQ8 > weights.LeastBlunterQ8 && keennessQ8 < weights.KeenestEchoQ8;
        bool mayBeEcho = isNear && isBlunt && tallerQ8 < MostTallerQ8;
        bool isDue =
            mayBeEcho && (_usualGapTicks == 0 || FixedMath.Abs(gapTicks - _usualGapTicks) <= weights.EchoSlackTicks);
        if (!_leaderIsEcho && _leaderHeightQ8 > levelQ8 - StrongWithinQ8 && _leaderHeightQ8 != 0)
        {
            Learn(mayBeEcho, isDue, gapTicks, blunterQ8);
        }

        // An echo leads in its turn, since a ringing pulse has echoes of echoes.
        _leaderTick = tick;
        _leaderHeightQ8 = heightQ8;
        _leaderKeennessQ8 = keennessQ8;
        _leaderIsEcho = isDue && _tally > 0;
        return isDue && _tally >= BelievedTally && blunterQ8 > _usualBlunterQ8 - KeenerThanUsualQ8;
    }

    /// <summary>Notes what followed a beat.</summary>
    private void Learn(bool mayBeEcho, bool isDue, int gapTicks, int blunterQ8)
    {
        if (isDue)
        {
            bool isFirst = _usualGapTicks == 0;
            _tally = FixedMath.Min(_tally + 1, MostTally);
            _usualGapTicks = isFirst ? gapTicks : (_usualGapTicks + gapTicks) / 2;
            _usualBlunterQ8 = isFirst ? blunterQ8 : _usualBlunterQ8 + (blunterQ8 - _usualBlunterQ8) / 4;
            return;
        }

        _tally = FixedMath.Max(_tally - 1, 0);
        if (mayBeEcho && _tally == 0)
        {
            _usualGapTicks = gapTicks;
            _usualBlunterQ8 = blunterQ8;
        }
    }
}
