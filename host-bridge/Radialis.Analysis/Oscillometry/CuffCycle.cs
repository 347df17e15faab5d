using MathNet.Numerics.Statistics;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;
using Radialis.Core;

namespace Radialis.Analysis.Oscillometry;

internal enum Verdict
{
    None,
    Poor,
    Fair,
    Good,
}

/// <summary>A cuff's pressure in mmHg, and whatever was recorded beside it. A ratio that is null is the usual one.</summary>
internal sealed record CuffTrace(
    Signal Cuff,
    Signal? Ppg = null,
    double[]? RPeaksS = null,
    Signal? Arterial = null,
    double? SbpRatio = null,
    double? DbpRatio = null
);

/// <summary>The arterial line in the 10 s before a cycle. <paramref name="IsStable"/> is null when it does not go on after it.</summary>
internal sealed record CycleReference(double Sbp, double Dbp, bool? IsStable);

/// <summary>One filling and emptying of the cuff, and its fused reading. With the verdict None there is no number, only the reason.</summary>
internal sealed record CuffCycle(
    double StartS,
    double EndS,
    Sweep Sweep,
    Envelope? Envelope,
    Verdict Verdict,
    string Reason
)
{
    private const double SwingMmHg = 60;
    private const double ReferenceS = 10;
    private const int FewestPulses = 8;

    public IReadOnlyList<MethodEstimate> Methods { get; init; } = [];

    public CycleReference? Reference { get; init; }

    public double? Sbp => Fused(method => method.Sbp);

    public double? Dbp => Fused(method => method.Dbp);

    public double? Map => Fused(method => method.Map);

    public static List<CuffCycle> FindAll(CuffTrace trace)
    {
        // Near SBP only the tip of each pulse reaches the cuff, and a narrower band would blunt it.
        Signal smooth = Filters.Band(trace.Cuff, 0, 20, order: 4);
        Signal trend = Filters.MovingAverage(Filters.MovingAverage(trace.Cuff, 1), 1);
        return
        [
            .. Bounds(trend)
                .Select(bounds =>
                {
                    CuffCycle Read(int from, int until, bool isDeflation) =>
                        Of(
                            trace,
                            Sweep.Of(smooth.Slice(from, until), trend.Slice(from, until), isDeflation),
                            trend.TimeS(bounds.Start),
                            trend.TimeS(bounds.End)
                        );
                    CuffCycle[] both = [Read(bounds.Top, bounds.End, true), Read(bounds.Start, bounds.Top, false)];
                    CuffCycle best = both.MaxBy(cycle => (cycle.Verdict, cycle.Sweep.Trend.Length)) ?? both[0];
                    return best with { Reference = trace.Arterial is { } line ? ReferenceFor(line, best) : null };
                }),
        ];
    }

    /// <summary>Each rise and fall of over 60 mmHg, from where the cuff leaves its rest to where it is back.</summary>
    private static IEnumerable<(int Start, int Top, int End)> Bounds(Signal trend)
    {
        double[] p = trend.Values;
        double rest = p.Where(double.IsFinite).DefaultIfEmpty().Min();
        for (int from = 0; from < p.Length; )
        {
            int start = Array.FindIndex(p, from, value => value > rest + SwingMmHg);
            if (start < 0)
            {
                yield break;
            }

            int end = Array.FindIndex(p, start, value => value < rest + 15) is >= 0 and var emptied
                ? emptied
                : p.Length;
            int top = trend.Highest(start, end);
            yield return (Math.Max(Array.FindLastIndex(p, start, value => value < rest + 5), from), top, end);
            from = end;
        }
    }

    private static CuffCycle Of(CuffTrace trace, Sweep sweep, double startS, double endS)
    {
        CuffCycle None(string reason, Envelope? envelope = null) =>
            new(startS, endS, sweep, envelope, Verdict.None, reason);
        if (sweep.RangeMmHg < 40)
        {
            return None(
                "the cuff did not pass steadily through 40 mmHg, as when it is held at one pressure or vented at once"
            );
        }

        if (
            sweep.Pulses.Count < FewestPulses
            || new Envelope(sweep.Pulses) is not { Kept.Length: >= FewestPulses } envelope
        )
        {
            return None("there were too few pulses; let the cuff down more slowly");
        }

        Oscillation[] tall =
        [
            .. sweep.Pulses.Where(pulse => envelope.Curve.At(pulse.CuffMmHg) > envelope.HeightMmHg / 2),
        ];
        if (envelope.HeightMmHg < 0.1 || !(tall.Select(pulse => pulse.Likeness).Where(double.IsFinite).Median() > 0.75))
        {
            return None("no heartbeat shows in the cuff; check that it is snug on an arm", envelope);
        }

        Ratios usual = sweep.IsDeflation ? Ratios.Deflation : Ratios.Inflation;
        var ratios = new Ratios(trace.SbpRatio ?? usual.Sbp, trace.DbpRatio ?? usual.Dbp);
        MethodEstimate amplitude = envelope.MaximumAmplitude(ratios);
        if (amplitude.Sbp is null || amplitude.Dbp is null)
        {
            return None(
                amplitude.Sbp is null
                    ? "the pulses were still tall at the highest pressure; pump higher"
                    : "the pulses were still tall at the lowest pressure; let the cuff down further before venting",
                envelope
            );
        }

        MethodEstimate[] methods =
        [
            amplitude,
            envelope.LinearApproximation(ratios),
            envelope.Slope(),
            .. trace.Ppg is { } ppg ? Palpation.Read(ppg, trace.RPeaksS ?? [], startS, sweep) : [],
        ];
        CuffCycle cycle = new(startS, endS, sweep, envelope, Verdict.Good, "") { Methods = methods };
        if (new CuffReading(0, cycle.Sbp ?? 0, cycle.Dbp ?? 0).Impossibility is { } impossible)
        {
            return None($"the result cannot be right, as {impossible}", envelope);
        }

        string[] doubts = [.. Doubts(cycle, envelope, tall)];
        return cycle with
        {
            Verdict = doubts.Length switch
            {
                0 => Verdict.Good,
                1 => Verdict.Fair,
                _ => Verdict.Poor,
            },
            Reason = string.Join("; ", doubts),
        };
    }

    private static IEnumerable<string> Doubts(CuffCycle cycle, Envelope envelope, Oscillation[] tall)
    {
        double[] intervals = [.. tall.Zip(tall.Skip(1), (a, b) => b.TimeS - a.TimeS)];
        double usualS = intervals.Median();
        (bool Applies, string Doubt)[] checks =
        [
            (
                cycle.Methods.Any(method =>
                    Math.Abs((method.Sbp - cycle.Sbp) ?? 0) > 15 || Math.Abs((method.Dbp - cycle.Dbp) ?? 0) > 15
                ),
                "a method is over 15 mmHg from the rest"
            ),
            (
                envelope.Kept.Count(pulse => pulse.CuffMmHg > cycle.Dbp && pulse.CuffMmHg < cycle.Sbp) < 6,
                "under six pulses lie between SBP and DBP"
            ),
            (
                intervals.Count(interval => Math.Abs(interval - usualS) > 0.2 * usualS) > 0.2 * intervals.Length,
                "the beats were irregular"
            ),
            (tall.Except(envelope.Kept).Count() > 0.15 * tall.Length, "pulses were disturbed, as by movement"),
        ];
        return checks.Where(check => check.Applies).Select(check => check.Doubt);
    }

    private static CycleReference? ReferenceFor(Signal line, CuffCycle cycle)
    {
        Signal before = line.Between(cycle.StartS - ReferenceS, cycle.StartS);
        Signal after = line.Between(cycle.EndS, cycle.EndS + ReferenceS);
        return ArterialBeats.Find(before.Values, before.RateHz, before.StartS) is { Count: >= 3 } beats
            ? new CycleReference(
                beats.Average(beat => beat.Sbp),
                beats.Average(beat => beat.Dbp),
                after.Length < after.Samples(3) || double.IsNaN(after.Mean())
                    ? null
                    : Math.Abs(after.Mean() - before.Mean()) <= 10
            )
            : null;
    }

    // The median, so that one method that fails does not drag the rest.
    private double? Fused(Func<MethodEstimate, double?> pressure) =>
        Methods.Select(pressure).OfType<double>().ToArray() is [_, ..] read ? read.Median() : null;
}
