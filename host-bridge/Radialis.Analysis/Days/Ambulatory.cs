using MathNet.Numerics.Statistics;
using Radialis.Core;

namespace Radialis.Analysis.Days;

internal enum DipClass
{
    Reverse,
    NonDipper,
    Dipper,
    Extreme,
}

/// <summary>The figures of the whole range, or of its waking or sleeping part. <paramref name="Sd"/> is among its readings, and <paramref name="Error"/> the device's own estimate of its error.</summary>
internal sealed record PartFigures(
    int Readings,
    SbpDbp Mean,
    SbpDbp? Sd,
    SbpDbp Error,
    double? HeartRate,
    double? RmssdMs
);

/// <summary>The figures of an ambulatory report, from readings 20 minutes apart. One is null when the readings cannot give it.</summary>
internal sealed record Ambulatory
{
    public const double IntervalS = 1200;

    private const double SurgeS = 7200;
    private const int FewestAwake = 20;
    private const int FewestAsleep = 7;
    private const double LeastSuccessPercent = 70;

    public PartFigures? Whole { get; init; }

    public PartFigures? Awake { get; init; }

    public PartFigures? Asleep { get; init; }

    /// <summary>How much lower the asleep mean is than the awake one.</summary>
    public SbpDbp? DipPercent =>
        Awake is null || Asleep is null
            ? null
            : new SbpDbp(
                100 * (1 - (Asleep.Mean.Sbp / Awake.Mean.Sbp)),
                100 * (1 - (Asleep.Mean.Dbp / Awake.Mean.Dbp))
            );

    public DipClass? Dip =>
        DipPercent?.Sbp switch
        {
            null => null,
            <= 0 => DipClass.Reverse,
            < 10 => DipClass.NonDipper,
            <= 20 => DipClass.Dipper,
            _ => DipClass.Extreme,
        };

    /// <summary>SBP in the 2 h after waking, less the three readings around the night's lowest. Several mornings are averaged.</summary>
    public double? TroughSurge { get; init; }

    /// <summary>The same, less the 2 h before waking.</summary>
    public double? PrewakingSurge { get; init; }

    /// <summary>Average real variability: the mean difference between one reading and the next.</summary>
    public SbpDbp? Arv { get; init; }

    /// <summary>The awake and asleep SDs, weighted by their numbers of readings, which leaves the dip out.</summary>
    public SbpDbp? WeightedSd =>
        Awake?.Sd is { } day
        && Asleep?.Sd is { } night
        && (double)Awake.Readings / (Awake.Readings + Asleep.Readings) is var share
            ? new SbpDbp(double.Lerp(night.Sbp, day.Sbp, share), double.Lerp(night.Dbp, day.Dbp, share))
            : null;

    /// <summary>From the start of the first interval with beats to the end of the last.</summary>
    public double Hours { get; init; }

    /// <summary>Of the intervals in those hours, those that gave a reading.</summary>
    public double SuccessPercent { get; init; }

    /// <summary>Of the minutes in those hours, those that had a pressure.</summary>
    public double MeasuredPercent { get; init; }

    /// <summary>Why these are too few data for an ambulatory record. Empty when there are enough.</summary>
    public IReadOnlyList<string> Shortfalls =>
        [
            .. Hours >= 24 ? [] : (string[])[$"it covers {Hours:F1} hours of the 24 needed"],
            .. SuccessPercent >= LeastSuccessPercent
                ? []
                : (string[])[$"{SuccessPercent:F0} % of readings succeeded, and {LeastSuccessPercent} % must"],
            .. Awake?.Readings >= FewestAwake
                ? []
                : (string[])[$"it has {Awake?.Readings ?? 0} awake readings of the {FewestAwake} needed"],
            .. Asleep?.Readings >= FewestAsleep
                ? []
                : (string[])[$"it has {Asleep?.Readings ?? 0} asleep readings of the {FewestAsleep} needed"],
        ];

    /// <summary>Whether it has a pressure that passes the usual screening.</summary>
    public static bool Counts(IntervalMean reading) => reading is { Sbp: >= 50 and <= 240, Dbp: >= 40 and <= 140 };

