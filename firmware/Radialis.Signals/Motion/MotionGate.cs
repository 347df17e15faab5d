namespace Radialis.Signals;

/// <summary>Whether the arm is moving too much for its pulse to be believed, and whether that is walking.</summary>
internal sealed class MotionGate
{
    // 36 °/s, as in Leierseder's thesis, in counts / 16.
    private const int MovingTurn = 37;

    // A mean of 60 mg away from the recent level, in the units of Add.
    // An arm that carries something walks without turning.
    private const int MovingShake = 123;
    private const int HoldBlocks = 5;

    // Both are cut short at this many times their limit, so that a violent second does not hold the gate shut for long.
    private const int CapFactor = 4;

    // A rate of turn under this counts as none.
    private const int LeastTurn = 4;

    // A step lifts the acceleration by 50 mg, from 0.28 to 1.12 s after the last. Walking is six in a row.
    private const int StepShake = 100;
    private const int ShortestStepSamples = 7;
    private const int LongestStepSamples = 28;
    private const int WalkingSteps = 6;

    // These keep the counts from overflowing.
    private const int MostSteps = 100;
    private const int MostSamplesSinceStep = 1000;

    private int _levelQ4 = 1024 << 4;
    private int _shakeSum;

    // For counting steps.
    private int _smoothShake;
    private bool _lifted;
    private int _samplesSinceStep = LongestStepSamples;
    private int _steps;

    // Running means over blocks.
    private int _meanTurn;
    private int _meanShake;
    private int _holdBlocks;

    public bool Moving;

    /// <summary>As <see cref="Moving"/>, but not held for a second afterwards.</summary>
    public bool Stirring;
    public bool Stepping;

    /// <summary>Takes samples as <see cref="Tilt.Add"/> does.</summary>
    /// <remarks>
    /// Measuring shake and counting steps are fused, which saves 500 units a second while walking.
    /// PlainMotionGate, in the tests, takes them one at a time and must make the same decisions.
    /// </remarks>
    public void Add(long[] words, int firstWord, int endWord)
    {
        int levelQ4 = _levelQ4;
        int shakeSum = _shakeSum;
        int smoothShake = _smoothShake;
        int samplesSinceStep = _samplesSinceStep;
        for (int i = firstWord + Tilt.AccelerometerWord; i < endWord; i += Tilt.WordsPerSample)
        {
            long word = words[i];
            long x = (short)word;
            long y = (short)(word >> 16);
            long z = (short)(word >> 32);

            // The squared acceleration is 1024 at 1 g, and under 2^18. A small change in g adds 2048 times itself.
            // Shake is its distance from a running mean of 16 samples.
            int shake = (int)((x * x + y * y + z * z) >> 14) - (levelQ4 >> 4);
            levelQ4 += shake;
            shakeSum += shake < 0 ? -shake : shake;

            // A step is a rise of the smoothed shake, which must have been below 0 since the last.
            smoothShake = (smoothShake + shake) >> 1;
            samplesSinceStep++;
            if (smoothShake < 0)
            {
                _lifted = false;
            }
            else if (smoothShake > StepShake && !_lifted && samplesSinceStep >= ShortestStepSamples)
            {
                bool inRow = samplesSinceStep <= LongestStepSamples;
                _steps = inRow ? FixedMath.Min(_steps + 1, MostSteps) : 1;
                _lifted = true;
                samplesSinceStep = 0;
            }
        }

        _levelQ4 = levelQ4;
        _shakeSum = shakeSum;
        _smoothShake = smoothShake;
        _samplesSinceStep = samplesSinceStep < MostSamplesSinceStep ? samplesSinceStep : MostSamplesSinceStep;
    }

    /// <param name="turnSquares">As <see cref="Tilt.TurnSquares"/>.</param>
    public void EndBlock(int turnSquares)
    {
        if (turnSquares == 0 && _shakeSum == 0 && _holdBlocks == 0)
        {
            // The samples were skimmed.
            _meanTurn = 0;
            _meanShake = 0;
            _steps = 0;
            return;
        }

        int shake = FixedMath.Min(_shakeSum / Tilt.BlockSamples, CapFactor * MovingShake);
        _shakeSum = 0;
        _meanTurn += (RmsTurn(turnSquares) - _meanTurn) >> 1;
        _meanShake += (shake - _meanShake) >> 2;
        Stepping = _steps >= WalkingSteps && _samplesSinceStep <= LongestStepSamples;
        Stirring = _meanTurn > MovingTurn || _meanShake > MovingShake || Stepping;
        if (Stirring)
        {
            _holdBlocks = HoldBlocks;
        }
        else if (_holdBlocks > 0)
        {
            _holdBlocks--;
        }

        Moving = _holdBlocks > 0;
    }

    private static int RmsTurn(int turnSquares)
    {
        const int MostTurn = CapFactor * MovingTurn;
        if (turnSquares < Tilt.BlockSamples * LeastTurn * LeastTurn)
        {
            return 0;
        }

        if (turnSquares > Tilt.BlockSamples * MostTurn * MostTurn)
        {
            return MostTurn;
        }

        return FixedMath.Sqrt(turnSquares / Tilt.BlockSamples);
    }
}
