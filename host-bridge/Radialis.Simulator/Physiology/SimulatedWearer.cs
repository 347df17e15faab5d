using System.Numerics;
using Radialis.Core;

namespace Radialis.Simulator.Physiology;

/// <summary>A made-up person whose true pressure is known. It proves the plumbing, and is no evidence of accuracy.</summary>
internal sealed class SimulatedWearer : IBody, IWrist
{
    /// <summary>The chip's ECG filter is thought to lag by this much, and its PPG not at all.</summary>
    public const double EcgLagS = 0.0075;

    public const double ArmCm = 58;

    // The dome as estimated in the parts' fact sheet: 40 mT when held down, and 0.43 mT for 40 mmHg.
    private const double HeldDownMt = 40;
    private const double MtPerMmHg = 0.43 / 40;
    private const double MainsHz = 50;
    private const double SlowStepS = 0.05;

    private readonly Circulation _circulation;
    private readonly SeededRandom _noise;
    private readonly List<TrueBeat> _beats = [];
    private readonly double _light;
    private readonly WaveShape _mains = new(0, 1.1 / MainsHz, t => 15 * double.SinPi(2 * MainsHz * t));
    private readonly SimulatedWrist? _wrist;
    private readonly Limb? _fingerLimb;
    private readonly Limb? _domeLimb;
    private readonly SeededRandom _domeNoise;
    private int _first;
    private int _firstAtDome;
    private (float TiltDeg, Vector3 Unit) _direction = (float.NaN, default);

    // Breathing is slow, so it is worked out now and then and followed in straight lines.
    private (double FromS, double Value, double Slope) _breath = (double.NegativeInfinity, 0, 0);

    /// <param name="seed">Decides the person and their day.</param>
    /// <param name="startHour">The time on their clock when the simulation starts.</param>
    /// <param name="routine">What they do. With none they keep still, and wear only the ECG and PPG.</param>
    public SimulatedWearer(long seed, double startHour = 8, Routine? routine = null)
    {
        Limb? NewLimb() => routine is null ? null : new Limb(routine, ArmCm);
        (Routine, _fingerLimb, _domeLimb) = (routine, NewLimb(), NewLimb());
        _wrist = routine is null ? null : new SimulatedWrist(routine, ArmCm, seed);
        _domeNoise = new SeededRandom(seed, 7);
        _circulation = new Circulation(seed, startHour, NewLimb());
        _noise = new SeededRandom(seed, 4);
        _light = _noise.Between(500, 1000);
        _beats.Add(_circulation.Next());
    }

    /// <summary>Every beat so far, and one or two to come.</summary>
    public IReadOnlyList<TrueBeat> Beats => _beats;

    public Routine? Routine { get; }

    public Circulation Circulation => _circulation;

    public WristParts Parts => Routine is null ? WristParts.None : WristParts.All;

    /// <summary>The device is worn with its x axis away from the hand.</summary>
    public bool Reversed { get; set; }

    /// <summary>How far the dome sits askew on the artery, in degrees.</summary>
    public float DomeTiltDeg { get; set; } = 12;

    /// <summary>A wearer who lives an ordinary day.</summary>
    public static SimulatedWearer Living(long seed, double startHour = 8) =>
        new(seed, startHour, DayPlan.Routine(seed, startHour));

    /// <summary>Does as asked, half a second later.</summary>
    public void Follow(Cue cue, double nowS, double forS) =>
        Routine?.Do(
            cue switch
            {
                Cue.Hang => new Act(nowS + 0.5, Stance.Sitting, ArmPose.Hanging),
                Cue.Raise => new Act(nowS + 0.5, Stance.Sitting, ArmPose.Overhead),
                Cue.Lie => new Act(nowS + 0.5, Stance.Lying, new ArmPose(0, 5)),
                Cue.Stand => new Act(nowS + 0.5, Stance.Standing, ArmPose.Level),
                _ => new Act(nowS + 0.5, Stance.Sitting, ArmPose.Level),
            },
            forS + 2
        );

    public bool IsAsleep(double timeS) => _circulation.Sleep(timeS) > 0.5;

    /// <summary>The true mean of the 30 s before a time that has passed, rounded as a cuff would.</summary>
    public CuffReading ReadCuff(double timeS)
    {
        TrueBeat[] window = [.. _beats.Where(beat => beat.TimeS > timeS - CuffReading.WindowS && beat.TimeS <= timeS)];
        return new CuffReading(timeS, window.Average(beat => beat.Sbp), window.Average(beat => beat.Dbp)).Rounded();
    }

