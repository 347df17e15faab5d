using MathNet.Numerics.Interpolation;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Pulse;

/// <param name="Wavelet">For cleaning.</param>
/// <param name="FineHz">What is faster is noise. The nearest wavelet level is used.</param>
/// <param name="CoarseHz">What is slower is drift.</param>
/// <param name="Onsets">The detector.</param>
/// <param name="Spline">Whether a spline through the onsets is taken away.</param>
/// <param name="LeastLikeness">The correlation with the usual beat that a beat needs to join the mean.</param>
internal sealed record PulseSettings(
    WaveletKind Wavelet = WaveletKind.Meyer,
    double FineHz = 25,
    double CoarseHz = 0.39,
    OnsetMethod Onsets = OnsetMethod.SlopeSum,
    bool Spline = true,
    double LeastLikeness = 0.9
);

/// <summary>One beat from onset to onset, scaled to a height of 1.</summary>
internal sealed record SingleBeat(int From, int Until, Signal Shape, PulsePoints Points, bool InMean);

/// <summary>A waveform taken apart into beats, and their mean. <paramref name="Mean"/> is null when it holds no pulse.</summary>
internal sealed record PulseShape(Signal Level, int[] OnsetIndices, IReadOnlyList<SingleBeat> Beats, Signal? Mean)
{
    private const double LongestBeatS = 2.2;

    public PulsePoints? Points { get; } = Mean is null ? null : PulsePoints.Of(Mean);

    public PulseFeatures? Features => Mean is null || Points is null ? null : new PulseFeatures(Mean, Points);

    public static PulseShape Of(Signal raw, PulseSettings settings)
    {
        Signal clean = Wavelets.Clean(
            raw,
            settings.Wavelet,
            Wavelets.LevelFor(settings.FineHz, raw.RateHz),
            Wavelets.LevelFor(settings.CoarseHz, raw.RateHz)
        );
        int[] onsets = [.. Onsets.Find(clean, settings.Onsets).Where(onset => clean.IsWhole(onset, onset + 1))];
        if (onsets.Length < 2)
        {
            return new PulseShape(clean, onsets, [], null);
        }

        CubicSpline baseline = CubicSpline.InterpolateNaturalSorted(
            [.. onsets.Select(onset => (double)onset)],
            [.. onsets.Select(onset => clean.Values[onset])]
        );
        Signal level = settings.Spline
            ? clean.Map((value, i) => value - baseline.Interpolate(Math.Clamp(i, onsets[0], onsets[^1])))
            : clean;

        // A flat line leaves only rounding after cleaning, so the raw samples must move too.
        (int From, int Until)[] spans =
        [
            .. onsets
                .Zip(onsets.Skip(1))
                .Where(span =>
                    level.IsWhole(span.First, span.Second)
                    && (span.Second - span.First) / raw.RateHz is >= Peaks.ShortestBeatS and <= LongestBeatS
                )
                .Where(span =>
                    span.Second - span.First > 4
                    && raw.Values.AsSpan(span.First..span.Second).ContainsAnyExcept(raw.Values[span.First])
                )
                .Where(span => level.Highest(span.First, span.Second) > span.First),
        ];
        if (spans.Length == 0)
        {
            return new PulseShape(level, onsets, [], null);
        }

        int length = (int)spans.Select(span => (double)(span.Until - span.From)).Median();
        Signal[] shapes = [.. spans.Select(span => Scaled(level.Slice(span.From, span.Until)))];
        double[] Padded(Signal shape) =>
            [.. Enumerable.Range(0, length).Select(i => shape.Values[Math.Min(i, shape.Length - 1)])];
        double[][] padded = [.. shapes.Select(Padded)];
        double[] usual = [.. Enumerable.Range(0, length).Select(i => padded.Select(shape => shape[i]).Median())];
        SingleBeat[] beats =
        [
            .. spans.Select(
                (span, i) =>
                    new SingleBeat(
                        span.From,
                        span.Until,
                        shapes[i],
                        PulsePoints.Of(shapes[i]),
                        Peaks.Correlation(padded[i], usual) >= settings.LeastLikeness
                    )
            ),
        ];
        double[][] kept = [.. padded.Where((_, i) => beats[i].InMean)];

        // Noise also has peaks, but they are not alike.
        return new PulseShape(
            level,
            onsets,
            beats,
            kept.Length < 0.4 * beats.Length
                ? null
                : Scaled(
                    new Signal(
                        [.. Enumerable.Range(0, length).Select(i => kept.Average(shape => shape[i]))],
                        raw.RateHz
                    )
                )
        );
    }

    private static Signal Scaled(Signal beat)
    {
        double height = beat.Values.Max() - beat.Values[0];
        return beat.Map((value, _) => (value - beat.Values[0]) / height);
    }
}
