using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pulse;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Oscillometry;

/// <summary>Reads SBP as the cuff pressure at which the pulse beyond the cuff is lost or returns (Gonçalves, 2020).</summary>
internal static class Palpation
{
    private const int RunLength = 7;

    /// <param name="ppg">From the hand beyond the cuff.</param>
    /// <param name="rPeaksS">If there are any, they say when each pulse was due.</param>
    /// <param name="inflationS">When the cuff began to fill. The 10 s before show the free pulse.</param>
    /// <param name="sweep">The part to read.</param>
    public static MethodEstimate[] Read(Signal ppg, double[] rPeaksS, double inflationS, Sweep sweep)
    {
        Signal wave = Filters.Band(
            ppg.Between(inflationS - 10, sweep.Trend.TimeS(sweep.Trend.Length) + 2),
            0,
            20,
            order: 4
        );
        if (wave.Length < wave.Samples(10))
        {
            return [];
        }

        Segment[] all = Segments(wave.Less(Filters.MovingAverage(wave, 2)), rPeaksS, inflationS);
        Segment[] free = [.. all.Where(segment => segment.EndS < inflationS)];
        double usualLikeness = free.Select(segment => segment.Likeness).Where(double.IsFinite).Mean();
        double usualForm = free.Where(segment => segment.Form > 0 && segment.Likeness > 0.7 * usualLikeness)
            .Select(segment => segment.Form)
            .Mean();

        // From the lowest cuff pressure, whichever way time runs.
        Segment[] under =
        [
            .. all.Where(segment => double.IsFinite(sweep.Trend.At(segment.StartS) + sweep.Trend.At(segment.EndS)))
                .OrderBy(segment => sweep.IsDeflation ? -segment.StartS : segment.StartS),
        ];
        bool IsPulse(Segment segment, double likeness, double form) =>
            segment.Likeness > likeness && segment.Form > form * usualForm;
        bool IsRun(Segment[] run) =>
            run.Count(one => IsPulse(one, 0.85, 0.01)) >= 5
            || (
                run.Count(one => IsPulse(one, 0.65, 0)) >= 5
                && run.Count(one => IsPulse(one, 0.65, 0.07)) >= 3
                && run.Count(one => IsPulse(one, 0.65, 0.10)) >= 2
            );
        int end = Enumerable
            .Range(RunLength, Math.Max(under.Length - RunLength + 1, 0))
            .LastOrDefault(i => IsRun(under[(i - RunLength)..i]));
        int last = Array.FindLastIndex(under[..end], one => IsPulse(one, 0.65, 0.01));

        // A pulse that is never lost is not beyond this cuff.
        if (last < 4 || last >= under.Length - 2)
        {
            return [];
        }

        double Highest(Segment one) => Math.Max(sweep.Trend.At(one.StartS), sweep.Trend.At(one.EndS));
        Segment[] shrinking = under[(last - 4)..(last + 1)];
        (double level, double slope) = Fit.Line(
            [.. shrinking.Select(one => sweep.Trend.At(one.StartS))],
            [.. shrinking.Select(one => one.Height)]
        );
        Segment final = under
            .Skip(last)
            .Take(3)
            .LastOrDefault(one => slope < 0 && Highest(one) <= -level / slope, under[last]);
        return
        [
            new MethodEstimate("palpation", sweep.Trend.At(under[last].StartS), null, null),
            new MethodEstimate("improved palpation", Highest(final), null, null),
        ];
    }

    private static Segment[] Segments(Signal wave, double[] rPeaksS, double inflationS)
    {
        int[] cuts = [.. Onsets.BySlopeSum(wave.Slope(), share: 0.15).Distinct().Order()];
        double arrivalS = cuts.Select(cut => wave.TimeS(cut))
            .Where(timeS => timeS < inflationS)
            .Select(timeS => timeS - rPeaksS.LastOrDefault(r => r < timeS, double.NaN))
            .Where(double.IsFinite)
            .Median();
        cuts = double.IsNaN(arrivalS)
            ? cuts
            :
            [
                .. rPeaksS
                    .Select(r => wave.IndexAt(r + arrivalS))
                    .Where(cut => cut > 0 && cut < wave.Length)
                    .Distinct(),
            ];
        double[][] pieces = [.. cuts.Zip(cuts.Skip(1), (from, until) => wave.Values[from..until])];
        return
        [
            .. pieces.Select(
                (piece, i) =>
                    new Segment(
                        wave.TimeS(cuts[i]),
                        wave.TimeS(cuts[i + 1]),
                        piece[..(piece.Length / 2)].Sum() - piece[^(piece.Length / 2)..].Sum(),
                        piece.Max() - piece.Min(),
                        double.MaxNumber(
                            Peaks.Correlation(piece, pieces.ElementAtOrDefault(i - 1) ?? []),
                            Peaks.Correlation(piece, pieces.ElementAtOrDefault(i + 1) ?? [])
                        )
                    )
            ),
        ];
    }

    /// <summary>From one steepest rise to the next. Its form is the area of its first half less that of its second.</summary>
    private sealed record Segment(double StartS, double EndS, double Form, double Height, double Likeness);
}
