namespace Radialis.Simulator.Physiology;

/// <summary>
/// A heart and arteries through the day, beat by beat. Arrival time is made as the body makes it, not as the firmware
/// reads it: a pre-ejection period that follows nervous drive, plus a transit time that follows diastolic pressure
/// through an exponential wall law and the tone of the arm's arteries. So the firmware's straight line is wrong here,
/// as it is for a real body.
/// </summary>
internal sealed class Circulation
{
    private const double EctopicShare = 0.002;
    private const double MayerWaveHz = 0.095;

    // An ectopic beat comes after this share of the usual interval, and the beat after it makes up the time.
    private const double EctopicFilling = 0.66;
    private const double CompensatoryFilling = 1.34;

    private readonly SeededRandom _random;
    private readonly Limb? _limb;
    private readonly double _startHour;
    private readonly double _restingBpm;
    private readonly double _restingMap;
    private readonly double _restingPulsePressure;
    private readonly double _stiffness;
    private readonly double _nightDipShare;

    // Stress and tone wander about 0 with an SD of 1. Effort is 0 at rest, and about 1 at work.
    private double _stress;
    private double _tone;
    private double _slowMmHg;
    private double _effort;
    private double _effortUntilS;
    private TrueBeat _last = new() { TimeS = -1, RrS = 0.8 };

    public Circulation(long seed, double startHour, Limb? limb = null)
    {
        _limb = limb;
        _random = new SeededRandom(seed, RandomStream.Circulation);
        _startHour = startHour;
        _restingBpm = _random.Between(66, 76);
        _restingMap = _random.Between(88, 100);
        _restingPulsePressure = _random.Between(40, 50);
        _stiffness = _random.Between(7.5, 9.5);
        _nightDipShare = _random.Between(0.10, 0.16);
    }

    /// <summary>How far mean pressure stays down while the wearer stands, in mmHg.</summary>
    public double OrthostaticFallMmHg { get; set; }

    /// <summary>From this time mean pressure is this much lower, with no reflex to hide it.</summary>
    public (double FromS, double MmHg) Decline { get; set; }

    /// <summary>From −1 to 1, breathing in. The rate wanders around 15 a minute.</summary>
    public static double Breath(double timeS)
    {
        const double BreathsPerS = 0.25;
        const double WanderHalfPeriodS = 97;
        double wanderHalfBreaths = 3 * double.SinPi(timeS / WanderHalfPeriodS);
        return double.SinPi((2 * BreathsPerS * timeS) + wanderHalfBreaths);
    }

    /// <summary>0 awake and 1 asleep, from 23:00 to 07:00, with half an hour's slope at each end.</summary>
    public double Sleep(double timeS)
    {
        const double BedHour = 23;
        const double NightH = 8.25;
        const double SlopeH = 0.5;
        double hour = _startHour + (timeS / 3600);
        double sinceBedH = (hour + (24 - BedHour)) % 24;
        double fromNearerEndH = Math.Min(sinceBedH, NightH - sinceBedH);
        return Math.Clamp(fromNearerEndH / SlopeH, 0, 1);
    }

    public TrueBeat Next()
    {
        double nowS = _last.TimeS;
        double sleep = Sleep(nowS);
        Wander();
        Exert(nowS, sleep);
        var influences = new Influences(
            Sleep: sleep,
            Drive: NervousDrive(sleep),
            Breath: Breath(nowS),
            MayerWave: double.SinPi(2 * MayerWaveHz * nowS),
            Standing: StandingResponse.To(_limb?.ActAt(nowS), nowS, OrthostaticFallMmHg)
        );

        bool ectopic = !_last.Ectopic && _random.Next() < EctopicShare;
        double filling = Filling(ectopic);
        double rrS = SinusRrS(influences) * filling;
        double pulsePressure = PulsePressure(influences, filling);
        double declineMmHg = nowS >= Decline.FromS ? Decline.MmHg : 0;
        double dbp = MeanPressure(influences) - declineMmHg - (pulsePressure / 3);

        double tonedStiffness = _stiffness * (1 + (0.03 * _tone)) * influences.Standing.StiffnessFactor;
        var arteries = new Arteries(tonedStiffness, dbp, _limb?.At(nowS + rrS) ?? default);
        double preEjectionS = PreEjectionS(influences, ectopic);
        double toWristS = preEjectionS + arteries.TrunkTransitS + arteries.UpperArmTransitS + arteries.ForearmTransitS;

        _last = new TrueBeat
        {
            TimeS = nowS + rrS,
            RrS = rrS,
            ArrivalS = toWristS + arteries.HandTransitS,
            WristArrivalS = toWristS,
            Sbp = dbp + pulsePressure,
            Dbp = dbp,
            PulseSize = FingerPulseSize(pulsePressure, sleep, ectopic),
            Ectopic = ectopic,
        };
        return _last;
    }

