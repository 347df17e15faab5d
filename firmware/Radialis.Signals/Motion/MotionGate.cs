namespace Radialis.Signals;

/// <summary>Whether the arm is moving too much for its pulse to be believed, and whether that is walking.</summary>
internal sealed class MotionGate
{
    // 36 °/s, as in Leierseder's thesis, in counts / 16.
    private const int MovingTurn = 37;

    // A mean of 60 mg away from the recent level, in the units of Add. An arm that carries something walks without turning.
    private const int MovingShake = 123;
    private const int HoldBlocks = 5;

    // A step lifts the acceleration by 50 mg, from 0.28 to 1.12 s after the last. Walking is six in a row.
    private const int StepShake = 100;
    private const int ShortestStepSamples = 7;
    private const int LongestStepSamples = 28;
    private const int WalkingSteps = 6;

    private int _levelQ4 = 1024 << 4;
    private int _shakeSum;
    private int _smoothShake;
    private bool _lifted;
    private int _sinceStep = LongestStepSamples;
    private int _steps;
    private int _turn;
    private int _shake;
    private int _hold;

    public bool Moving;

    /// <summary>The same without the second that it is held for.</summary>
    public bool Stirring;
    public bool Stepping;

    /// <summary>Takes samples as <see cref="Tilt.Add"/> does.</summary>
    public void Add(long[] words, int at, int end)
    {
        int levelQ4 = _levelQ4;
        int sum = _shakeSum;
        int smooth = _smoothShake;
        int now = _sinceStep;
        for (at++; at < end; at += 2)
        {
            // The squared acceleration: 1024 at 1 g, which 2048 times a small change in g adds to. It is under 2^18.
            long word = words[at];
            long x = (short)word;
            long y = (short)(word >> 16);
            long z = (short)(word >> 32);
            int shake = (int)((x * x + y * y + z * z) >> 14) - (levelQ4 >> 4);
            levelQ4 += shake;
            sum += shake < 0 ? -shake : shake;
            smooth += (shake - smooth) >> 1;
            now++;
            if (smooth < 0)
            {
                _lifted = false;
            }
            else if (smooth > StepShake && !_lifted && now >= ShortestStepSamples)
            {
                _lifted = true;
                _steps = now <= LongestStepSamples ? _steps + (_steps < 100 ? 1 : 0) : 1;
                now = 0;
            }
        }

        _levelQ4 = levelQ4;
        _shakeSum = sum;
        _smoothShake = smooth;
        _sinceStep = now < 1000 ? now : 1000;
    }

    /// <param name="turnSquares">As <see cref="Tilt.TurnSquares"/>.</param>
    public void EndBlock(int turnSquares)
    {
        if ((turnSquares | _shakeSum | _hold) == 0)
        {
            // The samples were skimmed.
            _turn = _shake = _steps = 0;
            return;
        }

        // Both are cut short, so that a violent second does not hold the gate shut for long.
        int turn =
            turnSquares < Tilt.BlockSamples * 16 ? 0
            : turnSquares > Tilt.BlockSamples * 16 * MovingTurn * MovingTurn ? 4 * MovingTurn
            : FixedMath.Sqrt(turnSquares / Tilt.BlockSamples);
        int shake = _shakeSum / Tilt.BlockSamples;
        _turn += (turn - _turn) >> 1;
        _shake += ((shake < 4 * MovingShake ? shake : 4 * MovingShake) - _shake) >> 2;
        _shakeSum = 0;
        Stepping = _steps >= WalkingSteps && _sinceStep <= LongestStepSamples;
        Stirring = _turn > MovingTurn || _shake > MovingShake || Stepping;
        _hold =
            Stirring ? HoldBlocks
            : _hold > 0 ? _hold - 1
            : 0;
        Moving = _hold > 0;
    }
}
