namespace Radialis.Simulator.Physiology;

/// <summary>An ordinary day: long sits with the arm here and there, walks with stairs or a lift between them, and a night in bed.</summary>
internal sealed class DayPlan(long seed, double startHour)
{
    private const double BedHour = 22.9;
    private const double RisingHour = 7.15;

    private static readonly ArmPose[] SittingPoses =
    [
        ArmPose.Level,
        ArmPose.Level,
        new(-60, 8, 50),
        new(-75, -22, 35),
        new(-75, -22, 35),
        new(-20, 50, 70),
        ArmPose.Hanging,
    ];

    private readonly SeededRandom _random = new(seed, 5);
    private double _sitUntilS = 1500;

    /// <summary>With a strap that loosens in the afternoon, and an electrode that is off for a while after that.</summary>
    public static Routine Routine(long seed, double startHour) =>
        new Routine(Stance.Sitting, new DayPlan(seed, startHour).After)
        {
            Loosening = (6.2 * 3600, 0.09),
            ElectrodeOff = (8.3 * 3600, 8.5 * 3600),
        }.Do(new Act(0, Stance.Sitting, ArmPose.Level), forS: 300);

    private IEnumerable<Act> After(Act last)
    {
        double hour = (startHour + (last.StartS / 3600)) % 24;
        if (hour is >= BedHour or < RisingHour)
        {
            double lyingS =
                last.Stance == Stance.Lying
                    ? Math.Min(_random.Between(900, 2700), ((RisingHour + 24 - hour) % 24 * 3600) + 5)
                    : 5;
            var pose = new ArmPose(0, _random.Between(-12, 14), _random.Between(-80, 80));
            return [new Act(last.StartS + lyingS, Stance.Lying, pose)];
        }

        return last.Stance != Stance.Sitting || last.StartS >= _sitUntilS
            ? Outing(last.StartS + 20)
            : Shift(last.StartS + _random.Between(45, 260));
    }

    private Act[] Shift(double timeS) =>
        _random.Next() < 0.06
            ? [new Act(timeS, Stance.Sitting, ArmPose.Overhead), new Act(timeS + 14, Stance.Sitting, ArmPose.Level)]
            : [new Act(timeS, Stance.Sitting, SittingPoses[(int)(_random.Next() * SittingPoses.Length)])];

    private IEnumerable<Act> Outing(double timeS)
    {
        double climbing = _random.Next() < 0.5 ? 1 : -1;
        yield return new Act(timeS, Stance.Standing, ArmPose.Hanging);
        yield return new Act(timeS += _random.Between(25, 220), Stance.Walking, ArmPose.Hanging);
        timeS += _random.Between(20, 200);
        if (_random.Next() < 0.6)
        {
            bool byLift = _random.Next() < 0.5;
            yield return new Act(
                timeS,
                byLift ? Stance.Standing : Stance.Walking,
                ArmPose.Hanging,
                climbing * (byLift ? 1 : 0.25)
            );
            yield return new Act(timeS += 20, Stance.Walking, ArmPose.Hanging);
            timeS += _random.Between(20, 150);
        }

        _sitUntilS = timeS + _random.Between(1200, 4200);
        yield return new Act(timeS, Stance.Sitting, ArmPose.Level);
    }
}
