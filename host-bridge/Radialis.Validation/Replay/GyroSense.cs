using System.Numerics;

namespace Radialis.Validation.Replay;

/// <summary>Some recordings' axes are mirrored, so that the gyroscope turns against the accelerometer. The chip's never are.</summary>
internal static class GyroSense
{
    private const double StepS = 0.04;
    private const int StepsABlock = 5;
    private const double LongestSurveyS = 1800;

    // In radians a block, which is 10 °/s. Less may be the gyroscope's own offset.
    private const double LeastTurn = 0.035;

    // Other signs must leave a fifth less of the change in gravity's direction unexplained.
    private const double ClearlyBetter = 0.8;

    /// <returns>The sign for each of the gyroscope's axes that best explains how gravity moves.</returns>
    public static Vector3 Find(
        Func<double, (Vector3 AccelerationG, Vector3 TurnDps)> motion,
        double startS,
        double endS
    )
    {
        (Vector3 Up, Vector3 Turn)[] blocks =
        [
            .. Enumerable
                .Range(0, (int)(Math.Min(endS - startS, LongestSurveyS) / StepS))
                .Select(step => motion(startS + (step * StepS)))
                .Chunk(StepsABlock)
                .Select(block =>
                    (
                        block.Aggregate(Vector3.Zero, (sum, one) => sum + one.AccelerationG) / block.Length,
                        block.Aggregate(Vector3.Zero, (sum, one) => sum + one.TurnDps)
                            * float.DegreesToRadians((float)StepS)
                    )
                ),
        ];
        double Unexplained(Vector3 signs) =>
            blocks
                .Zip(blocks.Skip(1))
                .Where(step => step.First.Turn.Length() > LeastTurn)
                .Select(step =>
                    (double)
                        (
                            step.Second.Up
                            - step.First.Up
                            - (
                                Vector3.Cross(
                                    step.First.Up + step.Second.Up,
                                    signs * (step.First.Turn + step.Second.Turn)
                                ) / 4
                            )
                        ).Length()
                )
                .Where(double.IsFinite)
                .Sum(miss => Math.Min(miss * miss, 0.1));

        Vector3 best = Enumerable
            .Range(0, 8)
            .Select(bits => new Vector3(1 - (2 * (bits & 1)), 1 - (bits & 2), 1 - ((bits & 4) / 2)))
            .MinBy(Unexplained);
        return Unexplained(best) < ClearlyBetter * Unexplained(Vector3.One) ? best : Vector3.One;
    }
}
