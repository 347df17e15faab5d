using System.Numerics;

namespace Radialis.Simulator.Replay;

/// <summary>Some recordings' axes are mirrored, so that the gyroscope turns against the accelerometer. The chip's never are.</summary>
internal static class GyroSense
{
    private const double StepS = 0.04;
    private const int StepsABlock = 5;
    private const double LongestSurveyS = 1800;

    // Other signs must leave a fifth less of the change in gravity's direction unexplained.
    private const double ClearlyBetter = 0.8;

    /// <returns>The sign for each of the gyroscope's axes that best explains how gravity moves.</returns>
    public static Vector3 Find(Func<double, (Vector3 AccelerationG, Vector3 TurnDps)> motion, double startS, double endS)
    {
        (Vector3 Up, Vector3 Turn)[] blocks =
        [
            .. Enumerable.Range(0, (int)(Math.Min(endS - startS, LongestSurveyS) / StepS)).Select(step => motion(startS + (step * StepS))).Chunk(StepsABlock)
                .Select(block => (block.Aggregate(Vector3.Zero, (sum, one) => sum + one.AccelerationG) / block.Length, block.Aggregate(Vector3.Zero, (sum, one) => sum + one.TurnDps) * float.DegreesToRadians((float)StepS))),
        ];
        double Unexplained(Vector3 signs) => blocks.Zip(blocks.Skip(1), (a, b) => (double)(b.Up - a.Up - (Vector3.Cross(a.Up + b.Up, signs * (a.Turn + b.Turn)) / 4)).Length()).Where(double.IsFinite).Sum(miss => Math.Min(miss * miss, 0.1));

        Vector3 best = Enumerable.Range(0, 8).Select(bits => new Vector3(1 - (2 * (bits & 1)), 1 - (bits & 2), 1 - ((bits & 4) / 2))).MinBy(Unexplained);
        return Unexplained(best) < ClearlyBetter * Unexplained(Vector3.One) ? best : Vector3.One;
    }
}
