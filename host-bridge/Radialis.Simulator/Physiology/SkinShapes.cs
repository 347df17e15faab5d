namespace Radialis.Simulator.Physiology;

/// <summary>How one person's beats look to the electrodes and the finger's sensor. People differ widely.</summary>
internal sealed record SkinShapes
{
    public static SkinShapes Typical { get; } = new();

    /// <summary>With its peak at 0.</summary>
    public WaveShape TWave { get; init; } = WaveShape.TWave;

    /// <summary>From the R peak to the T wave's, at 60 beats a minute.</summary>
    public double TWavePeakS { get; init; } = 0.29;

    /// <summary>How much deeper than the typical one the S wave is.</summary>
    public double DeeperSMicrovolts { get; init; }

    /// <summary>The share of that which comes and goes with breathing, as the heart turns in the chest.</summary>
    public double SBreathShare { get; init; }

    public WaveShape Pulse { get; init; } = WaveShape.Pulse;

    /// <summary>As a share of the pulse's height. A faint pulse has much of it.</summary>
    public double PpgNoiseShare { get; init; }

    /// <summary>Pulses are seen this much sooner, as in a short arm with stiff arteries.</summary>
    public double SoonerS { get; init; }

    /// <summary>Anyone. T waves run from low to over twice the R wave, and pulses from plain to ringing.</summary>
    public static SkinShapes OfAnyone(long seed)
    {
        var random = new SeededRandom(seed, RandomStream.Shapes);
        double tWaveSign = random.Next() < 0.25 ? -1 : 1;
        double tWaveMicrovolts = tWaveSign * random.Between(0.2, 2.5) * WaveShape.RMicrovolts;
        bool rings = random.Next() < 0.4;
        bool isFaint = !rings && random.Next() < 0.4;
        return new SkinShapes
        {
            TWave = WaveShape.PeakedTWave(tWaveMicrovolts, fallS: random.Between(0.023, 0.04)),
            TWavePeakS = random.Between(0.23, 0.33),
            DeeperSMicrovolts = random.Between(0, 0.5) * WaveShape.RMicrovolts,
            SBreathShare = random.Between(0, 0.7),
            Pulse = rings
                ? WaveShape.RingingPulse(periodS: random.Between(0.3, 0.4), echoShare: random.Between(0.15, 0.45))
                : WaveShape.DicroticPulse(dicroticHeight: random.Between(0, 0.5)),
            PpgNoiseShare = isFaint ? random.Between(0.03, 0.15) : 0,
            SoonerS = random.Between(0, 0.12),
        };
    }
}
