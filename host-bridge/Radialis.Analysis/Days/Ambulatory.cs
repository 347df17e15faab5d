using MathNet.Numerics.Statistics;
using Radialis.Analysis.Rhythm;
using Radialis.Core;

namespace Radialis.Analysis.Days;

internal enum DipClass
{
    Reverse,
    NonDipper,
    Dipper,
    Extreme,
}

/// <summary>The figures of the whole range, or of its waking or sleeping part.</summary>
/// <param name="Readings">How many interval means it has. The report calls them readings.</param>
/// <param name="Mean">In mmHg.</param>
/// <param name="Sd">Among its interval means.</param>
/// <param name="Error">The device's own estimate of its error.</param>
/// <param name="HeartRate">Beats a minute.</param>
/// <param name="RmssdMs">The mean of the intervals' own.</param>
internal sealed record PartFigures(
    int Readings,
    SbpDbp Mean,
    SbpDbp? Sd,
    SbpDbp Error,
    double? HeartRate,
    double? RmssdMs
);

/// <summary>The heart's figures for one part, from every interval with beats, with a pressure or without.</summary>
internal sealed record PulseFigures(double? HeartRate, double? RmssdMs)
{
    public static PulseFigures Of(IEnumerable<IntervalMean> means) =>
        new(means.Average(mean => mean.HeartRate), means.Average(mean => mean.RmssdMs));
}

internal sealed record PulseByPart(PulseFigures Whole, PulseFigures Awake, PulseFigures Asleep);

/// <summary>
/// The figures of an ambulatory report, from 20-minute means. A figure is null when the means cannot give it, or are
/// too few to have shown anything else.
/// </summary>
internal sealed record Ambulatory
{
    public const double IntervalS = 1200;

    // The fewest means that guidelines accept for the waking and the sleeping part of a record.
    public const int FewestAwake = 20;
    public const int FewestAsleep = 7;

    private const int FewestHours = 24;
    private const double LeastSuccessPercent = 70;

    public PartFigures? Whole { get; init; }

    public PartFigures? Awake { get; init; }

    public PartFigures? Asleep { get; init; }

    public required PulseByPart Pulse { get; init; }

    /// <summary>It comes from the beats and not from the means, so <see cref="Of"/> leaves it null.</summary>
    public RhythmFigures? Rhythm { get; init; }

    /// <summary>How much lower the asleep mean is than the awake one.</summary>
    public SbpDbp? DipPercent
    {
        get
        {
            if (Awake is not { Readings: >= FewestAwake } || Asleep is not { Readings: >= FewestAsleep })
            {
                return null;
            }

            return new SbpDbp(
                100 * (1 - (Asleep.Mean.Sbp / Awake.Mean.Sbp)),
                100 * (1 - (Asleep.Mean.Dbp / Awake.Mean.Dbp))
            );
        }
    }

    public DipClass? Dip =>
        DipPercent?.Sbp switch
        {
            null => null,
            <= 0 => DipClass.Reverse,
            < 10 => DipClass.NonDipper,
            <= 20 => DipClass.Dipper,
            _ => DipClass.Extreme,
        };

    /// <summary>
    /// SBP in the 2 h after waking, less the three means around the night's lowest. Several mornings are averaged.
    /// </summary>
    public double? TroughSurge { get; init; }

    /// <summary>The same, less the 2 h before waking.</summary>
    public double? PrewakingSurge { get; init; }

    /// <summary>Average real variability: the mean difference between one interval mean and the next.</summary>
    public SbpDbp? Arv { get; init; }

    /// <summary>The awake and asleep SDs, weighted by their numbers of means, which leaves the dip out.</summary>
    public SbpDbp? WeightedSd
    {
        get
        {
            if (DipPercent is null || Awake?.Sd is not { } awakeSd || Asleep?.Sd is not { } asleepSd)
            {
                return null;
            }

            double awakeShare = (double)Awake.Readings / (Awake.Readings + Asleep.Readings);
            return new SbpDbp(
                double.Lerp(asleepSd.Sbp, awakeSd.Sbp, awakeShare),
                double.Lerp(asleepSd.Dbp, awakeSd.Dbp, awakeShare)
            );
        }
    }

    /// <summary>From the start of the first interval with beats to the end of the last.</summary>
    public double Hours { get; init; }

    /// <summary>Of the intervals in those hours, those whose mean counts.</summary>
    public double SuccessPercent { get; init; }

    /// <summary>Of the minutes in those hours, those that had a pressure.</summary>
    public double MeasuredPercent { get; init; }