    public BodySignals At(double timeS)
    {
        Advance(timeS, ref _first);
        double breath = Breath(timeS);
        double ecg = 0;
        double pulse = 0;
        for (int i = _first; i < _beats.Count; i++)
        {
            TrueBeat beat = _beats[i];
            double sinceS = timeS - beat.TimeS;
            pulse += beat.PulseSize * WaveShape.Pulse.At(sinceS - beat.ArrivalS);
            if (sinceS < 0.6)
            {
                // Bazett's rule: the T wave comes later when the heart is slow.
                sinceS -= EcgLagS;
                ecg += beat.Ectopic
                    ? WaveShape.Ectopic.At(sinceS)
                    : WaveShape.Normal.At(sinceS) + WaveShape.TWave.At(sinceS - (0.29 * Math.Sqrt(beat.RrS)));
            }
        }

        double mainsCycles = timeS * MainsHz;
        double jolt = _fingerLimb?.At(timeS).Shake is > 0 and var shake ? shake * Jolt(timeS) : 0;
        bool electrodeOff = Routine?.ElectrodeOff is (var fromS, var untilS) && timeS >= fromS && timeS < untilS;
        return new BodySignals(
            electrodeOff
                ? double.NaN
                : (ecg * (1 + (0.06 * breath)))
                    + (70 * breath)
                    + (120 * jolt)
                    + _mains.At((mainsCycles - Math.Floor(mainsCycles)) / MainsHz)
                    + (8 * _noise.Noise()),
            _light * (1 - (0.012 * (pulse + jolt)) + (0.0015 * breath) + (0.00003 * _noise.Noise()))
        );
    }

    public bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps)
    {
        Vector3 mounting = Reversed ? new Vector3(-1, -1, 1) : Vector3.One;
        (accelerationG, turnDps) = _wrist?.Motion(timeS) ?? default;
        (accelerationG, turnDps) = (accelerationG * mounting, turnDps * mounting);
        return _wrist is not null;
    }

    public Vector3 Field(double timeS)
    {
        Advance(timeS, ref _firstAtDome);
        LimbState arm = _domeLimb?.At(timeS) ?? default;
        double mmHg =
            _beats[_firstAtDome].Dbp
            - (Circulation.BloodColumnMmHgPerCm * arm.WristCm)
            + (arm.Shake > 0 ? 70 * arm.Shake * Jolt(timeS) : 0);
        for (int i = _firstAtDome; i < _beats.Count && _beats[i].TimeS < timeS; i++)
        {
            // Each pulse starts from its own diastolic pressure, which it reaches along the run-off of the one before.
            TrueBeat beat = _beats[i];
            double sinceS = timeS - beat.TimeS - beat.WristArrivalS;
            mmHg +=
                ((beat.Sbp - beat.Dbp) * WaveShape.Radial.At(sinceS))
                + ((_beats[i + 1].Dbp - beat.Dbp) * Math.Clamp(sinceS / _beats[i + 1].RrS, 0, 1));
        }

        double firmness =
            Routine?.Loosening is (var fromS, var share) && timeS > fromS
                ? 1 - (share * Math.Min((timeS - fromS) / 20, 1))
                : 1;
        float field = (float)(
            (HeldDownMt * firmness)
            + (MtPerMmHg * firmness * firmness * firmness * (mmHg - 90))
            + (0.009 * _domeNoise.Noise())
        );
        float tilt = float.DegreesToRadians(DomeTiltDeg);
        return _direction.TiltDeg == DomeTiltDeg
            ? field * _direction.Unit
            : field
                * (
                    _direction = (
                        DomeTiltDeg,
                        new Vector3(0.8f * MathF.Sin(tilt), 0.6f * MathF.Sin(tilt), MathF.Cos(tilt))
                    )
                ).Unit;
    }

    public double AirPa(double timeS) => _wrist?.AirPa(timeS) ?? double.NaN;

    /// <summary>What shaking adds to a signal, about a pulse high: the beat of the steps, and something faster that never repeats.</summary>
    private static double Jolt(double timeS) =>
        double.SinPi(3.6 * timeS) + (0.6 * double.SinPi((6.2 * timeS) + (2 * double.SinPi(0.7 * timeS))));

    /// <summary>Makes the beats up to a time, and moves a cursor past those that have died away.</summary>
    private void Advance(double timeS, ref int first)
    {
        while (_beats[^1].TimeS < timeS + 0.3)
        {
            _beats.Add(_circulation.Next());
        }

        while (_beats[first].TimeS < timeS - 2)
        {
            first++;
        }
    }

    private double Breath(double timeS)
    {
        if (timeS - _breath.FromS >= SlowStepS)
        {
            double now = Circulation.Breath(timeS);
            _breath = (timeS, now, (Circulation.Breath(timeS + SlowStepS) - now) / SlowStepS);
        }

        return _breath.Value + (_breath.Slope * (timeS - _breath.FromS));
    }
}
