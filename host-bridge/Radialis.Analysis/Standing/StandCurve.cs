using MathNet.Numerics.Statistics;
using Radialis.Core;

namespace Radialis.Analysis.Standing;

/// <summary>The beats around a stand-up, and the falls and the heart's response that they show.</summary>
internal sealed class StandCurve
{
    public const double RestEndsBeforeS = 5;
    public const double HalfMinuteS = 30;

    /// <summary>A median needs this many.</summary>
    public const int FewestBeats = 8;

    private const double InitialSbp = 40;
    private const double InitialDbp = 20;
    private const double InitialS = 15;

    private readonly FallBasis _basis;
    private readonly StandingMinute[] _minutes;

    /// <param name="beats">In time order.</param>
    /// <param name="basis">Whether their pressures were measured or estimated.</param>
    /// <param name="standing">From when the wearer began to get up, for as long as they stayed up.</param>
    public StandCurve(IEnumerable<CurvePoint> beats, FallBasis basis, TimeRange standing)
    {
        _basis = basis;
        Points =
        [
            .. beats
                .Select(beat => beat with { TimeS = beat.TimeS - standing.FromS })
                .Where(beat => beat.TimeS >= -StandUp.RestS && beat.TimeS <= standing.Seconds),
        ];
        Rest = Medians(-StandUp.RestS, -RestEndsBeforeS);
        _minutes = StandingMinutes(standing.Seconds);
    }

    /// <summary>Timed from standing up.</summary>
    public CurvePoint[] Points { get; }

    public CurvePoint Rest { get; }

    public double? HeartRateRise => _minutes.Max(minute => minute.SustainedHeartRate) - Rest.HeartRate;

    /// <summary>The medians of the half-minute before 3 min.</summary>
    public CurvePoint AtThreeMinutes => Medians(StandUp.ClassicS - HalfMinuteS, StandUp.ClassicS);

    public Fall InitialFall()
    {
        List<CurvePoint> early = SmoothedEarlyBeats();
        if (early.Count == 0 || Rest.Sbp is null)
        {
            return new Fall(_basis);
        }

        double? sbpFall = Rest.Sbp - early.Min(beat => beat.Sbp);
        double? dbpFall = Rest.Dbp - early.Min(beat => beat.Dbp);
        bool isMet = sbpFall > InitialSbp || dbpFall > InitialDbp;
        var fall = new Fall(_basis, isMet ? true : null, sbpFall, dbpFall, early.MinBy(beat => beat.Sbp).TimeS);
        return fall.RuledOutIf(early.Count >= FewestBeats);
    }

    public Fall ClassicFall() => SustainedFall(_minutes.Where(minute => minute.IsClassic), fewestMinutes: 3);

    public Fall DelayedFall() => SustainedFall(_minutes.Where(minute => !minute.IsClassic), fewestMinutes: 1);

    private static SbpDbp? PressureOf(CurvePoint point) =>
        point is { Sbp: { } sbp, Dbp: { } dbp } ? new SbpDbp(sbp, dbp) : null;

    /// <summary>They overlap by half. The first half-minute is left out, as it is the initial fall's.</summary>
    private StandingMinute[] StandingMinutes(double standingS)
    {
        int halfMinutes = (int)((standingS + 1) / HalfMinuteS);
        var halves = new List<CurvePoint>();
        for (int half = 1; half < halfMinutes; half++)
        {
            halves.Add(Medians(half * HalfMinuteS, (half + 1) * HalfMinuteS));
        }

        return [.. halves.Zip(halves.Skip(1), (first, second) => new StandingMinute(first, second))];
    }

    private CurvePoint Medians(double fromS, double untilS)
    {
        CurvePoint[] beats = [.. Points.Where(beat => beat.TimeS >= fromS && beat.TimeS < untilS)];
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

    // The median of three beats keeps one odd beat from being the deepest.
    private List<CurvePoint> SmoothedEarlyBeats()
    {
        // The last one needs a beat after it.
        const double UntilS = InitialS + 2;
        CurvePoint[] beats =
        [
            .. Points.Where(beat => beat is { Sbp: not null, Dbp: not null, TimeS: >= 0 and <= UntilS }),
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

    private Fall SustainedFall(IEnumerable<StandingMinute> minutes, int fewestMinutes)
    {
        List<Fall> falls = [];
        foreach (StandingMinute minute in minutes)
        {
            if (PressureOf(Rest) is { } rest && minute.SustainedPressure is { } standing)
            {
                falls.Add(Fall.Sustained(_basis, rest, standing, minute.First.TimeS));
            }
        }

        return Fall.Deepest(falls)?.RuledOutIf(falls.Count >= fewestMinutes) ?? new Fall(_basis);
    }

    /// <summary>The medians of two half-minutes in a row. A change is sustained as far as both show it.</summary>
    private sealed record StandingMinute(CurvePoint First, CurvePoint Second)
    {
        public bool IsClassic => Second.TimeS < StandUp.ClassicS;

        public double? SustainedHeartRate =>
            First.HeartRate is { } first && Second.HeartRate is { } second ? Math.Min(first, second) : null;

        public SbpDbp? SustainedPressure =>
            PressureOf(First) is { } first && PressureOf(Second) is { } second
                ? new SbpDbp(Math.Max(first.Sbp, second.Sbp), Math.Max(first.Dbp, second.Dbp))
                : null;
    }
}