    /// <param name="readings">In time order. Those from the night before the range serve only its first morning's surge.</param>
    /// <param name="range">A reading is in it, and is asleep, if its middle is.</param>
    /// <param name="nights">Each night's stretches of sleep, in order. Waking is the end of the last.</param>
    public static Ambulatory Of(
        IReadOnlyList<IntervalMean> readings,
        TimeRange range,
        IReadOnlyList<IReadOnlyList<TimeRange>> nights
    )
    {
        IntervalMean[] worn = [.. readings.Where(reading => range.Holds(reading.MiddleS))];
        IntervalMean[] good = [.. worn.Where(Counts)];
        TimeRange[] sleep = [.. nights.SelectMany(night => night)];
        ILookup<bool, IntervalMean> byAsleep = good.ToLookup(reading =>
            Array.Exists(sleep, stretch => stretch.Holds(reading.MiddleS))
        );
        (double? Trough, double? Prewaking)[] surges =
        [
            .. nights
                .Where(night => night.Count > 0 && range.Holds(night[^1].UntilS))
                .Select(night =>
                    Surges(
                        [
                            .. readings
                                .Where(reading =>
                                    reading.Span.UntilS > night[0].FromS - SurgeS
                                    && reading.Span.FromS < night[^1].UntilS + SurgeS
                                )
                                .Where(Counts),
                        ],
                        night
                    )
                ),
        ];
        double spanS = worn.Length == 0 ? 0 : worn[^1].Span.UntilS - worn[0].Span.FromS;
        return new Ambulatory
        {
            Whole = Part(good),
            Awake = Part([.. byAsleep[false]]),
            Asleep = Part([.. byAsleep[true]]),
            TroughSurge = surges.Average(surge => surge.Trough),
            PrewakingSurge = surges.Average(surge => surge.Prewaking),
            Arv =
                good.Length < 2
                    ? null
                    : Both(value => good.Zip(good.Skip(1), (a, b) => Math.Abs(value(b) - value(a))).Average()),
            Hours = spanS / 3600,
            SuccessPercent = spanS == 0 ? 0 : 100 * good.Length * IntervalS / spanS,
            MeasuredPercent = spanS == 0 ? 0 : Math.Min(100 * 60 * worn.Sum(reading => reading.Minutes) / spanS, 100),
        };
    }

    /// <summary>The readings must all count.</summary>
    public static PartFigures? Part(IReadOnlyList<IntervalMean> readings) =>
        readings.Count == 0
            ? null
            : new PartFigures(
                readings.Count,
                Both(value => readings.Average(value)),
                readings.Count < 2 ? null : Both(value => readings.Select(value).StandardDeviation()),
                new SbpDbp(
                    readings.Average(reading => reading.SbpSd) ?? 0,
                    readings.Average(reading => reading.DbpSd) ?? 0
                ),
                readings.Average(reading => reading.HeartRate),
                readings.Average(reading => reading.RmssdMs)
            );

    private static SbpDbp Both(Func<Func<IntervalMean, double>, double> figure) =>
        new(figure(reading => reading.Sbp ?? 0), figure(reading => reading.Dbp ?? 0));

    private static (double? Trough, double? Prewaking) Surges(IntervalMean[] readings, IReadOnlyList<TimeRange> night)
    {
        double wakeS = night[^1].UntilS;
        double? Mean(TimeRange range) =>
            readings.Where(reading => range.Holds(reading.MiddleS)).Average(reading => reading.Sbp);
        double? morning = Mean(new TimeRange(wakeS, wakeS + SurgeS));
        IntervalMean? lowest = readings
            .Where(reading => night.Any(stretch => stretch.Holds(reading.MiddleS)))
            .MinBy(reading => reading.Sbp);
        double? trough = lowest is null
            ? null
            : Mean(new TimeRange(lowest.Span.FromS - IntervalS, lowest.Span.UntilS + IntervalS));
        return (morning - trough, morning - Mean(new TimeRange(wakeS - SurgeS, wakeS)));
    }
}
