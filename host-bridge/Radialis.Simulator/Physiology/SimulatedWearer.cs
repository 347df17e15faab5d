using System.Numerics;
using Radialis.Core;

namespace Radialis.Simulator.Physiology;

/// <summary>
/// A made-up person whose true pressure is known. It proves the plumbing, and is no evidence of accuracy.
/// </summary>
internal sealed class SimulatedWearer : IBody, IWrist
{
    /// <inheritdoc cref="SimulatedSkin.EcgLagS"/>
    public const double EcgLagS = SimulatedSkin.EcgLagS;

    public const double ArmCm = 58;

    private const double ReactionS = 0.5;

    // A pose that was asked for is held this much longer.
    private const double LingerS = 2;

    // After the end of a stand-up test.
    private const double CuffFinishesS = 10;

    private readonly BeatTrain _train;
    private readonly SimulatedSkin _skin;
    private readonly SimulatedDome _dome;
    private readonly SimulatedWrist? _wrist;

    /// <param name="seed">Decides the person and their day.</param>
    /// <param name="startHour">The time on their clock when the simulation starts.</param>
    /// <param name="routine">What they do. With none they keep still, and wear only the ECG and PPG.</param>
    public SimulatedWearer(long seed, double startHour = 8, Routine? routine = null)
    {
        Limb? NewLimb() => routine is null ? null : new Limb(routine, ArmCm);

        Routine = routine;
        Circulation = new Circulation(seed, startHour, NewLimb());
        _train = new BeatTrain(Circulation);
        _skin = new SimulatedSkin(_train, routine, NewLimb(), seed);
        _dome = new SimulatedDome(_train, routine, NewLimb(), seed);
        _wrist = routine is null ? null : new SimulatedWrist(routine, ArmCm, seed);
    }

    /// <summary>Every beat so far, and one or two to come.</summary>
    public IReadOnlyList<TrueBeat> Beats => _train.Beats;

    public Routine? Routine { get; }

    public Circulation Circulation { get; }

    public WristParts Parts => Routine is null ? WristParts.None : WristParts.All;

    /// <summary>The device is worn with its x axis away from the hand.</summary>
    public bool Reversed { get; set; }

    /// <summary>How far the dome sits askew on the artery, in degrees.</summary>
    public float DomeTiltDeg { get; set; } = 12;

    public SkinShapes Shapes
    {
        get => _skin.Shapes;
        init => _skin.Shapes = value;
    }

    /// <summary>A wearer who lives an ordinary day.</summary>
    public static SimulatedWearer Living(long seed, double startHour = 8) =>
        new(seed, startHour, DayPlan.Routine(seed, startHour));

    /// <summary>Does as asked, half a second later.</summary>
    public void Follow(Cue cue, double nowS, double forS)
    {
        double startS = nowS + ReactionS;
        Act act = cue switch
        {
            Cue.Hang => new Act(startS, Stance.Sitting, ArmPose.Hanging),
            Cue.Raise => new Act(startS, Stance.Sitting, ArmPose.Overhead),
            Cue.Lie => new Act(startS, Stance.Lying, new ArmPose(UpperDeg: 0, ForearmDeg: 5)),
            Cue.Stand => new Act(startS, Stance.Standing, ArmPose.Hanging),
            Cue.RelaxAfterCuff => new Act(startS + CuffFinishesS, Stance.Sitting, ArmPose.Level),
            _ => new Act(startS, Stance.Sitting, ArmPose.Level),
        };
        Routine?.Do(act, forS + LingerS);
    }

    public bool IsAsleep(double timeS) => Circulation.Sleep(timeS) > 0.5;

    /// <summary>The true mean of the 30 s before a time that has passed, rounded as a cuff would.</summary>
    public CuffReading ReadCuff(double timeS)
    {
        TrueBeat[] window = [.. Beats.Where(beat => beat.TimeS > timeS - CuffReading.WindowS && beat.TimeS <= timeS)];
        return new CuffReading(timeS, window.Average(beat => beat.Sbp), window.Average(beat => beat.Dbp)).Rounded();
    }

    public BodySignals At(double timeS) => _skin.At(timeS);

    public bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps)
    {
        (accelerationG, turnDps) = _wrist?.Motion(timeS) ?? default;
        Vector3 axisSigns = Reversed ? new Vector3(-1, -1, 1) : Vector3.One;
        accelerationG *= axisSigns;
        turnDps *= axisSigns;
        return _wrist is not null;
    }

    public Vector3 Field(double timeS) => _dome.Field(timeS, DomeTiltDeg);

    public double AirPa(double timeS) => _wrist?.AirPa(timeS) ?? double.NaN;
}
