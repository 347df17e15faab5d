using Radialis.Recordings;

namespace Radialis.Validation.Scoring;

/// <summary>
/// A sensor on the chest or neck at 10 kHz. It rings at each beat and less at the second heart sound, under breathing,
/// mains hum and white noise. For 1.5 s of each minute the chest's is missing, and the neck's is stuck.
/// </summary>
internal sealed class SimulatedAccelerometer(bool onNeck, double seconds, double noiseSd = 0.3)
    : Channel(onNeck ? "neck" : "chest", "g", SampleRateHz, (long)(seconds * SampleRateHz))
{
    private const double SampleRateHz = 10_000;
    private const double FirstBeatS = 0.5;
    private const double MeanRrS = 0.85;

    private const double BreathG = 2;
    private const double BreathRadPerS = 1.6;
    private const double HumG = 0.2;
    private const double MainsHz = 50;

    // A ring is a tone under a bell, cut off at its reach on each side.
    private const double RingWidthS = 0.03;
    private const double RingReachS = 0.1;
    private const double SecondSoundAfterS = 0.31;
    private const double SecondSoundShare = 0.45;
    private const double SecondSoundHz = 31;

    private const double FaultS = 1.5;

    public static double BeatS(long beat)
    {
        double breathingS = 0.05 * Math.Sin(1.3 * beat);
        double slowWaveS = 0.3 * Math.Sin(0.083 * beat);
        double jitterS = 0.02 * Math.Sin(0.37 * beat * beat);
        return FirstBeatS + (MeanRrS * beat) + breathingS + slowWaveS + jitterS;
    }

    public static double TransitMs(double timeS)
    {
        const double MeanMs = 45;
        double slowWaveMs = 12 * Math.Sin(timeS / 17);
        double breathingMs = 3 * Math.Sin(timeS * 1.5);
        return MeanMs + slowWaveMs + breathingMs;
    }

    protected override void ReadInside(long first, Span<double> values)
    {
        FillBackground(first, values);
        AddHeartSounds(first, values);
        AddFaults(first, values);
    }

    private void FillBackground(long first, Span<double> values)
    {
        var random = new Random((int)(first % int.MaxValue) + (onNeck ? 1 : 0));

        // The width of a uniform noise with that SD.
        double noiseWidth = noiseSd * Math.Sqrt(12);
        for (int i = 0; i < values.Length; i++)
        {
            double timeS = (first + i) / RateHz;
            double breath = BreathG * Math.Sin(timeS * BreathRadPerS);
            double hum = HumG * Math.Sin(2 * Math.PI * MainsHz * timeS);
            values[i] = breath + hum + (noiseWidth * (random.NextDouble() - 0.5));
        }
    }

    private void AddHeartSounds(long first, Span<double> values)
    {
        // Beats stray from their mean times, so the search begins two beats early and ends a second late.
        long firstBeat = Math.Max((long)(first / RateHz / MeanRrS) - 2, 0);
        double endS = (first + values.Length) / RateHz;
        double gain = onNeck ? -0.5 : 1;
        double firstSoundHz = onNeck ? 21 : 26;
        for (long beat = firstBeat; BeatS(beat) - 1 < endS; beat++)
        {
            double transitS = onNeck ? TransitMs(BeatS(beat)) / 1000 : 0;
            double centreS = BeatS(beat) + transitS;
            double breathingShare = 0.2 * Math.Sin(beat * 1.3);
            double size = gain * (1 + breathingShare);
            AddRing(first, values, centreS, size, firstSoundHz);
            AddRing(first, values, centreS + SecondSoundAfterS, SecondSoundShare * size, SecondSoundHz);
        }
    }

    private void AddRing(long first, Span<double> values, double centreS, double size, double hz)
    {
        long from = Math.Max((long)((centreS - RingReachS) * RateHz), first);
        double until = Math.Min((centreS + RingReachS) * RateHz, first + values.Length);
        for (long sample = from; sample < until; sample++)
        {
            double sinceS = (sample / RateHz) - centreS;
            double tone = Math.Cos(2 * Math.PI * hz * sinceS);
            double bell = Math.Exp(-Math.Pow(sinceS / RingWidthS, 2));
            values[(int)(sample - first)] += size * tone * bell;
        }
    }

    private void AddFaults(long first, Span<double> values)
    {
        double beforeMinuteS = onNeck ? 10 : 30;
        double faultValue = onNeck ? 0 : double.NaN;
        for (int i = 0; i < values.Length; i++)
        {
            double timeS = (first + i) / RateHz;
            if ((timeS + beforeMinuteS) % 60 < FaultS)
            {
                values[i] = faultValue;
            }
        }
    }
}
