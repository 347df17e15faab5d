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

    /// <summary>Takes one sample of <see cref="Protocol.Streams.Motion"/>.</summary>
    public void Add(int[] values, int at)
    {
        // The squared acceleration: 1024 at 1 g, which 2048 times a small change in g adds to. It is under 2^18.
        int x = values[at + 3] >> 1;
        int y = values[at + 4] >> 1;
        int z = values[at + 5] >> 1;
        int shake = ((x * x + y * y + z * z) >> 12) - (_levelQ4 >> 4);
        _levelQ4 += shake;
        _shakeSum += shake < 0 ? -shake : shake;

        shake = _smoothShake += (shake - _smoothShake) >> 1;
        int sinceStep = ++_sinceStep;
        if (shake < 0)
        {
            _lifted = false;
        }
        else if (shake > StepShake && !_lifted && sinceStep >= ShortestStepSamples)
        {
            _lifted = true;
            _steps = sinceStep <= LongestStepSamples ? _steps + (_steps < 100 ? 1 : 0) : 1;
            _sinceStep = 0;
        }
    }

    /// <param name="turnSquares">As <see cref="Tilt.TurnSquares"/>.</param>
    public void EndBlock(int turnSquares)
    {
        // Both are cut short, so that a violent second does not hold the gate shut for long.
        _turn += (FixedMath.Min(turnSquares < Tilt.BlockSamples * 16 ? 0 : FixedMath.Sqrt(turnSquares / Tilt.BlockSamples), 4 * MovingTurn) - _turn) >> 1;
        _shake += (FixedMath.Min(_shakeSum / Tilt.BlockSamples, 4 * MovingShake) - _shake) >> 2;
        _shakeSum = 0;
        _sinceStep = FixedMath.Min(_sinceStep, 1000);
        Stepping = _steps >= WalkingSteps && _sinceStep <= LongestStepSamples;
        Stirring = _turn > MovingTurn || _shake > MovingShake || Stepping;
        _hold = Stirring ? HoldBlocks : FixedMath.Max(_hold - 1, 0);
        Moving = _hold > 0;
    }
}
