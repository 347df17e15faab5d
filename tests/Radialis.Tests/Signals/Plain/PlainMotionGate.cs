using Radialis.Signals;

namespace Radialis.Tests.Signals.Plain;

/// <summary>What <see cref="MotionGate"/> decides for an arm that shakes and does not turn, step by step.</summary>
internal sealed class PlainMotionGate
{
    private const int MovingShake = 123;
    private const int StepShake = 100;
    private const int ShortestStepSamples = 7;
    private const int LongestStepSamples = 28;
    private const int WalkingSteps = 6;

    private int _levelQ4 = 1024 * 16;
    private int _meanShake;
    private int _smoothShake;
    private bool _lifted;
    private int _samplesSinceStep = LongestStepSamples;
    private int _steps;

    public bool Stepping => _steps >= WalkingSteps && _samplesSinceStep <= LongestStepSamples;

    public bool Stirring => _meanShake > MovingShake || Stepping;

    public void AddBlock(Axes[] accelerations)
    {
        List<int> shakes = Shakes(accelerations);

        int blockShake = Math.Min(shakes.Sum(Math.Abs) / shakes.Count, 4 * MovingShake);
        _meanShake += (blockShake - _meanShake) >> 2;

        foreach (int shake in shakes)
        {
            FollowSteps(shake);
        }
    }

    /// <summary>The squared acceleration, less its running mean.</summary>
    private List<int> Shakes(Axes[] accelerations)
    {
        var shakes = new List<int>();
        foreach (Axes acceleration in accelerations)
        {
            int square = (int)(1024 * acceleration.SquaredLength() / (Tilt.OneG * Tilt.OneG));
            int shake = square - (_levelQ4 / 16);
            _levelQ4 += shake;
            shakes.Add(shake);
        }

        return shakes;
    }

    private void FollowSteps(int shake)
    {
        _smoothShake += (shake - _smoothShake) >> 1;
        _samplesSinceStep++;
        if (_smoothShake < 0)
        {
            _lifted = false;
        }

        if (!_lifted && _smoothShake > StepShake && _samplesSinceStep >= ShortestStepSamples)
        {
            _steps = _samplesSinceStep <= LongestStepSamples ? _steps + 1 : 1;
            _samplesSinceStep = 0;
            _lifted = true;
        }
    }
}
