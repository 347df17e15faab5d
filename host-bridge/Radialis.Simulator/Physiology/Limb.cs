namespace Radialis.Simulator.Physiology;

/// <summary>The arm at an instant. Heights are above the heart, angles in radians, and <paramref name="Shake"/> is 1 when walking.</summary>
internal readonly record struct LimbState(
    double ShoulderCm,
    double ElbowCm,
    double WristCm,
    double AltitudeM,
    double Pitch,
    double Roll,
    double Shake
);

/// <summary>An arm of two rigid parts on a body that follows a routine. Each user of it needs one of their own.</summary>
internal sealed class Limb(Routine routine, double lengthCm)
{
    private const double StepsPerS = 1.8;

    private int _cursor;
    private (Act? Act, LimbState State) _settled;

    public Act Act(double timeS) => routine.At(timeS, ref _cursor).Now;

    public LimbState At(double timeS)
    {
        (Act before, Act now) = routine.At(timeS, ref _cursor);
        if (ReferenceEquals(_settled.Act, now) && timeS >= now.StartS + Physiology.Act.ChangeS)
        {
            return _settled.State;
        }

        double part = Math.Clamp((timeS - now.StartS) / Physiology.Act.ChangeS, 0, 1);
        double done = part * part * (3 - (2 * part));
        double Between(Func<Act, double> value) => double.Lerp(value(before), value(now), done);

        double walking = Between(act => act.Stance == Stance.Walking ? 1 : 0);
        double swing = walking * double.SinPi(StepsPerS * timeS);
        double pitch = double.DegreesToRadians(Between(act => act.Arm.ForearmDeg) + (8 * walking) + (16 * swing));
        double shoulderCm = Between(act => act.Stance == Stance.Lying ? 0 : 0.26 * lengthCm);
        double elbowCm =
            shoulderCm + (0.56 * lengthCm * Math.Sin(double.DegreesToRadians(Between(act => act.Arm.UpperDeg))));
        double wristCm = elbowCm + (0.44 * lengthCm * Math.Sin(pitch));
        double heartM =
            Between(act =>
                act.Stance switch
                {
                    Stance.Lying => 0.65,
                    Stance.Sitting => 0.92,
                    _ => 1.33,
                }
            ) + (0.018 * walking * double.SinPi(2 * StepsPerS * timeS));
        bool changing = part < 1 && (before.Stance, before.Arm) != (now.Stance, now.Arm);
        var state = new LimbState(
            shoulderCm,
            elbowCm,
            wristCm,
            now.FloorM + (now.ClimbMPerS * (timeS - now.StartS)) + heartM + (wristCm / 100),
            pitch,
            double.DegreesToRadians(Between(act => act.Arm.RollDeg)),
            Math.Max(walking, changing ? double.SinPi(part) : 0)
        );
        _settled = part == 1 && walking == 0 && now.ClimbMPerS == 0 ? (now, state) : default;
        return state;
    }
}
