using MathNet.Numerics.Statistics;
using Radialis.Core;

namespace Radialis.Analysis.Standing;

/// <summary>One beat of a stand-up's curve, in mmHg and beats a minute.</summary>
internal readonly record struct CurvePoint(double TimeS, double? Sbp, double? Dbp, double? HeartRate)
{
    public static CurvePoint Of(Beat beat) =>
        new(beat.TimeS, beat.Sbp, beat.Dbp, 60_000 / (beat.RrMs ?? beat.PulseIntervalMs));
}

/// <summary>A fall below the resting level, this long after standing up. <paramref name="Met"/> is null when too few beats had a pressure to say.</summary>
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

    private const double ClassicSbp = 20;
    private const double ClassicDbp = 10;
    private const double InitialSbp = 40;
    private const double InitialDbp = 20;
    private const double InitialS = 15;
    private const double BlockS = 30;
    private const int FewestBeats = 8;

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
        CurvePoint rest = Medians(curve, -RestS, -5);

        // A fall is sustained when two half-minutes in a row show it. The first half-minute is the initial fall's.
        CurvePoint[] blocks =
        [
            .. Enumerable
                .Range(1, Math.Max((int)((standingS + 1) / BlockS) - 1, 0))
                .Select(block => Medians(curve, block * BlockS, (block + 1) * BlockS)),
        ];
        (CurvePoint First, CurvePoint Second)[] minutes = [.. blocks.Zip(blocks.Skip(1))];
        Fall classic = Sustained(minutes.Where(minute => minute.Second.TimeS < ClassicS), rest, leastMinutes: 3);
        Fall delayed =
            classic.Met == true
                ? new Fall(false)
                : Sustained(minutes.Where(minute => minute.Second.TimeS >= ClassicS), rest, leastMinutes: 1);
        double? rise = minutes.Max(minute => Least(minute.First.HeartRate, minute.Second.HeartRate)) - rest.HeartRate;
        CurvePoint atThree = Medians(curve, ClassicS - BlockS, ClassicS);
        double? ratio =
            classic.Met == true && rest.Sbp - atThree.Sbp is > 0 and var lost
                ? (atThree.HeartRate - rest.HeartRate) / lost
                : null;
        return new StandUp(rest, InitialFall(curve, rest), classic, delayed, rise, ratio, curve);
    }

    /// <summary>For ranking: the deeper of the initial and classic systolic falls, as a share of its limit. An unknown one is far below any other.</summary>
    public double DeepestShareOfLimit() => Math.Max(Classic.Sbp / ClassicSbp ?? -9, Initial.Sbp / InitialSbp ?? -9);

    private static double? Least(double? a, double? b) => a is null || b is null ? null : Math.Min(a.Value, b.Value);

    private static CurvePoint Medians(CurvePoint[] curve, double fromS, double untilS)
    {
        double? Of(Func<CurvePoint, double?> value) =>
            curve.Where(beat => beat.TimeS >= fromS && beat.TimeS < untilS).Select(value).OfType<double>().ToArray()
                is { Length: >= FewestBeats } known
                ? known.Median()
                : null;
        return new CurvePoint(fromS, Of(beat => beat.Sbp), Of(beat => beat.Dbp), Of(beat => beat.HeartRate));
    }

    // The median of three beats keeps one odd beat from being the deepest.
    private static Fall InitialFall(CurvePoint[] curve, CurvePoint rest)
    {
        CurvePoint[] known =
        [
            .. curve.Where(beat => beat is { Sbp: not null, Dbp: not null, TimeS: >= 0 and <= InitialS + 2 }),
        ];
        CurvePoint[] early =
        [
            .. Enumerable
                .Range(1, Math.Max(known.Length - 2, 0))
                .Where(i => known[i].TimeS <= InitialS)
                .Select(i =>
                    known[i] with
                    {
                        Sbp = known[(i - 1)..(i + 2)].Select(beat => beat.Sbp).Median(),
                        Dbp = known[(i - 1)..(i + 2)].Select(beat => beat.Dbp).Median(),
                    }
                ),
        ];
        if (early.Length == 0 || rest.Sbp is null)
        {
            return new Fall(null);
        }

        (double? sbp, double? dbp) = (rest.Sbp - early.Min(beat => beat.Sbp), rest.Dbp - early.Min(beat => beat.Dbp));
        return new Fall(
            sbp > InitialSbp || dbp > InitialDbp ? true
                : early.Length >= FewestBeats ? false
                : null,
            sbp,
            dbp,
            early.MinBy(beat => beat.Sbp).TimeS
        );
    }

    private static Fall Sustained(
        IEnumerable<(CurvePoint First, CurvePoint Second)> minutes,
        CurvePoint rest,
        int leastMinutes
    )
    {
        Fall[] falls =
        [
            .. minutes
                .Select(minute => new Fall(
                    null,
                    Least(rest.Sbp - minute.First.Sbp, rest.Sbp - minute.Second.Sbp),
                    Least(rest.Dbp - minute.First.Dbp, rest.Dbp - minute.Second.Dbp),
                    minute.First.TimeS
                ))
                .Where(fall => fall is { Sbp: not null, Dbp: not null }),
        ];
        return falls.MaxBy(fall => Math.Max(fall.Sbp / ClassicSbp ?? 0, fall.Dbp / ClassicDbp ?? 0)) is not { } deepest
            ? new Fall(null)
            : deepest with
            {
                Met =
                    deepest.Sbp >= ClassicSbp || deepest.Dbp >= ClassicDbp ? true
                    : falls.Length >= leastMinutes ? false
                    : null,
            };
    }
}
