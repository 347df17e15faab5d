namespace Radialis.Simulator.Physiology;

/// <summary>The arm at an instant.</summary>
/// <param name="ShoulderCm">Above the heart.</param>
/// <param name="ElbowCm">Above the heart.</param>
/// <param name="WristCm">Above the heart.</param>
/// <param name="AltitudeM">Of the wrist, above the floor on which the day began.</param>
/// <param name="PitchRad">The forearm's angle above the level.</param>
/// <param name="RollRad">The forearm's turn about itself.</param>
/// <param name="Shake">0 at rest, and 1 when walking.</param>
internal readonly record struct LimbState(
    double ShoulderCm,
    double ElbowCm,
    double WristCm,
    double AltitudeM,
    double PitchRad,
    double RollRad,
    double Shake
);

/// <summary>
/// An arm of two rigid parts on a body that follows a routine. It keeps its place in the routine, so each sensor needs
/// a limb of its own.
/// </summary>
internal sealed class Limb(Routine routine, double lengthCm)
{
    // As shares of the arm's length.
    private const double ShoulderAboveHeartShare = 0.26;
    private const double UpperArmShare = 0.56;
    private const double ForearmShare = 0.44;

    // In a walk the elbow bends a little, the arm swings once in two steps, and the body bobs with each step.
    private const double StepsPerS = 1.8;
    private const double WalkingBendDeg = 8;
    private const double SwingDeg = 16;
    private const double BobM = 0.018;

    private int _cursor;

    // An arm that has come to rest stays as it is until the next act.
    private Act? _settledAct;
    private LimbState _settledState;

    public Act ActAt(double timeS) => routine.At(timeS, ref _cursor).Now;

    public LimbState At(double timeS)
    {
        (Act before, Act now) = routine.At(timeS, ref _cursor);
        if (ReferenceEquals(_settledAct, now) && timeS >= now.StartS + Act.ChangeS)
        {
            return _settledState;
        }

        // The body eases from one act into the next.
        double progress = Math.Clamp((timeS - now.StartS) / Act.ChangeS, 0, 1);
        double eased = progress * progress * (3 - (2 * progress));
        double Blend(double from, double to) => double.Lerp(from, to, eased);

        double walking = Blend(Walking(before), Walking(now));
        double swing = walking * double.SinPi(StepsPerS * timeS);
        double forearmDeg = Blend(before.Arm.ForearmDeg, now.Arm.ForearmDeg);
        double pitchRad = double.DegreesToRadians(forearmDeg + (WalkingBendDeg * walking) + (SwingDeg * swing));
        double rollRad = double.DegreesToRadians(Blend(before.Arm.RollDeg, now.Arm.RollDeg));
        double upperArmRad = double.DegreesToRadians(Blend(before.Arm.UpperDeg, now.Arm.UpperDeg));

        double shoulderCm = Blend(ShoulderCm(before), ShoulderCm(now));
        double elbowCm = shoulderCm + (UpperArmShare * lengthCm * Math.Sin(upperArmRad));
        double wristCm = elbowCm + (ForearmShare * lengthCm * Math.Sin(pitchRad));

        double bobM = BobM * walking * double.SinPi(2 * StepsPerS * timeS);
        double heartM = Blend(HeartAboveFloorM(before), HeartAboveFloorM(now)) + bobM;
        double altitudeM = now.FloorAtM(timeS) + heartM + (wristCm / 100);

        bool isChanging = progress < 1 && (before.Stance != now.Stance || before.Arm != now.Arm);
        double shake = Math.Max(walking, isChanging ? double.SinPi(progress) : 0);

        var state = new LimbState(shoulderCm, elbowCm, wristCm, altitudeM, pitchRad, rollRad, shake);
        bool isSettled = progress == 1 && walking == 0 && now.ClimbMPerS == 0;
        _settledAct = isSettled ? now : null;
        _settledState = state;
        return state;
    }

    private static double Walking(Act act) => act.Stance == Stance.Walking ? 1 : 0;

    private static double HeartAboveFloorM(Act act) =>
        act.Stance switch
        {
            Stance.Lying => 0.65,
            Stance.Sitting => 0.92,
            _ => 1.33,
        };

    private double ShoulderCm(Act act) => act.Stance == Stance.Lying ? 0 : ShoulderAboveHeartShare * lengthCm;
}
