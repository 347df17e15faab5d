using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Transit;

/// <summary>The beats of one band-passed channel, found by a matched filter whose template comes from the channel itself.</summary>
internal sealed record MatchedBeats(Signal Template, double[] TimesS)
{
    private const double HalfWidthS = 0.1;
    private const int Candidates = 40;
    private const double LeastLikeness = 0.7;

    /// <param name="signal">Band-passed.</param>
    /// <param name="eitherSign">Whether a beat's mark may be a trough, as on an accelerometer that can face either way.</param>
    public static MatchedBeats Find(Signal signal, bool eitherSign)
    {
        int half = signal.Samples(HalfWidthS);
        Signal size = signal.Map((value, _) => eitherSign ? Math.Abs(value) : Math.Max(value, 0));
        Signal envelope = Filters.MovingAverage(size, 0.06);
        double apartS = Math.Max(Peaks.ShortestBeatS, 0.5 * Peaks.PeriodS(envelope));
        int[] rough =
        [
            .. Peaks
                .Beats(envelope, apartS)
                .Select(peak => size.Highest(peak - (half / 2), peak + (half / 2)))
                .Where(peak => signal.IsWhole(peak - half, peak + half + 1)),
        ];
        double[] Around(int peak) => signal.Values[(peak - half)..(peak + half + 1)];
        double[][] some = [.. rough.Where((_, i) => i % Math.Max(rough.Length / Candidates, 1) == 0).Select(Around)];
        if (some.MaxBy(one => some.Select(other => Peaks.Correlation(one, other)).Median()) is not { } typical)
        {
            return new MatchedBeats(signal with { Values = [] }, []);
        }

        // The beat most like the others finds the rest. Their mean is a quieter template, which times them, and its extremum is the mark.
        Signal Match(double[] template) =>
            signal.Map(
                (_, i) =>
                    i >= half && i + half < signal.Length
                        ? Filters.Dot(template, signal.Values.AsSpan(i - half, template.Length))
                        : double.NaN
            );
        int[] Found(Signal matched, double[] template) =>
            [.. Peaks.Beats(matched, apartS).Where(peak => Peaks.Correlation(template, Around(peak)) >= LeastLikeness)];
        int[] first = Found(Match(typical), typical);
        double[] mean =
        [
            .. typical.Select(
                (own, i) => first.Select(peak => signal.Values[peak - half + i]).DefaultIfEmpty(own).Average()
            ),
        ];
        Signal match = Match(mean);
        int[] peaks = Found(match, mean);
        var marks = new Signal([.. mean.Select(value => eitherSign ? Math.Abs(value) : value)], signal.RateHz);
        double mark = Peaks.Vertex(marks.Values, marks.Highest(1, mean.Length - 1)) - half;

        // Filtered noise also looks like a template now and then, but stands little above the rest of the signal.
        double background = size.Values.Where((value, i) => i % 16 == 0 && double.IsFinite(value)).Mean();
        bool standsOut = marks.Values.Max() > 4 * background && peaks.Length > rough.Length / 2;
        return new MatchedBeats(
            new Signal(mean, signal.RateHz, -(half + mark) / signal.RateHz),
            standsOut ? [.. peaks.Select(peak => signal.TimeS(Peaks.Vertex(match.Values, peak) + mark))] : []
        );
    }
}
