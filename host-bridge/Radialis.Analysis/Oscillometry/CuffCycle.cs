using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Oscillometry;

internal enum Verdict
{
    None,
    Poor,
    Fair,
    Good,
}

/// <summary>
/// A cuff's pressure in mmHg, and whatever was recorded beside it. A ratio that is null is the usual one.
/// </summary>
internal sealed record CuffTrace(
    Signal Cuff,
    Signal? Ppg = null,
    double[]? RPeaksS = null,
    Signal? Arterial = null,
    double? SbpRatio = null,
    double? DbpRatio = null
);

/// <summary>
/// One filling and emptying of the cuff, and its fused reading. With the verdict None there is no number, only the
/// reason.
/// </summary>
internal sealed record CuffCycle(
    double StartS,
    double EndS,
    Sweep Sweep,
    Envelope? Envelope,
    Verdict Verdict,
    string Reason
)
{
    // Each is above the cuff's resting pressure.
    private const double LeastRiseMmHg = 60;
    private const double FillingMmHg = 5;
    private const double EmptiedMmHg = 15;

    // Near SBP only the tip of each pulse reaches the cuff, and a narrower band would blunt it.
    private const double PulseBandHz = 20;
    private const double TrendWindowS = 1;

    public IReadOnlyList<MethodEstimate> Methods { get; init; } = [];

    public CycleReference? Reference { get; init; }

    public double? Sbp => Fused(method => method.Sbp);

    public double? Dbp => Fused(method => method.Dbp);

    public double? Map => Fused(method => method.Map);

    public static List<CuffCycle> FindAll(CuffTrace trace)
    {
        Signal smooth = Filters.Band(trace.Cuff, lowHz: 0, highHz: PulseBandHz, order: 4);
        Signal trend = Filters.MovingAverage(Filters.MovingAverage(trace.Cuff, TrendWindowS), TrendWindowS);

        var cycles = new List<CuffCycle>();
        foreach (Bounds bounds in FindBounds(trend))
        {
            var reader = new SweepReader(trace, trend.TimeS(bounds.Start), trend.TimeS(bounds.End));
            CuffCycle deflation = reader.Read(SweepBetween(bounds.Top, bounds.End, isDeflation: true));
            CuffCycle inflation = reader.Read(SweepBetween(bounds.Start, bounds.Top, isDeflation: false));
            CuffCycle cycle = inflation.IsBetterThan(deflation) ? inflation : deflation;
            if (trace.Arterial is { } arterial)
            {
                cycle = cycle with { Reference = CycleReference.Around(arterial, cycle.StartS, cycle.EndS) };
            }

            cycles.Add(cycle);
        }

        return cycles;

        Sweep SweepBetween(int from, int until, bool isDeflation) =>
            Sweep.Of(smooth.Slice(from, until), trend.Slice(from, until), isDeflation);
    }

    /// <summary>Each rise and fall of over 60 mmHg, from where the cuff leaves its rest to where it is back.</summary>
    private static IEnumerable<Bounds> FindBounds(Signal trend)
    {
        double[] mmHg = trend.Values;
        double restMmHg = mmHg.Where(double.IsFinite).DefaultIfEmpty().Min();
        int previousEnd = 0;
        while (previousEnd < mmHg.Length)
        {
            int risen = Array.FindIndex(mmHg, previousEnd, value => value > restMmHg + LeastRiseMmHg);
            if (risen < 0)
            {
                yield break;
            }

            int lastAtRest = Array.FindLastIndex(mmHg, risen, value => value < restMmHg + FillingMmHg);
            int emptied = Array.FindIndex(mmHg, risen, value => value < restMmHg + EmptiedMmHg);
            int end = emptied >= 0 ? emptied : mmHg.Length;
            yield return new Bounds(Start: Math.Max(lastAtRest, previousEnd), Top: trend.Highest(risen, end), end);
            previousEnd = end;
        }
    }

    /// <summary>By its verdict, and then by the length of its sweep.</summary>
    private bool IsBetterThan(CuffCycle other) =>
        Verdict == other.Verdict ? Sweep.Trend.Length > other.Sweep.Trend.Length : Verdict > other.Verdict;

    // The median, so that one method that fails does not drag the rest.
    private double? Fused(Func<MethodEstimate, double?> pressure)
    {
        double[] estimatesMmHg = [.. Methods.Select(pressure).OfType<double>()];
        return estimatesMmHg.Length > 0 ? estimatesMmHg.Median() : null;
    }

    /// <summary>A cycle's place in the trace, in samples.</summary>
    private readonly record struct Bounds(int Start, int Top, int End);
}
