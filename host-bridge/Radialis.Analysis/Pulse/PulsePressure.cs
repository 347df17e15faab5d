using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;
using Radialis.Core;

namespace Radialis.Analysis.Pulse;

/// <summary>One beat's pressures in mmHg. <paramref name="Incisura"/> is null when it has no notch.</summary>
internal sealed record PressureBeat(double TimeS, double EndS, double Sbp, double Dbp, double Map, double? Incisura);

/// <summary>
/// A calibrated waveform beside a reference, once the lag between them is taken out. Errors are ours less the
/// reference's.
/// </summary>
internal sealed record WaveAgreement(
    double LagS,
    double Correlation,
    double RmseMmHg,
    double SpectrumCorrelation,
    Comparison[] Sbp,
    Comparison[] Dbp,
    Comparison[] Map
);

/// <summary>
/// A pulse waveform in mmHg, scaled so that its onsets and its mean meet a cuff reading's DBP and MAP.
/// </summary>
internal sealed record PulsePressure(Signal MmHg, IReadOnlyList<PressureBeat> Beats, CuffReading Cuff)
{
    private const double DriftWindowS = 3;
    private const double FineHz = 25;

    // The thesis's level 6 at 100 Hz, and at no rate a level that reaches higher, which would cut into a slow
    // heartbeat.
    private const double CoarseHz = 0.56;

    private const double LongestLagS = 1.5;
    private const double LagSampleS = 60;
    private const int FewestComparedBeats = 3;
    private const double SpectrumFromHz = 0.5;
    private const double SpectrumUntilHz = 15;

    /// <returns>Null when the waveform's mean is not above its onsets.</returns>
    public static PulsePressure? Calibrate(Signal raw, PulseShape shape, CuffReading cuff)
    {
        Signal clean = Wavelets.Clean(
            Filters.LessMovingAverage(raw, DriftWindowS),
            WaveletKind.Daubechies,
            Wavelets.LevelFor(FineHz, raw.RateHz),
            Wavelets.LevelFor(CoarseHz, raw.RateHz)
        );
        SingleBeat[] beats = [.. shape.Beats.Where(beat => beat.InMean)];
        double onsetLevel = beats.Average(beat => clean.Values[beat.From]);
        double meanLevel = beats.SelectMany(beat => clean.Values[beat.From..beat.Until]).Average();
        double mapAboveDbp = (cuff.Sbp - cuff.Dbp) / 3;
        double gain = mapAboveDbp / (meanLevel - onsetLevel);
        if (!double.IsFinite(gain) || gain <= 0)
        {
            return null;
        }

        Signal mmHg = clean.Map((value, _) => (gain * (value - onsetLevel)) + cuff.Dbp);
        return new PulsePressure(mmHg, [.. beats.Select(beat => PressuresOf(beat, mmHg))], cuff);
    }

    /// <returns>Null when the two hardly overlap in time.</returns>
    public WaveAgreement? Compare(Signal reference)
    {
        double lagS = LagOf(reference);
        Signal aligned = Resampled(reference, MmHg, lagS);
        (PressureBeat Ours, Signal Reference)[] matches = [.. MatchBeats(aligned)];
        if (matches.Length < FewestComparedBeats)
        {
            return null;
        }

        double cuffMap = (Cuff.Sbp + (2 * Cuff.Dbp)) / 3;
        double meanSquaredError = MmHg.Less(aligned).Map((error, _) => error * error).Mean();
        return new WaveAgreement(
            lagS,
            Correlation: Peaks.Correlation(MmHg.Values, aligned.Values),
            RmseMmHg: Math.Sqrt(meanSquaredError),
            SpectrumCorrelation: Peaks.Correlation(PulseSpectrum(MmHg), PulseSpectrum(aligned)),
            Sbp: Comparisons(beat => beat.Sbp, wave => wave.Values.Max(), Cuff.Sbp),
            Dbp: Comparisons(beat => beat.Dbp, wave => wave.Values.Min(), Cuff.Dbp),
            Map: Comparisons(beat => beat.Map, wave => wave.Mean(), cuffMap)
        );

        Comparison[] Comparisons(Func<PressureBeat, double> estimate, Func<Signal, double> truth, double held) =>
            [.. matches.Select(match => new Comparison(truth(match.Reference), held, estimate(match.Ours), Sd: null))];
    }

    private static PressureBeat PressuresOf(SingleBeat beat, Signal mmHg)
    {
        Signal wave = mmHg.Slice(beat.From, beat.Until);
        return new PressureBeat(
            TimeS: wave.StartS,
            EndS: wave.TimeS(wave.Length),
            Sbp: wave.Values.Max(),
            Dbp: wave.Values[0],
            Map: wave.Mean(),
            Incisura: beat.Points.Notch is { } notch ? mmHg.At(wave.StartS + (notch.TimeMs / 1000)) : null
        );
    }

    /// <summary>A signal's values a lag after each of another's samples.</summary>
    private static Signal Resampled(Signal signal, Signal onto, double lagS) =>
        onto.Map((_, i) => signal.At(onto.TimeS(i) + lagS));

    private static double[] PulseSpectrum(Signal signal) =>
        Filters.Spectrum(signal).Between(SpectrumFromHz, SpectrumUntilHz).Values;

    /// <summary>The lag at which the first minute that both have correlates best.</summary>
    private double LagOf(Signal reference)
    {
        double startS = Math.Max(MmHg.StartS, reference.StartS);
        Signal sample = MmHg.Between(startS, startS + LagSampleS);
        int reach = MmHg.Samples(LongestLagS);
        IEnumerable<double> lagsS = Enumerable.Range(-reach, 2 * reach).Select(shift => shift / MmHg.RateHz);
        return lagsS.MaxBy(lagS => Peaks.Correlation(sample.Values, Resampled(reference, sample, lagS).Values));
    }

    /// <summary>Each beat with the reference's waveform for the same time, if none of that is missing.</summary>
    private IEnumerable<(PressureBeat Ours, Signal Reference)> MatchBeats(Signal alignedReference)
    {
        foreach (PressureBeat beat in Beats)
        {
            Signal wave = alignedReference.Between(beat.TimeS, beat.EndS);
            if (wave.IsWhole(0, wave.Length))
            {
                yield return (beat, wave);
            }
        }
    }
}