    private static double PreEjectionS(in Influences influences, bool ectopic)
    {
        const double RestingS = 0.098;
        double driveS = 0.014 * influences.Drive;
        double breathS = 0.0015 * influences.Breath;
        double ectopicS = ectopic ? 0.04 : 0;
        return RestingS - driveS + breathS + ectopicS - influences.Standing.PreEjectionShorteningS;
    }

    private double NervousDrive(double sleep)
    {
        double calm = 0.6 * sleep;
        double feltStress = 0.3 * _stress * (1 - calm);
        return feltStress + _effort - calm;
    }

    /// <summary>How long the heart fills before this beat, as a share of the usual.</summary>
    private double Filling(bool ectopic)
    {
        if (ectopic)
        {
            return EctopicFilling;
        }

        return _last.Ectopic ? CompensatoryFilling : 1;
    }

    private double SinusRrS(in Influences influences)
    {
        double driveShare = 0.3 * influences.Drive;
        double bpm = _restingBpm * (1 + driveShare + influences.Standing.RateShare);

        double sinusArrhythmiaShare = 0.03 * (1 + influences.Sleep) * influences.Breath;
        double mayerWaveShare = 0.015 * influences.MayerWave;
        double jitterShare = 0.008 * _random.Noise();
        return 60 / bpm * (1 - sinusArrhythmiaShare + mayerWaveShare + jitterShare);
    }

    private double MeanPressure(in Influences influences)
    {
        double restMmHg = _restingMap * (1 - (_nightDipShare * influences.Sleep));
        double effortMmHg = 14 * _effort;
        double stressMmHg = 3.5 * _stress;
        double mayerWaveMmHg = 1.5 * influences.MayerWave;
        double breathMmHg = 1.2 * influences.Breath;
        double standingMmHg = influences.Standing.FallMmHg;
        return restMmHg + effortMmHg + stressMmHg + _slowMmHg + mayerWaveMmHg - breathMmHg - standingMmHg;
    }

    private double PulsePressure(in Influences influences, double filling)
    {
        double driveShare = 0.25 * influences.Drive;
        double breathShare = 0.03 * influences.Breath;
        double uprightShare = influences.Standing.NarrowingShare;
        return _restingPulsePressure * (1 + driveShare - breathShare - uprightShare) * Math.Sqrt(filling);
    }

    private double FingerPulseSize(double pulsePressure, double sleep, bool ectopic)
    {
        double constriction = 0.1 * _tone;
        double dilation = 0.3 * sleep;
        double strength = ectopic ? 0.6 : 1;
        return pulsePressure / _restingPulsePressure * (1 - constriction + dilation) * strength;
    }

    private void Wander()
    {
        _stress = Drift(_stress, memoryS: 600, sd: 1);
        _tone = Drift(_tone, memoryS: 1800, sd: 1);
        _slowMmHg = Drift(_slowMmHg, memoryS: 2400, sd: 3);
    }

    /// <summary>One beat's step of a random walk that keeps returning to zero.</summary>
    private double Drift(double value, double memoryS, double sd)
    {
        double forgotten = value * _last.RrS / memoryS;
        double step = sd * Math.Sqrt(2 * _last.RrS / memoryS) * _random.Noise();
        return value - forgotten + step;
    }

    /// <summary>
    /// Walking is effort. A wearer with no routine has a few minutes of it about every two waking hours.
    /// </summary>
    private void Exert(double nowS, double sleep)
    {
        const double BoutEveryS = 7200;
        const double BoutEffort = 1.3;
        const double WalkingEffort = 0.8;
        const double ResponseS = 45;

        if (_limb is not null)
        {
            _effortUntilS = _limb.ActAt(nowS).Stance == Stance.Walking ? nowS + 1 : 0;
        }
        else if (sleep == 0 && _random.Next() < _last.RrS / BoutEveryS)
        {
            double boutS = _random.Between(120, 900);
            _effortUntilS = nowS + boutS;
        }

        double fullEffort = _limb is null ? BoutEffort : WalkingEffort;
        double target = nowS < _effortUntilS ? fullEffort : 0;
        _effort += (target - _effort) * _last.RrS / ResponseS;
    }

    /// <summary>What acts on one beat. Drive is 0 at rest, and the two waves run from −1 to 1.</summary>
    private readonly record struct Influences(
        double Sleep,
        double Drive,
        double Breath,
        double MayerWave,
        StandingResponse Standing
    );
}
