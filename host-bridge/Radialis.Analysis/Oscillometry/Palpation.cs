using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pulse;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Oscillometry;

/// <summary>
/// Reads SBP as the cuff pressure at which the pulse beyond the cuff is lost or returns (Gonçalves, 2020).
/// </summary>
internal static class Palpation
{
    private const double BeforeInflationS = 10;
    private const double AfterSweepS = 2;
    private const double ShortestPpgS = 10;
    private const double PulseBandHz = 20;
    private const double DriftWindowS = 2;

    // An upstroke makes a cut if it reaches this share of the usual one.
    private const double LeastUpstrokeShare = 0.15;

    // A free pulse is valid if its likeness is over this share of the mean.
    private const double ValidLikenessShare = 0.7;

    private const int RunLength = 7;
    private const double CloseLikeness = 0.85;
    private const double FairLikeness = 0.65;
    private const double LeastFormShare = 0.01;

    // Improved palpation fits a line to so many pulses up to the last, and follows it at most so many segments on.
    private const int ShrinkingPulses = 5;
    private const int SegmentsBeyond = 2;

    /// <param name="ppg">From the hand beyond the cuff.</param>
    /// <param name="rPeaksS">If there are any, they say when each pulse was due.</param>
    /// <param name="inflationS">When the cuff began to fill. The 10 s before show the free pulse.</param>
    /// <param name="sweep">The part to read.</param>
    public static MethodEstimate[] Read(Signal ppg, double[] rPeaksS, double inflationS, Sweep sweep)
    {
        Signal cuff = sweep.Trend;
        Signal aroundSweep = ppg.Between(inflationS - BeforeInflationS, cuff.TimeS(cuff.Length) + AfterSweepS);
        Signal smooth = Filters.Band(aroundSweep, lowHz: 0, highHz: PulseBandHz, order: 4);
        if (smooth.Length < smooth.Samples(ShortestPpgS))
        {
            return [];
        }

        Signal wave = Filters.LessMovingAverage(smooth, DriftWindowS);
        Segment[] segments = Segments(wave, Cuts(wave, rPeaksS, inflationS));
        double freeForm = UsualForm([.. segments.Where(segment => segment.EndS < inflationS)]);
        Segment[] swept = InSweepByRisingPressure(segments, sweep);
        int lastPulse = LastPulse(swept, freeForm);

        // A pulse that is never lost is not beyond this cuff.
        bool isLost = lastPulse + SegmentsBeyond < swept.Length;
        if (lastPulse + 1 < ShrinkingPulses || !isLost)
        {
            return [];
        }

        return
        [
            new MethodEstimate("palpation", cuff.At(swept[lastPulse].StartS), Dbp: null, Map: null),
            new MethodEstimate("improved palpation", ImprovedSbp(swept, lastPulse, cuff), Dbp: null, Map: null),
        ];
    }

    /// <summary>At each steepest rise or, with R peaks, where each was due by the free pulses' arrival time.</summary>
    private static int[] Cuts(Signal wave, double[] rPeaksS, double inflationS)
    {
        int[] rises = [.. Onsets.BySlopeSum(wave.Slope(), share: LeastUpstrokeShare).Distinct().Order()];
        IEnumerable<double> freeRisesS = rises.Select(rise => wave.TimeS(rise)).Where(timeS => timeS < inflationS);

        double SinceRPeakS(double timeS) => timeS - rPeaksS.LastOrDefault(peakS => peakS < timeS, double.NaN);
        double arrivalS = freeRisesS.Select(SinceRPeakS).Where(double.IsFinite).Median();
        if (double.IsNaN(arrivalS))
        {
            return rises;
        }

        IEnumerable<int> due = rPeaksS.Select(peakS => wave.IndexAt(peakS + arrivalS));
        return [.. due.Where(cut => cut > 0 && cut < wave.Length).Distinct()];
    }

