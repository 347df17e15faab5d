namespace Radialis.Simulator.Physiology;

/// <summary>One heartbeat as it truly was. Pressures are in mmHg.</summary>
internal readonly record struct TrueBeat(
    double TimeS,
    double RrS,
    double ArrivalS,
    double Sbp,
    double Dbp,
    double PulseSize,
    bool Ectopic
)
{
    /// <summary>At the wrist, which the pulse reaches before the finger.</summary>
    public double WristArrivalS { get; init; }
}

/// <summary>
/// A heart and arteries through the day, beat by beat. Arrival time is made as the body makes it, not as the firmware
/// reads it: a pre-ejection period that follows nervous drive, plus a transit time that follows diastolic pressure
/// through an exponential wall law and the tone of the arm's arteries. So the firmware's straight line is wrong here too.
/// </summary>
internal sealed class Circulation
{
    /// <summary>The weight of a column of blood.</summary>
    public const double BloodColumnMmHgPerCm = 0.78;

    private const double TrunkM = 0.17;
    private const double UpperArmM = 0.32;
    private const double ForearmM = 0.26;
    private const double HandM = 0.1;
    private const double BloodKgPerM3 = 1060;
    private const double PascalsPerMmHg = 133.322;
    private const double EctopicShare = 0.002;

    private readonly SeededRandom _random;
    private readonly Limb? _limb;
    private readonly double _startHour;
    private readonly double _restingBpm;
    private readonly double _restingMap;
    private readonly double _restingPulsePressure;
    private readonly double _stiffness;
    private readonly double _nightDip;
    private double _stress;
    private double _tone;
    private double _slowMmHg;
    private double _effort;
    private double _effortUntilS;
    private TrueBeat _last;

    public Circulation(long seed, double startHour, Limb? limb = null)
    {
        _limb = limb;
        _random = new SeededRandom(seed, 3);
        _startHour = startHour;
        _restingBpm = _random.Between(66, 76);
        _restingMap = _random.Between(88, 100);
        _restingPulsePressure = _random.Between(40, 50);
        _stiffness = _random.Between(7.5, 9.5);
        _nightDip = _random.Between(0.10, 0.16);
        _last = new TrueBeat(-1, 0.8, 0, 0, 0, 0, false);
    }

    /// <summary>How far mean pressure stays down while the wearer stands, in mmHg.</summary>
    public double OrthostaticFall { get; set; }

    /// <summary>From −1 to 1, breathing in. The rate wanders around 15 a minute.</summary>
    public static double Breath(double timeS) => double.SinPi((0.5 * timeS) + (3 * double.SinPi(timeS / 97)));

    /// <summary>0 awake and 1 asleep, from 23:00 to 07:00, with half an hour's slope at each end.</summary>
    public double Sleep(double timeS)
    {
        double sinceBedH = (_startHour + (timeS / 3600) + 1) % 24;
        return Math.Clamp(2 * Math.Min(sinceBedH, 8.25 - sinceBedH), 0, 1);
    }

    public TrueBeat Next()
    {
        double nowS = _last.TimeS;
        double sleep = Sleep(nowS);
        Wander(nowS, sleep);
        double breath = Breath(nowS);
        double mayerWave = double.SinPi(0.19 * nowS);
        (double fall, double reflex) = Standing(nowS);
        double drive = (0.3 * _stress * (1 - (0.6 * sleep))) + _effort - (0.6 * sleep);

        bool ectopic = !_last.Ectopic && _random.Next() < EctopicShare;
        double sinusRrS =
            60
            / (_restingBpm * (1 + (0.3 * drive) + reflex))
            * (1 - (0.03 * (1 + sleep) * breath) + (0.015 * mayerWave) + (0.008 * _random.Noise()));
        double filling =
            ectopic ? 0.66
            : _last.Ectopic ? 1.34
            : 1;

        double map =
            (_restingMap * (1 - (_nightDip * sleep)))
            + (14 * _effort)
            + (3.5 * _stress)
            + _slowMmHg
            + (1.5 * mayerWave)
            - (1.2 * breath)
            - fall;
        double pulsePressure = _restingPulsePressure * (1 + (0.25 * drive) - (0.03 * breath)) * Math.Sqrt(filling);
        double dbp = map - (pulsePressure / 3);

        double preEjectionS = 0.098 - (0.014 * drive) + (0.0015 * breath) + (ectopic ? 0.04 : 0);
        double pulseSize =
            pulsePressure / _restingPulsePressure * (1 - (0.1 * _tone) + (0.3 * sleep)) * (ectopic ? 0.6 : 1);
        double rrS = sinusRrS * filling;
        LimbState arm = _limb?.At(nowS + rrS) ?? default;
        double toWristS =
            preEjectionS
            + Transit(TrunkM, 0, arm.ShoulderCm)
            + Transit(UpperArmM, arm.ShoulderCm, arm.ElbowCm)
            + Transit(ForearmM, arm.ElbowCm, arm.WristCm);
        return _last = new TrueBeat(
            nowS + rrS,
            rrS,
            toWristS + Transit(HandM, arm.WristCm, arm.WristCm),
            dbp + pulsePressure,
            dbp,
            pulseSize,
            ectopic
        )
        {
            WristArrivalS = toWristS,
        };

        // Bramwell and Hill's wave speed, for a wall whose pressure is exponential in its diameter, under the blood column of that part of the arm.
        double Transit(double lengthM, double fromCm, double toCm) =>
            lengthM
            / Math.Sqrt(
                _stiffness
                    * (1 + (0.03 * _tone))
                    * Math.Max(dbp - (BloodColumnMmHgPerCm * (fromCm + toCm) / 2), 25)
                    * PascalsPerMmHg
                    / (2 * BloodKgPerM3)
            );
    }

    /// <summary>On standing up, pressure dips for some seconds, deepest at 8 s, and the heart answers it and stays faster.</summary>
    private (double FallMmHg, double RateShare) Standing(double nowS)
    {
        if (
            _limb?.Act(nowS) is not { Stance: >= Stance.Standing } act
            || nowS - act.StoodUp.TimeS is not (< 1e6 and var sinceS)
        )
        {
            return default;
        }

        double dip = Math.Exp(-0.5 * Math.Pow((sinceS - 8) / 3.5, 2)) * (act.StoodUp.From == Stance.Lying ? 1 : 0.5);
        double settled = 1 - Math.Exp(-sinceS / 10);
        return ((22 * dip) + (OrthostaticFall * settled), (0.25 * dip) + (0.12 * settled));
    }

    private void Wander(double nowS, double sleep)
    {
        _stress = Drift(_stress, 600, 1);
        _tone = Drift(_tone, 1800, 1);
        _slowMmHg = Drift(_slowMmHg, 2400, 3);

        // Walking is effort. A wearer with no routine has a few minutes of it about every two waking hours.
        if (_limb is not null)
        {
            _effortUntilS = _limb.Act(nowS).Stance == Stance.Walking ? nowS + 1 : 0;
        }
        else if (sleep == 0 && _random.Next() < _last.RrS / 7200)
        {
            _effortUntilS = nowS + _random.Between(120, 900);
        }

        _effort += ((nowS < _effortUntilS ? (_limb is null ? 1.3 : 0.8) : 0) - _effort) * _last.RrS / 45;
    }

    /// <summary>One beat's step of a random walk that keeps returning to zero.</summary>
    private double Drift(double value, double memoryS, double sd) =>
        value - (value * _last.RrS / memoryS) + (sd * Math.Sqrt(2 * _last.RrS / memoryS) * _random.Noise());
}
