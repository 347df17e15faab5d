using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Radialis.Analysis.Pressure;
using Radialis.Signals;

namespace Radialis.Analysis.Readings;

/// <summary>
/// Weighs some readings to give the pressure at any other time, by ordinary kriging. It assumes what
/// <see cref="PersonalFit"/> does: a level that wanders over days, a drift that fades in minutes, and the cuff's error.
/// Variances are in shares of SBP, squared.
/// </summary>
internal sealed class LevelKriging
{
    /// <summary>Without an arrival time to follow, the variance is this many times as large.</summary>
    public const double UnfollowedVarianceRatio = ForceModel.HeldVarianceNinths / 9.0;

    private const double DayS = 86_400;

    private readonly IReadOnlyList<CalibrationPoint> _points;
    private readonly LU<double> _system;

    /// <param name="prior">Of SBP.</param>
    /// <param name="halfLifeS">Of the drift.</param>
    /// <param name="points">At least one.</param>
    public LevelKriging(PressurePrior prior, double halfLifeS, IReadOnlyList<CalibrationPoint> points)
    {
        _points = points;
        HalfLifeS = halfLifeS;

        // The prior describes the difference of two moments, each of which carries half its variance.
        DriftVariance = prior.DriftSd * prior.DriftSd / 2;
        MomentVariance = prior.BaseSd * prior.BaseSd / 2;
        _system = KrigingSystem().LU();
    }

    public double HalfLifeS { get; }

    public double DriftVariance { get; }

    /// <summary>What a moment shares with no other.</summary>
    public double MomentVariance { get; }

    public double ReadingVariance => MomentVariance + (PersonalFit.CuffSdShare * PersonalFit.CuffSdShare);

    /// <summary>How far the level wanders in a time.</summary>
    public static double WanderVariance(double apartS) =>
        PersonalFit.DailySdShare * PersonalFit.DailySdShare * Math.Abs(apartS) / DayS;

    /// <summary>The level at a point, as a right-hand side of the system.</summary>
    public Vector<double> WithLevelAt(CalibrationPoint point) =>
        RightHandSide(other => LevelCovariance(point, other), weightSum: 1);

    /// <summary>The drift at a point, likewise.</summary>
    public Vector<double> WithDriftAt(CalibrationPoint point) =>
        RightHandSide(other => DriftCovariance(point, other), weightSum: 0);

    /// <returns>A weight for each reading, and then Lagrange's multiplier.</returns>
    public Vector<double> Weights(Vector<double> rightHandSide) => _system.Solve(rightHandSide);

    // A random walk has no variance of its own, but minus half its variogram serves when the weights add up to 1.
    private static double LevelCovariance(CalibrationPoint a, CalibrationPoint b)
    {
        double stepVariance = Math.Abs(a.StepVariance - b.StepVariance);
        return -(WanderVariance(a.Reading.TimeS - b.Reading.TimeS) + stepVariance) / 2;
    }

    private double DriftCovariance(CalibrationPoint a, CalibrationPoint b) =>
        DriftVariance * double.Exp2(-Math.Abs(a.Reading.TimeS - b.Reading.TimeS) / HalfLifeS);

    private Vector<double> RightHandSide(Func<CalibrationPoint, double> covariance, double weightSum)
    {
        double[] values = new double[_points.Count + 1];
        for (int row = 0; row < _points.Count; row++)
        {
            values[row] = covariance(_points[row]);
        }

        values[^1] = weightSum;
        return Vector<double>.Build.Dense(values);
    }

    /// <summary>The readings' covariances, with a border of ones that fixes the sum of the weights.</summary>
    private Matrix<double> KrigingSystem()
    {
        int count = _points.Count;
        bool anyHasArrival = _points.Any(point => point.HasArrival);
        double unfollowedVariance = anyHasArrival ? (UnfollowedVarianceRatio - 1) * DriftVariance : 0;
        Matrix<double> system = Matrix<double>.Build.Dense(count + 1, count + 1);
        for (int row = 0; row < count; row++)
        {
            CalibrationPoint point = _points[row];
            for (int column = 0; column < row; column++)
            {
                double covariance = LevelCovariance(point, _points[column]) + DriftCovariance(point, _points[column]);
                system.At(row, column, covariance);
                system.At(column, row, covariance);
            }

            system.At(row, row, DriftVariance + ReadingVariance + (point.HasArrival ? 0 : unfollowedVariance));
            system.At(row, count, 1);
            system.At(count, row, 1);
        }

        return system;
    }
}