    private static Segment[] Segments(Signal wave, int[] cuts)
    {
        double[][] pieces = [.. cuts.Zip(cuts.Skip(1), (from, until) => wave.Values[from..until])];
        var segments = new Segment[pieces.Length];
        for (int i = 0; i < pieces.Length; i++)
        {
            double[] piece = pieces[i];
            double[] previous = pieces.ElementAtOrDefault(i - 1) ?? [];
            double[] next = pieces.ElementAtOrDefault(i + 1) ?? [];
            int half = piece.Length / 2;
            segments[i] = new Segment(
                StartS: wave.TimeS(cuts[i]),
                EndS: wave.TimeS(cuts[i + 1]),
                Form: piece[..half].Sum() - piece[^half..].Sum(),
                Height: piece.Max() - piece.Min(),
                Likeness: double.MaxNumber(Peaks.Correlation(piece, previous), Peaks.Correlation(piece, next))
            );
        }

        return segments;
    }

    private static double UsualForm(Segment[] segments)
    {
        double usualLikeness = segments.Select(segment => segment.Likeness).Where(double.IsFinite).Mean();
        bool IsValid(Segment segment) => segment.Form > 0 && segment.Likeness > ValidLikenessShare * usualLikeness;
        return segments.Where(IsValid).Select(segment => segment.Form).Mean();
    }

    /// <summary>From the lowest cuff pressure, whichever way time runs.</summary>
    private static Segment[] InSweepByRisingPressure(Segment[] segments, Sweep sweep)
    {
        bool IsInSweep(Segment segment) =>
            double.IsFinite(sweep.Trend.At(segment.StartS) + sweep.Trend.At(segment.EndS));
        return [.. segments.Where(IsInSweep).OrderBy(segment => sweep.IsDeflation ? -segment.StartS : segment.StartS)];
    }

    /// <returns>The index of the last pulse in the last run of pulses, or -1.</returns>
    private static int LastPulse(Segment[] swept, double freeForm)
    {
        for (int end = swept.Length; end >= RunLength; end--)
        {
            if (IsRunOfPulses(swept[(end - RunLength)..end], freeForm))
            {
                double leastForm = LeastFormShare * freeForm;
                return Array.FindLastIndex(swept, end - 1, segment => segment.Exceeds(FairLikeness, leastForm));
            }
        }

        return -1;
    }

    /// <summary>
    /// The thesis's rule for seven segments: five close ones, or five fair ones that are not all faint.
    /// </summary>
    private static bool IsRunOfPulses(Segment[] run, double freeForm)
    {
        int Count(double likeness, double formShare) =>
            run.Count(segment => segment.Exceeds(likeness, formShare * freeForm));

        if (Count(CloseLikeness, LeastFormShare) >= 5)
        {
            return true;
        }

        return Count(FairLikeness, formShare: 0) >= 5
            && Count(FairLikeness, formShare: 0.07) >= 3
            && Count(FairLikeness, formShare: 0.10) >= 2;
    }

    /// <summary>The far end of the last segment before the line through the shrinking pulses reaches zero.</summary>
    private static double ImprovedSbp(Segment[] swept, int lastPulse, Signal cuff)
    {
        Segment[] shrinking = swept[(lastPulse + 1 - ShrinkingPulses)..(lastPulse + 1)];
        (double intercept, double slope) = Fit.Line(
            [.. shrinking.Select(segment => cuff.At(segment.StartS))],
            [.. shrinking.Select(segment => segment.Height)]
        );
        double vanishesAtMmHg = -intercept / slope;

        double HighestMmHg(Segment segment) => Math.Max(cuff.At(segment.StartS), cuff.At(segment.EndS));
        bool IsUnderLine(Segment segment) => slope < 0 && HighestMmHg(segment) <= vanishesAtMmHg;
        Segment final = swept.Skip(lastPulse).Take(1 + SegmentsBeyond).LastOrDefault(IsUnderLine, swept[lastPulse]);
        return HighestMmHg(final);
    }

    /// <summary>
    /// From one steepest rise to the next. Its form is the area of its first half less that of its second, and its
    /// likeness is the better of its correlations with its two neighbours.
    /// </summary>
    private sealed record Segment(double StartS, double EndS, double Form, double Height, double Likeness)
    {
        public bool Exceeds(double likeness, double form) => Likeness > likeness && Form > form;
    }
}
