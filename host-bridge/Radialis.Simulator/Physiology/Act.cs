namespace Radialis.Simulator.Physiology;

internal enum Stance
{
    Lying,
    Sitting,
    Standing,
    Walking,
}

/// <summary>Angles above the level, and the forearm's turn about itself, in degrees.</summary>
internal readonly record struct ArmPose(double UpperDeg, double ForearmDeg, double RollDeg = 20)
{
    public static ArmPose Hanging => new(UpperDeg: -85, ForearmDeg: -80, RollDeg: 70);

    /// <summary>On a desk, with the elbow down.</summary>
    public static ArmPose Level => new(UpperDeg: -55, ForearmDeg: 0);

    public static ArmPose Overhead => new(UpperDeg: 75, ForearmDeg: 80, RollDeg: 50);
}

/// <summary>What the wearer does from a time on. The body gets there in <see cref="ChangeS"/>.</summary>
/// <param name="StartS">When it begins.</param>
/// <param name="Stance">Of the body.</param>
/// <param name="Arm">Of the arm that wears the device.</param>
/// <param name="ClimbMPerS">On stairs or in a lift.</param>
internal sealed record Act(double StartS, Stance Stance, ArmPose Arm, double ClimbMPerS = 0)
{
    public const double ChangeS = 1.6;

    /// <summary>The height of what the wearer is standing on when the act begins.</summary>
    public double FloorM { get; init; }

    /// <summary>When the wearer last got to their feet, and from what.</summary>
    public (double TimeS, Stance From) StoodUp { get; init; } = (double.NegativeInfinity, Stance.Sitting);

    public bool IsOnFeet => Stance is Stance.Standing or Stance.Walking;

    public double FloorAtM(double timeS) => FloorM + (ClimbMPerS * (timeS - StartS));
}
