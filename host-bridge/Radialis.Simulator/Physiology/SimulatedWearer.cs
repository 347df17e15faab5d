using Radialis.Analysis;
using Radialis.Analysis.Scoring;

namespace Radialis.Simulator.Physiology;

/// <summary>A made-up person whose true pressure is known. It proves the plumbing, and is no evidence of accuracy.</summary>
internal sealed class SimulatedWearer : IBody
{
    /// <summary>The chip's ECG filter is thought to lag by this much, and its PPG not at all.</summary>
    public const double EcgLagS = 0.0075;

    private const double MainsHz = 50;
    private const double SlowStepS = 0.05;

    private readonly Circulation _circulation;
    private readonly SeededRandom _noise;
    private readonly List<TrueBeat> _beats = [];
    private readonly double _light;
    private readonly WaveShape _mains = new(0, 1.1 / MainsHz, t => 15 * double.SinPi(2 * MainsHz * t));
    private int _first;

    // Breathing is slow, so it is worked out now and then and followed in straight lines.
    private (double FromS, double Value, double Slope) _breath = (double.NegativeInfinity, 0, 0);

    /// <param name="seed">Decides the person and their day.</param>
    /// <param name="startHour">The time on their clock when the simulation starts.</param>
    public SimulatedWearer(long seed, double startHour = 8)
    {
        _circulation = new Circulation(seed, startHour);
        _noise = new SeededRandom(seed, 4);
        _light = _noise.Between(500, 1000);
        _beats.Add(_circulation.Next());
    }

    /// <summary>Every beat so far, and one or two to come.</summary>
    public IReadOnlyList<TrueBeat> Beats => _beats;

    public bool IsAsleep(double timeS) => _circulation.Sleep(timeS) > 0.5;

    /// <summary>The true mean of the 30 s before a time that has passed, rounded as a cuff would.</summary>
    public CuffReading ReadCuff(double timeS)
    {
        TrueBeat[] window = [.. _beats.Where(beat => beat.TimeS > timeS - CuffReading.WindowS && beat.TimeS <= timeS)];
        return Tracking.Rounded(new CuffReading(timeS, window.Average(beat => beat.Sbp), window.Average(beat => beat.Dbp)));
    }

    public BodySignals At(double timeS)
    {
        while (_beats[^1].TimeS < timeS + 0.3)
        {
            _beats.Add(_circulation.Next());
        }

        while (_beats[_first].TimeS < timeS - 2)
        {
            _first++;
        }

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
                ecg += beat.Ectopic ? WaveShape.Ectopic.At(sinceS) : WaveShape.Normal.At(sinceS) + WaveShape.TWave.At(sinceS - (0.29 * Math.Sqrt(beat.RrS)));
            }
        }

        double mainsCycles = timeS * MainsHz;
        return new BodySignals(
            (ecg * (1 + (0.06 * breath))) + (70 * breath) + _mains.At((mainsCycles - Math.Floor(mainsCycles)) / MainsHz) + (8 * _noise.Noise()),
            _light * (1 - (0.012 * pulse) + (0.0015 * breath) + (0.00003 * _noise.Noise())));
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
