using MathNet.Numerics.Statistics;
using Radialis.Core;

namespace Radialis.Analysis.Standing;

/// <summary>One beat of a stand-up's curve, in mmHg and beats a minute.</summary>
internal readonly record struct CurvePoint(double TimeS, double? Sbp, double? Dbp, double? HeartRate)
{
    public static CurvePoint Of(Beat beat) =>
        new(beat.TimeS, beat.Sbp, beat.Dbp, 60_000 / (beat.RrMs ?? beat.PulseIntervalMs));
}

/// <summary>
/// A fall below the resting level, this long after standing up. <paramref name="Met"/> is null when too few beats had
/// a pressure to say.
/// </summary>
internal sealed record Fall(bool? Met, double? Sbp = null, double? Dbp = null, double? AtS = null);

/// <summary>What happened to pressure and heart rate on standing up. It describes, and diagnoses nothing.</summary>
/// <param name="Rest">The medians of the minute before.</param>
/// <param name="Initial">The deepest point of the first 15 s: met past 40 systolic or 20 diastolic.</param>
/// <param name="Classic">The deepest whole minute from 30 s to 3 min: met from 20 or 10.</param>
/// <param name="Delayed">The same after 3 min, where there was no classic fall.</param>
/// <param name="HeartRateRise">The most that was kept up for a minute.</param>
/// <param name="Ratio">Beats a minute gained for each mmHg lost at 3 min, where there was a classic fall.</param>
/// <param name="Curve">Timed from standing up.</param>
internal sealed record StandUp(
    CurvePoint Rest,
    Fall Initial,
    Fall Classic,
    Fall Delayed,
    double? HeartRateRise,
    double? Ratio,
    IReadOnlyList<CurvePoint> Curve
)
{
    /// <summary>How much before a stand-up is looked at.</summary>
    public const double RestS = 65;

    public const double ClassicS = 180;

    private const double RestEndsBeforeS = 5;
    private const double ClassicSbp = 20;
    private const double ClassicDbp = 10;
    private const double InitialSbp = 40;
    private const double InitialDbp = 20;
    private const double InitialS = 15;
    private const double HalfMinuteS = 30;
    private const int FewestBeats = 8;
    private const double UnknownShareOfLimit = -9;

    /// <param name="beats">In time order.</param>
    /// <param name="standS">When the wearer began to get up.</param>
    /// <param name="standingS">For how long they stayed up.</param>
    public static StandUp Analyse(IEnumerable<CurvePoint> beats, double standS, double standingS)
    {
        CurvePoint[] curve =
        [
            .. beats
                .Select(beat => beat with { TimeS = beat.TimeS - standS })
                .Where(beat => beat.TimeS >= -RestS && beat.TimeS <= standingS),
        ];
        CurvePoint rest = Medians(curve, -RestS, -RestEndsBeforeS);
        StandingMinute[] minutes = StandingMinutes(curve, standingS);
        double? heartRateRise = minutes.Max(minute => minute.SustainedHeartRate) - rest.HeartRate;

        Fall initial = InitialFall(curve, rest);
        Fall classic = SustainedFall(minutes.Where(minute => minute.IsClassic), rest, fewestMinutes: 3);
        if (classic.Met == true)
        {
            var noDelayedFall = new Fall(Met: false);
            return new StandUp(rest, initial, classic, noDelayedFall, heartRateRise, RisePerFall(curve, rest), curve);
        }

        Fall delayed = SustainedFall(minutes.Where(minute => !minute.IsClassic), rest, fewestMinutes: 1);
        return new StandUp(rest, initial, classic, delayed, heartRateRise, Ratio: null, curve);
    }

    /// <summary>
    /// For ranking: the deeper of the initial and classic systolic falls, as a share of its limit. An unknown one is
    /// far below any other.
    /// </summary>
    public double DeepestShareOfLimit() =>
        Math.Max((Classic.Sbp / ClassicSbp) ?? UnknownShareOfLimit, (Initial.Sbp / InitialSbp) ?? UnknownShareOfLimit);

    /// <summary>They overlap by half. The first half-minute is left out, as it is the initial fall's.</summary>
    private static StandingMinute[] StandingMinutes(CurvePoint[] curve, double standingS)
    {
        int halfMinutes = (int)((standingS + 1) / HalfMinuteS);
        var halves = new List<CurvePoint>();
        for (int half = 1; half < halfMinutes; half++)
        {
            halves.Add(Medians(curve, half * HalfMinuteS, (half + 1) * HalfMinuteS));
        }

        return [.. halves.Zip(halves.Skip(1), (first, second) => new StandingMinute(first, second))];
    }

    private static CurvePoint Medians(CurvePoint[] curve, double fromS, double untilS)
    {
        CurvePoint[] beats = [.. curve.Where(beat => beat.TimeS >= fromS && beat.TimeS < untilS)];
        double? MedianOf(Func<CurvePoint, double?> figure)
        {
            double[] values = [.. beats.Select(figure).OfType<double>()];
            return values.Length >= FewestBeats ? values.Median() : null;
        }

        return new CurvePoint(
            fromS,
            MedianOf(beat => beat.Sbp),
            MedianOf(beat => beat.Dbp),
            MedianOf(beat => beat.HeartRate)
        );
    }

    private static Fall InitialFall(CurvePoint[] curve, CurvePoint rest)
    {
        List<CurvePoint> early = SmoothedEarlyBeats(curve);
        if (early.Count == 0 || rest.Sbp is null)
        {
            return new Fall(Met: null);
        }

        double? sbpFall = rest.Sbp - early.Min(beat => beat.Sbp);
        double? dbpFall = rest.Dbp - early.Min(beat => beat.Dbp);
        bool? met = Verdict(sbpFall > InitialSbp || dbpFall > InitialDbp, canRuleOut: early.Count >= FewestBeats);
        return new Fall(met, sbpFall, dbpFall, early.MinBy(beat => beat.Sbp).TimeS);
    }

    // The median of three beats keeps one odd beat from being the deepest.
    private static List<CurvePoint> SmoothedEarlyBeats(CurvePoint[] curve)
    {
        // The last one needs a beat after it.
        const double UntilS = InitialS + 2;
        CurvePoint[] beats =
        [
            .. curve.Where(beat => beat is { Sbp: not null, Dbp: not null, TimeS: >= 0 and <= UntilS }),
        ];

        var smoothed = new List<CurvePoint>();
        for (int i = 1; i < beats.Length - 1; i++)
        {
            if (beats[i].TimeS <= InitialS)
            {
                CurvePoint[] three = beats[(i - 1)..(i + 2)];
                double sbp = three.Select(beat => beat.Sbp).Median();
                double dbp = three.Select(beat => beat.Dbp).Median();
                smoothed.Add(beats[i] with { Sbp = sbp, Dbp = dbp });
            }
        }

        return smoothed;
    }

    private static Fall SustainedFall(IEnumerable<StandingMinute> minutes, CurvePoint rest, int fewestMinutes)
    {
        Fall[] falls =
        [
            .. minutes.Select(minute => minute.FallBelow(rest)).Where(fall => fall is { Sbp: not null, Dbp: not null }),
        ];
        Fall? deepest = falls.MaxBy(fall => Math.Max((fall.Sbp / ClassicSbp) ?? 0, (fall.Dbp / ClassicDbp) ?? 0));
        if (deepest is null)
        {
            return new Fall(Met: null);
        }

        bool reachesLimit = deepest.Sbp >= ClassicSbp || deepest.Dbp >= ClassicDbp;
        return deepest with { Met = Verdict(reachesLimit, canRuleOut: falls.Length >= fewestMinutes) };
    }

    /// <summary>Any data can show a fall, but only enough can show that there was none.</summary>
    private static bool? Verdict(bool reachesLimit, bool canRuleOut) =>
        reachesLimit || canRuleOut ? reachesLimit : null;

    private static double? RisePerFall(CurvePoint[] curve, CurvePoint rest)
    {
        CurvePoint atThreeMinutes = Medians(curve, ClassicS - HalfMinuteS, ClassicS);
        double? lostMmHg = rest.Sbp - atThreeMinutes.Sbp;
        return lostMmHg > 0 ? (atThreeMinutes.HeartRate - rest.HeartRate) / lostMmHg : null;
    }

    /// <summary>The medians of two half-minutes in a row. A change is sustained as far as both show it.</summary>
    private sealed record StandingMinute(CurvePoint First, CurvePoint Second)
    {
        public bool IsClassic => Second.TimeS < ClassicS;

        public double? SustainedHeartRate => Least(First.HeartRate, Second.HeartRate);

        public Fall FallBelow(CurvePoint rest) =>
            new(
                Met: null,
                Sbp: Least(rest.Sbp - First.Sbp, rest.Sbp - Second.Sbp),
                Dbp: Least(rest.Dbp - First.Dbp, rest.Dbp - Second.Dbp),
                AtS: First.TimeS
            );

        private static double? Least(double? a, double? b) =>
            a is null || b is null ? null : Math.Min(a.Value, b.Value);
    }
}
