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

/// <summary>A waveform taken apart into beats, and their mean.</summary>
/// <param name="Cleaned">The cleaned waveform, less the spline through its onsets if that was asked for.</param>
/// <param name="OnsetIndices">Ascending.</param>
/// <param name="Beats">Those that are whole and could be heartbeats.</param>
/// <param name="Mean">Null when the waveform holds no pulse.</param>
internal sealed record PulseShape(Signal Cleaned, int[] OnsetIndices, IReadOnlyList<SingleBeat> Beats, Signal? Mean)
{
    private const double LongestBeatS = 2.2;
    private const int FewestSamplesABeat = 5;

    // Noise also has peaks, but they are not alike.
    private const double LeastShareAlike = 0.4;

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
        int[] onsets = [.. Onsets.Find(clean, settings.Onsets).Where(onset => !double.IsNaN(clean.Values[onset]))];
        if (onsets.Length < 2)
        {
            return new PulseShape(clean, onsets, Beats: [], Mean: null);
        }

        Signal level = settings.Spline ? LessSplineThrough(onsets, clean) : clean;
        IEnumerable<(int From, int Until)> betweenOnsets = onsets.Zip(onsets.Skip(1));
        (int From, int Until)[] spans = [.. betweenOnsets.Where(span => IsBeat(span.From, span.Until, level, raw))];
        if (spans.Length == 0)
        {
            return new PulseShape(level, onsets, Beats: [], Mean: null);
        }

        Signal[] shapes = [.. spans.Select(span => Scaled(level.Slice(span.From, span.Until)))];
        int usualLength = (int)shapes.Select(shape => (double)shape.Length).Median();
        double[][] padded = [.. shapes.Select(shape => CutOrPadded(shape, usualLength))];
        double[] medianBeat = SampleBySample(padded, usualLength, values => values.Median());

        var beats = new SingleBeat[spans.Length];
        for (int i = 0; i < beats.Length; i++)
        {
            bool isAlike = Peaks.Correlation(padded[i], medianBeat) >= settings.LeastLikeness;
            beats[i] = new SingleBeat(spans[i].From, spans[i].Until, shapes[i], PulsePoints.Of(shapes[i]), isAlike);
        }

        double[][] alike = [.. padded.Where((_, i) => beats[i].InMean)];
        if (alike.Length < LeastShareAlike * beats.Length)
        {
            return new PulseShape(level, onsets, beats, Mean: null);
        }

        double[] meanBeat = SampleBySample(alike, usualLength, values => values.Average());
        return new PulseShape(level, onsets, beats, Scaled(new Signal(meanBeat, raw.RateHz)));
    }

    private static Signal LessSplineThrough(int[] onsets, Signal clean)
    {
        CubicSpline baseline = CubicSpline.InterpolateNaturalSorted(
            [.. onsets.Select(onset => (double)onset)],
            [.. onsets.Select(onset => clean.Values[onset])]
        );
        return clean.Map((value, i) => value - baseline.Interpolate(Math.Clamp(i, onsets[0], onsets[^1])));
    }

    private static bool IsBeat(int from, int until, Signal level, Signal raw)
    {
        int samples = until - from;
        double seconds = samples / raw.RateHz;
        bool hasBeatLength = samples >= FewestSamplesABeat && seconds is >= Peaks.ShortestBeatS and <= LongestBeatS;
        if (!hasBeatLength || !level.IsWhole(from, until))
        {
            return false;
        }

        // A flat line leaves only rounding after cleaning, so the raw samples must move too.
        bool rawMoves = raw.Values.AsSpan(from..until).ContainsAnyExcept(raw.Values[from]);
        bool rises = level.Highest(from, until) > from;
        return rawMoves && rises;
    }

    /// <summary>From 0 at its onset to 1 at its top.</summary>
    private static Signal Scaled(Signal beat)
    {
        double height = beat.Values.Max() - beat.Values[0];
        return beat.Map((value, _) => (value - beat.Values[0]) / height);
    }

    /// <summary>A short beat is padded with its last value.</summary>
    private static double[] CutOrPadded(Signal shape, int length) =>
        [.. Enumerable.Range(0, length).Select(i => shape.Values[Math.Min(i, shape.Length - 1)])];

    private static double[] SampleBySample(double[][] beats, int length, Func<IEnumerable<double>, double> statistic) =>
        [.. Enumerable.Range(0, length).Select(i => statistic(beats.Select(beat => beat[i])))];
}