    /// <summary>Why these are too few data for an ambulatory record. Empty when there are enough.</summary>
    public IReadOnlyList<string> Shortfalls => [.. FindShortfalls()];

    /// <summary>Whether it has a pressure that passes the usual screening.</summary>
    public static bool PassesScreening(IntervalMean mean) => mean is { Sbp: >= 50 and <= 240, Dbp: >= 40 and <= 140 };

    /// <param name="means">
    /// In time order. Those from the night before the range serve only its first morning's surge.
    /// </param>
    /// <param name="range">An interval is in it, and is asleep, if its middle is.</param>
    /// <param name="nights">Each night's spans of sleep, in order. Waking is the end of the last.</param>
    public static Ambulatory Of(
        IReadOnlyList<IntervalMean> means,
        TimeRange range,
        IReadOnlyList<IReadOnlyList<TimeRange>> nights
    )
    {
        IntervalMean[] worn = [.. means.Where(mean => range.Holds(mean.MiddleS))];
        IntervalMean[] counted = [.. worn.Where(PassesScreening)];
        double wornS = worn.Length == 0 ? 0 : worn[^1].Span.UntilS - worn[0].Span.FromS;
        int measuredMinutes = worn.Sum(mean => mean.Minutes);

        TimeRange[] sleep = [.. nights.SelectMany(night => night)];
        ILookup<bool, IntervalMean> byAsleep = worn.ToLookup(mean => sleep.Any(span => span.Holds(mean.MiddleS)));

        bool EndsInRange(IReadOnlyList<TimeRange> night) => night.Count > 0 && range.Holds(night[^1].UntilS);
        MorningSurge[] surges = [.. nights.Where(EndsInRange).Select(night => MorningSurge.After(night, means))];

        return new Ambulatory
        {
            Whole = Part(counted),
            Awake = Part([.. byAsleep[false].Where(PassesScreening)]),
            Asleep = Part([.. byAsleep[true].Where(PassesScreening)]),
            Pulse = new PulseByPart(
                PulseFigures.Of(worn),
                PulseFigures.Of(byAsleep[false]),
                PulseFigures.Of(byAsleep[true])
            ),
            TroughSurge = surges.Average(surge => surge.FromTrough),
            PrewakingSurge = surges.Average(surge => surge.FromPrewaking),
            Arv = counted.Length < 2 ? null : ForBothPressures(counted, MeanStep),
            Hours = wornS / 3600,
            SuccessPercent = wornS == 0 ? 0 : 100 * counted.Length * IntervalS / wornS,
            MeasuredPercent = wornS == 0 ? 0 : Math.Min(100 * 60 * measuredMinutes / wornS, 100),
        };
    }

    /// <summary>The means must all count.</summary>
    public static PartFigures? Part(IReadOnlyList<IntervalMean> means)
    {
        if (means.Count == 0)
        {
            return null;
        }

        return new PartFigures(
            means.Count,
            Mean: ForBothPressures(means, mmHg => mmHg.Average()),
            Sd: means.Count < 2 ? null : ForBothPressures(means, mmHg => mmHg.StandardDeviation()),
            Error: new SbpDbp(means.Average(mean => mean.SbpSd) ?? 0, means.Average(mean => mean.DbpSd) ?? 0),
            HeartRate: means.Average(mean => mean.HeartRate),
            RmssdMs: means.Average(mean => mean.RmssdMs)
        );
    }

    private static SbpDbp ForBothPressures(
        IReadOnlyList<IntervalMean> means,
        Func<IEnumerable<double>, double> statistic
    ) => new(statistic(means.Select(mean => mean.Sbp ?? 0)), statistic(means.Select(mean => mean.Dbp ?? 0)));

    private static double MeanStep(IEnumerable<double> values) =>
        values.Zip(values.Skip(1), (value, next) => Math.Abs(next - value)).Average();

    private IEnumerable<string> FindShortfalls()
    {
        if (Hours is not >= FewestHours)
        {
            yield return $"it covers {Hours:F1} hours of the {FewestHours} needed";
        }

        if (SuccessPercent is not >= LeastSuccessPercent)
        {
            yield return $"{SuccessPercent:F0} % of readings succeeded, and {LeastSuccessPercent} % must";
        }

        int awakeCount = Awake?.Readings ?? 0;
        if (awakeCount < FewestAwake)
        {
            yield return $"it has {awakeCount} awake readings of the {FewestAwake} needed";
        }

        int asleepCount = Asleep?.Readings ?? 0;
        if (asleepCount < FewestAsleep)
        {
            yield return $"it has {asleepCount} asleep readings of the {FewestAsleep} needed";
        }
    }
}
