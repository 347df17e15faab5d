using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;
using Radialis.Core;

namespace Radialis.Analysis.Pulse;

/// <summary>One beat's pressures in mmHg. <paramref name="Incisura"/> is null when it has no notch.</summary>
internal sealed record PressureBeat(double TimeS, double EndS, double Sbp, double Dbp, double Map, double? Incisura);

/// <summary>A calibrated waveform beside a reference, once the lag between them is taken out. Errors are ours less the reference's.</summary>
internal sealed record WaveAgreement(
    double LagS,
    double Correlation,
    double RmseMmHg,
    double SpectrumCorrelation,
    Comparison[] Sbp,
    Comparison[] Dbp,
    Comparison[] Map
);

/// <summary>A pulse waveform in mmHg, scaled so that its onsets and its mean meet a cuff reading's DBP and MAP.</summary>
internal sealed record PulsePressure(Signal MmHg, IReadOnlyList<PressureBeat> Beats, CuffReading Cuff)
{
    private const double LongestLagS = 1.5;

    // The thesis's level 6 at 100 Hz, and at no rate a level that reaches higher, which would cut into a slow heartbeat.
    private const double CoarseHz = 0.56;

    /// <returns>Null when the waveform's mean is not above its onsets.</returns>
    public static PulsePressure? Calibrate(Signal raw, PulseShape shape, CuffReading cuff)
    {
        Signal clean = Wavelets.Clean(
            raw.Less(Filters.MovingAverage(raw, 3)),
            WaveletKind.Daubechies,
            Wavelets.LevelFor(25, raw.RateHz),
            Wavelets.LevelFor(CoarseHz, raw.RateHz)
        );
        SingleBeat[] kept = [.. shape.Beats.Where(beat => beat.InMean)];
        double onset = kept.Average(beat => clean.Values[beat.From]);
        double gain =
            (cuff.Sbp - cuff.Dbp)
            / 3
            / (kept.SelectMany(beat => clean.Values[beat.From..beat.Until]).Average() - onset);
        Signal mmHg = clean.Map((value, _) => (gain * (value - onset)) + cuff.Dbp);
        PressureBeat Read(SingleBeat beat)
        {
            Signal one = mmHg.Slice(beat.From, beat.Until);
            return new PressureBeat(
                one.StartS,
                one.TimeS(one.Length),
                one.Values.Max(),
                one.Values[0],
                one.Mean(),
                beat.Points.Notch is { } notch ? mmHg.At(one.StartS + (notch.TimeMs / 1000)) : null
            );
        }

        return gain is > 0 and < double.PositiveInfinity ? new PulsePressure(mmHg, [.. kept.Select(Read)], cuff) : null;
    }

    /// <returns>Null when the two hardly overlap in time.</returns>
    public WaveAgreement? Compare(Signal reference)
    {
        Signal Moved(Signal onto, double lagS) => onto.Map((_, i) => reference.At(onto.TimeS(i) + lagS));
        Signal start = MmHg.Between(
            Math.Max(MmHg.StartS, reference.StartS),
            Math.Max(MmHg.StartS, reference.StartS) + 60
        );
        int reach = MmHg.Samples(LongestLagS);
        double lagS = Enumerable
            .Range(-reach, 2 * reach)
            .Select(step => step / MmHg.RateHz)
            .MaxBy(lag => Peaks.Correlation(start.Values, Moved(start, lag).Values));
        Signal moved = Moved(MmHg, lagS);
        (PressureBeat Ours, Signal Theirs)[] pairs =
        [
            .. Beats
                .Select(beat => (beat, moved.Between(beat.TimeS, beat.EndS)))
                .Where(pair => pair.Item2.IsWhole(0, pair.Item2.Length)),
        ];
        Comparison[] Side(Func<PressureBeat, double> ours, Func<Signal, double> theirs, double held) =>
            [.. pairs.Select(pair => new Comparison(theirs(pair.Theirs), held, ours(pair.Ours), null))];
        return pairs.Length < 3
            ? null
            : new WaveAgreement(
                lagS,
                Peaks.Correlation(MmHg.Values, moved.Values),
                Math.Sqrt(MmHg.Less(moved).Map((error, _) => error * error).Mean()),
                Peaks.Correlation(
                    Filters.Spectrum(MmHg).Between(0.5, 15).Values,
                    Filters.Spectrum(moved).Between(0.5, 15).Values
                ),
                Side(beat => beat.Sbp, wave => wave.Values.Max(), Cuff.Sbp),
                Side(beat => beat.Dbp, wave => wave.Values.Min(), Cuff.Dbp),
                Side(beat => beat.Map, wave => wave.Mean(), (Cuff.Sbp + (2 * Cuff.Dbp)) / 3)
            );
    }
}
