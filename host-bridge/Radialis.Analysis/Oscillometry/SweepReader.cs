using MathNet.Numerics.Statistics;
using Radialis.Core;

namespace Radialis.Analysis.Oscillometry;

/// <summary>Reads the inflation or deflation of one cycle by every method, and gives the result its verdict.</summary>
internal sealed class SweepReader(CuffTrace trace, double startS, double endS)
{
    // Short of any of these there is no reading.
    private const double LeastRangeMmHg = 40;
    private const int FewestPulses = 8;
    private const double LeastEnvelopeMmHg = 0.1;
    private const double LeastLikeness = 0.75;

    // Past any of these there is a doubt.
    private const double MostDisagreementMmHg = 15;
    private const int FewestPulsesBetween = 6;
    private const double MostIrregularShare = 0.2;
    private const double MostDisturbedShare = 0.15;

    // An interval is irregular if it differs from the usual one by more than this share.
    private const double RegularIntervalShare = 0.2;

    private const string NotSteady =
        "the cuff did not pass steadily through 40 mmHg, as when it is held at one pressure or vented at once";
    private const string TooFewPulses = "there were too few pulses; let the cuff down more slowly";
    private const string NoHeartbeat = "no heartbeat shows in the cuff; check that it is snug on an arm";
    private const string NotHighEnough = "the pulses were still tall at the highest pressure; pump higher";
    private const string NotLowEnough =
        "the pulses were still tall at the lowest pressure; let the cuff down further before venting";

    public CuffCycle Read(Sweep sweep)
    {
        if (sweep.RangeMmHg < LeastRangeMmHg)
        {
            return Refused(sweep, NotSteady);
        }

        Envelope? envelope = sweep.Pulses.Count < FewestPulses ? null : new Envelope(sweep.Pulses);
        if (envelope is null || envelope.Kept.Length < FewestPulses)
        {
            return Refused(sweep, TooFewPulses);
        }

        Oscillation[] tallPulses = TallPulses(sweep, envelope);
        if (envelope.HeightMmHg < LeastEnvelopeMmHg || !AreAlike(tallPulses))
        {
            return Refused(sweep, NoHeartbeat, envelope);
        }

        Ratios ratios = RatiosFor(sweep);
        MethodEstimate amplitude = envelope.MaximumAmplitude(ratios);
        if (amplitude.Sbp is null)
        {
            return Refused(sweep, NotHighEnough, envelope);
        }

        if (amplitude.Dbp is null)
        {
            return Refused(sweep, NotLowEnough, envelope);
        }

        var cycle = new CuffCycle(startS, endS, sweep, envelope, Verdict.Good, Reason: "")
        {
            Methods = [amplitude, envelope.LinearApproximation(ratios), envelope.Slope(), .. Palpate(sweep)],
        };
        var reading = new CuffReading(TimeS: 0, cycle.Sbp ?? 0, cycle.Dbp ?? 0);
        if (reading.Impossibility is { } impossibility)
        {
            return Refused(sweep, $"the result cannot be right, as {impossibility}", envelope);
        }

        string[] doubts = [.. Doubts(cycle, envelope, tallPulses)];
        return cycle with { Verdict = VerdictFor(doubts), Reason = string.Join("; ", doubts) };
    }

    /// <summary>Those, kept or not, where the envelope has over half its height.</summary>
    private static Oscillation[] TallPulses(Sweep sweep, Envelope envelope) =>
        [.. sweep.Pulses.Where(pulse => envelope.Curve.At(pulse.CuffMmHg) > envelope.HeightMmHg / 2)];

    private static bool AreAlike(Oscillation[] pulses) =>
        pulses.Select(pulse => pulse.Likeness).Where(double.IsFinite).Median() > LeastLikeness;

    private static IEnumerable<string> Doubts(CuffCycle cycle, Envelope envelope, Oscillation[] tallPulses)
    {
        if (cycle.Methods.Any(method => Disagree(method.Sbp, cycle.Sbp) || Disagree(method.Dbp, cycle.Dbp)))
        {
            yield return "a method is over 15 mmHg from the rest";
        }

        int pulsesBetween = envelope.Kept.Count(pulse => pulse.CuffMmHg > cycle.Dbp && pulse.CuffMmHg < cycle.Sbp);
        if (pulsesBetween < FewestPulsesBetween)
        {
            yield return "under six pulses lie between SBP and DBP";
        }

        if (AreIrregular(tallPulses))
        {
            yield return "the beats were irregular";
        }

        int leftOut = tallPulses.Except(envelope.Kept).Count();
        if (leftOut > MostDisturbedShare * tallPulses.Length)
        {
            yield return "pulses were disturbed, as by movement";
        }
    }

    private static bool Disagree(double? methodMmHg, double? fusedMmHg) =>
        Math.Abs((methodMmHg - fusedMmHg) ?? 0) > MostDisagreementMmHg;

    private static bool AreIrregular(Oscillation[] pulses)
    {
        double[] intervalsS = [.. pulses.Zip(pulses.Skip(1), (pulse, next) => next.TimeS - pulse.TimeS)];
        double usualS = intervalsS.Median();
        int irregular = intervalsS.Count(intervalS => Math.Abs(intervalS - usualS) > RegularIntervalShare * usualS);
        return irregular > MostIrregularShare * intervalsS.Length;
    }

    private static Verdict VerdictFor(string[] doubts) =>
        doubts.Length switch
        {
            0 => Verdict.Good,
            1 => Verdict.Fair,
            _ => Verdict.Poor,
        };

    private Ratios RatiosFor(Sweep sweep)
    {
        Ratios usual = sweep.IsDeflation ? Ratios.Deflation : Ratios.Inflation;
        return new Ratios(trace.SbpRatio ?? usual.Sbp, trace.DbpRatio ?? usual.Dbp);
    }

    private MethodEstimate[] Palpate(Sweep sweep) =>
        trace.Ppg is { } ppg ? Palpation.Read(ppg, trace.RPeaksS ?? [], inflationS: startS, sweep) : [];

    private CuffCycle Refused(Sweep sweep, string reason, Envelope? envelope = null) =>
        new(startS, endS, sweep, envelope, Verdict.None, reason);
}
