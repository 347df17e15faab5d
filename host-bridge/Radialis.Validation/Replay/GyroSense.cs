using System.Numerics;

namespace Radialis.Validation.Replay;

/// <summary>
/// Some recordings' axes are mirrored, so that the gyroscope turns against the accelerometer. The chip's never are.
/// </summary>
internal static class GyroSense
{
    private const double StepS = 0.04;
    private const int StepsPerBlock = 5;
    private const double LongestSurveyS = 1800;

    // In radians a block, which is 10 °/s. Less may be the gyroscope's own offset.
    private const double LeastTurn = 0.035;

    // In g², so that one knock cannot outweigh the rest.
    private const double MostSquaredMiss = 0.1;

    // Other signs must leave a fifth less of the change in gravity's direction unexplained.
    private const double ClearlyBetter = 0.8;

    private static readonly Vector3[] SignChoices =
    [
        new(1, 1, 1),
        new(-1, 1, 1),
        new(1, -1, 1),
        new(-1, -1, 1),
        new(1, 1, -1),
        new(-1, 1, -1),
        new(1, -1, -1),
        new(-1, -1, -1),
    ];

    /// <returns>The sign for each of the gyroscope's axes that best explains how gravity moves.</returns>
    public static Vector3 Find(VectorChannel accelerationG, VectorChannel turnDps, double startS, double endS)
    {
        List<Block> blocks = Survey(accelerationG, turnDps, startS, endS);
        Vector3 best = SignChoices.MinBy(signs => Unexplained(blocks, signs));
        return Unexplained(blocks, best) < ClearlyBetter * Unexplained(blocks, Vector3.One) ? best : Vector3.One;
    }

    private static List<Block> Survey(VectorChannel accelerationG, VectorChannel turnDps, double startS, double endS)
    {
        int steps = (int)(Math.Min(endS - startS, LongestSurveyS) / StepS);
        var blocks = new List<Block>();
        for (int first = 0; first < steps; first += StepsPerBlock)
        {
            int count = Math.Min(StepsPerBlock, steps - first);
            Vector3 accelerationSumG = Vector3.Zero;
            Vector3 turnSumDps = Vector3.Zero;
            for (int step = first; step < first + count; step++)
            {
                double timeS = startS + (step * StepS);
                accelerationSumG += accelerationG.At(timeS);
                turnSumDps += turnDps.At(timeS);
            }

            blocks.Add(new Block(accelerationSumG / count, turnSumDps * float.DegreesToRadians((float)StepS)));
        }

        return blocks;
    }

    private static double Unexplained(List<Block> blocks, Vector3 signs)
    {
        double sum = 0;
        for (int i = 1; i < blocks.Count; i++)
        {
            Block before = blocks[i - 1];
            Block after = blocks[i];

            // Gravity should move by the cross product of its mean and the mean turn.
            Vector3 expected = Vector3.Cross(before.UpG + after.UpG, signs * (before.TurnRad + after.TurnRad)) / 4;
            double miss = (after.UpG - before.UpG - expected).Length();
            if (before.TurnRad.Length() > LeastTurn && double.IsFinite(miss))
            {
                sum += Math.Min(miss * miss, MostSquaredMiss);
            }
        }

        return sum;
    }

    /// <summary>The mean acceleration over a few steps, and the whole turn.</summary>
    private readonly record struct Block(Vector3 UpG, Vector3 TurnRad);
}
