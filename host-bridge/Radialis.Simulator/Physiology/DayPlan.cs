namespace Radialis.Simulator.Physiology;

/// <summary>
/// An ordinary day: long sits with the arm here and there, walks with stairs or a lift between them, and a night in
/// bed.
/// </summary>
internal sealed class DayPlan(long seed, double startHour)
{
    private const double BedHour = 22.9;
    private const double RisingHour = 7.15;

    private static readonly ArmPose OnArmrest = new(UpperDeg: -60, ForearmDeg: 8, RollDeg: 50);
    private static readonly ArmPose InLap = new(UpperDeg: -75, ForearmDeg: -22, RollDeg: 35);
    private static readonly ArmPose HandAtChin = new(UpperDeg: -20, ForearmDeg: 50, RollDeg: 70);

    // A pose that is listed twice is twice as likely.
    private static readonly ArmPose[] SittingPoses =
    [
        ArmPose.Level,
        ArmPose.Level,
        OnArmrest,
        InLap,
        InLap,
        HandAtChin,
        ArmPose.Hanging,
    ];

    private readonly SeededRandom _random = new(seed, RandomStream.DayPlan);
    private double _sitUntilS = 1500;

    /// <summary>With a strap that loosens in the afternoon, and an electrode that is off for a while later.</summary>
    public static Routine Routine(long seed, double startHour)
    {
        var routine = new Routine(Stance.Sitting, new DayPlan(seed, startHour).After)
        {
            Loosening = (FromS: 6.2 * 3600, Share: 0.09),
            ElectrodeOff = (FromS: 8.3 * 3600, UntilS: 8.5 * 3600),
        };
        return routine.Do(new Act(0, Stance.Sitting, ArmPose.Level), forS: 300);
    }

    private IEnumerable<Act> After(Act last)
    {
        const double BeforeOutingS = 20;
        double hour = (startHour + (last.StartS / 3600)) % 24;
        if (hour is >= BedHour or < RisingHour)
        {
            return [LieInNewPose(last, hour)];
        }

        if (last.Stance != Stance.Sitting || last.StartS >= _sitUntilS)
        {
            return Outing(last.StartS + BeforeOutingS);
        }

        double stillS = _random.Between(45, 260);
        return MoveArm(last.StartS + stillS);
    }

    /// <summary>Goes to bed, or turns over in it.</summary>
    private Act LieInNewPose(Act last, double hour)
    {
        const double MomentS = 5;
        double afterS = MomentS;
        if (last.Stance == Stance.Lying)
        {
            double stillS = _random.Between(900, 2700);
            double untilRisingS = (RisingHour + 24 - hour) % 24 * 3600;
            afterS = Math.Min(stillS, untilRisingS + MomentS);
        }

        var pose = new ArmPose(UpperDeg: 0, ForearmDeg: _random.Between(-12, 14), RollDeg: _random.Between(-80, 80));
        return new Act(last.StartS + afterS, Stance.Lying, pose);
    }

    private Act[] MoveArm(double timeS)
    {
        const double ReachUpChance = 0.06;
        const double ReachUpS = 14;
        if (_random.Next() < ReachUpChance)
        {
            return
            [
                new Act(timeS, Stance.Sitting, ArmPose.Overhead),
                new Act(timeS + ReachUpS, Stance.Sitting, ArmPose.Level),
            ];
        }

        ArmPose pose = SittingPoses[(int)(_random.Next() * SittingPoses.Length)];
        return [new Act(timeS, Stance.Sitting, pose)];
    }

    /// <summary>Stands, walks, perhaps changes floor and walks on, and sits down again.</summary>
    private List<Act> Outing(double timeS)
    {
        const double ChangeFloorChance = 0.6;
        const double LiftMPerS = 1;
        const double StairsMPerS = 0.25;
        const double ChangeFloorS = 20;

        var acts = new List<Act>();
        void Add(Stance stance, double forS, double climbMPerS = 0)
        {
            acts.Add(new Act(timeS, stance, ArmPose.Hanging, climbMPerS));
            timeS += forS;
        }

        double upOrDown = _random.Next() < 0.5 ? 1 : -1;
        Add(Stance.Standing, forS: _random.Between(25, 220));
        Add(Stance.Walking, forS: _random.Between(20, 200));
        if (_random.Next() < ChangeFloorChance)
        {
            bool byLift = _random.Next() < 0.5;
            double speedMPerS = byLift ? LiftMPerS : StairsMPerS;
            Add(byLift ? Stance.Standing : Stance.Walking, ChangeFloorS, upOrDown * speedMPerS);
            Add(Stance.Walking, forS: _random.Between(20, 150));
        }

        acts.Add(new Act(timeS, Stance.Sitting, ArmPose.Level));
        _sitUntilS = timeS + _random.Between(1200, 4200);
        return acts;
    }
}
