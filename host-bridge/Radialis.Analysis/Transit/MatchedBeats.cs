using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Transit;

/// <summary>
/// The beats of one band-passed channel, found by a matched filter whose template comes from the channel itself.
/// </summary>
internal sealed record MatchedBeats(Signal Template, double[] TimesS)
{
    private const double HalfWidthS = 0.1;
    private const double EnvelopeWindowS = 0.06;
    private const int TemplateCandidates = 40;
    private const double LeastLikeness = 0.7;

    // Filtered noise also looks like a template now and then, but stands little above the rest of the signal.
    private const double LeastTimesBackground = 4;
    private const int BackgroundStride = 16;

    /// <param name="signal">Band-passed.</param>
    /// <param name="eitherSign">
    /// Whether a beat's mark may be a trough, as on an accelerometer that can face either way.
    /// </param>
    public static MatchedBeats Find(Signal signal, bool eitherSign)
    {
        Signal rectified = signal.Map((value, _) => eitherSign ? Math.Abs(value) : Math.Max(value, 0));
        Signal envelope = Filters.MovingAverage(rectified, EnvelopeWindowS);
        double apartS = Math.Max(Peaks.ShortestBeatS, 0.5 * Peaks.PeriodS(envelope));
        int half = signal.Samples(HalfWidthS);
        var filter = new MatchedFilter(signal, half, apartS);

        int[] roughBeats = filter.RoughBeats(rectified, envelope);
        if (filter.MostTypical(roughBeats) is not { } typicalBeat)
        {
            return new MatchedBeats(signal with { Values = [] }, TimesS: []);
        }

        // The beat most like the others finds the rest. Their mean is a quieter template, which times them.
        int[] firstBeats = filter.Beats(filter.Response(typicalBeat), typicalBeat);
        double[] template = firstBeats.Length > 0 ? filter.MeanAround(firstBeats) : typicalBeat;
        Signal response = filter.Response(template);
        int[] beats = filter.Beats(response, template);

        // The template's extremum is the mark.
        var heights = new Signal([.. template.Select(value => eitherSign ? Math.Abs(value) : value)], signal.RateHz);
        double markFromMiddle = Peaks.Vertex(heights.Values, heights.Highest(1, heights.Length - 1)) - half;
        var aroundMark = new Signal(template, signal.RateHz, StartS: -(half + markFromMiddle) / signal.RateHz);

        bool standsOut = heights.Values.Max() > LeastTimesBackground * Background(rectified);
        if (!standsOut || beats.Length <= roughBeats.Length / 2)
        {
            return new MatchedBeats(aroundMark, TimesS: []);
        }

        double MarkS(int beat) => signal.TimeS(Peaks.Vertex(response.Values, beat) + markFromMiddle);
        return new MatchedBeats(aroundMark, [.. beats.Select(MarkS)]);
    }

    private static double Background(Signal rectified) =>
        rectified.Values.Where((value, i) => i % BackgroundStride == 0 && double.IsFinite(value)).Mean();

    /// <summary>
    /// A beat is the index of its middle, and reaches <paramref name="half"/> samples to either side.
    /// </summary>
    private sealed class MatchedFilter(Signal signal, int half, double apartS)
    {
        /// <summary>The largest sample near each peak of the envelope, if the beat around it is whole.</summary>
        public int[] RoughBeats(Signal rectified, Signal envelope)
        {
            int LargestNear(int peak) => rectified.Highest(peak - (half / 2), peak + (half / 2));
            bool IsWhole(int beat) => signal.IsWhole(beat - half, beat + half + 1);
            return [.. Peaks.Beats(envelope, apartS).Select(LargestNear).Where(IsWhole)];
        }

        /// <returns>The samples of the beat most like the others, of some spread evenly. Null with no beats.</returns>
        public double[]? MostTypical(int[] beats)
        {
            int stride = Math.Max(beats.Length / TemplateCandidates, 1);
            double[][] candidates = [.. beats.Where((_, i) => i % stride == 0).Select(Around)];
            double UsualLikeness(double[] beat) => candidates.Select(other => Peaks.Correlation(beat, other)).Median();
            return candidates.MaxBy(UsualLikeness);
        }

        /// <summary>The template's product with the signal around each sample.</summary>
        public Signal Response(double[] template)
        {
            double[] response = new double[signal.Length];
            Array.Fill(response, double.NaN);
            for (int i = half; i + half < response.Length; i++)
            {
                response[i] = Filters.Dot(template, signal.Values.AsSpan(i - half, template.Length));
            }

            return signal with
            {
                Values = response,
            };
        }

        /// <summary>The peaks of a template's response at which the signal also has its shape.</summary>
        public int[] Beats(Signal response, double[] template)
        {
            bool IsAlike(int beat) => Peaks.Correlation(template, Around(beat)) >= LeastLikeness;
            return [.. Peaks.Beats(response, apartS).Where(IsAlike)];
        }

        public double[] MeanAround(int[] beats)
        {
            double MeanAt(int offset) => beats.Average(beat => signal.Values[beat + offset]);
            return [.. Enumerable.Range(-half, (2 * half) + 1).Select(MeanAt)];
        }

        private double[] Around(int beat) => signal.Values[(beat - half)..(beat + half + 1)];
    }
}
