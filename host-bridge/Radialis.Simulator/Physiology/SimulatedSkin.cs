namespace Radialis.Simulator.Physiology;

/// <summary>What the beats give the electrodes and the finger's light sensor, with breathing, hum and noise.</summary>
internal sealed class SimulatedSkin
{
    /// <summary>The chip's ECG filter is thought to lag by this much, and its PPG not at all.</summary>
    public const double EcgLagS = 0.0075;

    // A beat's T wave is over by then.
    private const double EcgLastsS = 0.6;

    private const double EcgBreathShare = 0.06;
    private const double BreathMicrovolts = 70;
    private const double ArtefactMicrovolts = 120;
    private const double HumMicrovolts = 15;
    private const double NoiseMicrovolts = 8;
    private const double MainsHz = 50;

    // As shares of the light that reaches the sensor.
    private const double PulseShare = 0.012;
    private const double PpgBreathShare = 0.0015;
    private const double PpgNoiseShare = 0.00003;

    private const double BreathStepS = 0.05;

    private readonly BeatTrain _train;
    private readonly Routine? _routine;
    private readonly Limb? _limb;
    private readonly SeededRandom _noise;
    private readonly double _lightNanoampsPerMilliamp;

    // A little over one cycle.
    private readonly WaveShape _hum = new(0, 1.1 / MainsHz, t => HumMicrovolts * double.SinPi(2 * MainsHz * t));
    private int _firstBeat;

    // Breathing is slow, so it is worked out now and then and followed in straight lines.
    private (double FromS, double Value, double PerS) _breath = (double.NegativeInfinity, 0, 0);

    public SimulatedSkin(BeatTrain train, Routine? routine, Limb? limb, long seed)
    {
        _train = train;
        _routine = routine;
        _limb = limb;
        _noise = new SeededRandom(seed, RandomStream.Skin);
        _lightNanoampsPerMilliamp = _noise.Between(500, 1000);
    }

    public SkinShapes Shapes { get; set; } = SkinShapes.Typical;

    public BodySignals At(double timeS)
    {
        _train.Advance(timeS, ref _firstBeat);
        List<TrueBeat> beats = _train.Beats;
        SkinShapes shapes = Shapes;
        double breath = Breath(timeS);
        double heartMicrovolts = 0;
        double pulse = 0;
        for (int i = _firstBeat; i < beats.Count; i++)
        {
            TrueBeat beat = beats[i];
            double sinceS = timeS - beat.TimeS;
            pulse += beat.PulseSize * shapes.Pulse.At(sinceS - beat.ArrivalS + shapes.SoonerS);
            if (sinceS < EcgLastsS)
            {
                heartMicrovolts += BeatMicrovolts(beat, sinceS - EcgLagS, breath);
            }
        }

        double shake = _limb?.At(timeS).Shake ?? 0;
        double artefact = shake > 0 ? shake * MotionArtefact.At(timeS) : 0;
        double ecg = ElectrodeIsOff(timeS) ? double.NaN : Ecg(timeS, heartMicrovolts, breath, artefact);
        return new BodySignals(ecg, Ppg(pulse, breath, artefact));
    }

    private double BeatMicrovolts(in TrueBeat beat, double sinceS, double breath)
    {
        if (beat.Ectopic)
        {
            return WaveShape.Ectopic.At(sinceS);
        }

        // Bazett's rule: the T wave comes later when the heart is slow.
        double tWaveS = Shapes.TWavePeakS * Math.Sqrt(beat.RrS);
        double deeperS = Shapes.DeeperSMicrovolts * (1 + (Shapes.SBreathShare * breath)) * WaveShape.SWave.At(sinceS);
        return WaveShape.Normal.At(sinceS) + Shapes.TWave.At(sinceS - tWaveS) + deeperS;
    }

    private bool ElectrodeIsOff(double timeS) =>
        _routine is not null && timeS >= _routine.ElectrodeOff.FromS && timeS < _routine.ElectrodeOff.UntilS;

    private double Ecg(double timeS, double heartMicrovolts, double breath, double artefact)
    {
        double mainsCycles = timeS * MainsHz;
        double intoCycleS = (mainsCycles - Math.Floor(mainsCycles)) / MainsHz;
        return (heartMicrovolts * (1 + (EcgBreathShare * breath)))
            + (BreathMicrovolts * breath)
            + (ArtefactMicrovolts * artefact)
            + _hum.At(intoCycleS)
            + (NoiseMicrovolts * _noise.Noise());
    }

    private double Ppg(double pulse, double breath, double artefact)
    {
        double absorbed = PulseShare * (pulse + artefact);
        double noiseShare = PpgNoiseShare + (PulseShare * Shapes.PpgNoiseShare);
        double passed = 1 - absorbed + (PpgBreathShare * breath) + (noiseShare * _noise.Noise());
        return _lightNanoampsPerMilliamp * passed;
    }

    private double Breath(double timeS)
    {
        if (timeS - _breath.FromS >= BreathStepS)
        {
            double now = Circulation.Breath(timeS);
            double next = Circulation.Breath(timeS + BreathStepS);
            _breath = (FromS: timeS, Value: now, PerS: (next - now) / BreathStepS);
        }

        return _breath.Value + (_breath.PerS * (timeS - _breath.FromS));
    }
}
