using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Scoring;

/// <summary>
/// How well one pressure was followed, in mmHg and percent, with error as device less reference. The criteria are
/// the standards' numbers only: each standard also fixes the subjects and the procedure, which recordings do not meet.
/// </summary>
internal sealed class ErrorStatistics
{
    public ErrorStatistics(IEnumerable<IEnumerable<Comparison>> subjects)
    {
        Comparison[][] groups = [.. subjects.Select(subject => subject.ToArray()).Where(subject => subject.Length > 0)];
        Comparison[] all = [.. groups.SelectMany(subject => subject)];
        double[] errors = [.. all.Select(one => one.Error)];
        Comparison[] withSd = [.. all.Where(one => one.Sd is not null)];
        double Within(double mmHg) => 100.0 * errors.Count(error => Math.Abs(error) <= mmHg) / all.Length;

        Count = all.Length;
        (MeanError, Sd) = errors.MeanStandardDeviation();
        Mae = errors.Select(Math.Abs).Mean();
        HoldMae = all.Select(one => Math.Abs(one.Holding.Error)).Mean();
        (Within5Percent, Within10Percent, Within15Percent) = (Within(5), Within(10), Within(15));
        ChangeCorrelation = Correlation.Pearson(
            all.Select(one => one.Given - one.Held),
            all.Select(one => one.Reference - one.Held)
        );
        RepeatedMeasuresSd = RepeatedSd(groups, MeanError);
        SubjectMeanSd = groups.Select(subject => subject.Average(one => one.Error)).StandardDeviation();
        WithValuePercent = 100.0 * all.Count(one => one.Estimate is not null) / all.Length;
        IntervalHoldsPercent = 100.0 * withSd.Count(one => Math.Abs(one.Error) <= 1.96 * one.Sd) / withSd.Length;
    }

    public int Count { get; }

    public double MeanError { get; }

    public double Sd { get; }

    public double Mae { get; }

    /// <summary>The MAE of holding the last cuff reading, over the same stretches.</summary>
    public double HoldMae { get; }

    public double Ratio => Mae / HoldMae;

    public double Within5Percent { get; }

    public double Within10Percent { get; }

    public double Within15Percent { get; }

    /// <summary>Between the estimated and the true change from the last reading.</summary>
    public double ChangeCorrelation { get; }

    /// <summary>The SD of a single error, from its parts within and between subjects (Bland and Altman, 2007).</summary>
    public double RepeatedMeasuresSd { get; }

    public double LowerLimit => MeanError - (1.96 * RepeatedMeasuresSd);

    public double UpperLimit => MeanError + (1.96 * RepeatedMeasuresSd);

    public double SubjectMeanSd { get; }

    public double WithValuePercent { get; }

    public double IntervalHoldsPercent { get; }

    /// <summary>ISO 81060-2's first criterion: a mean error within 5, and an SD up to 8.</summary>
    public bool MeetsAami => Math.Abs(MeanError) <= 5 && Sd <= 8;

    /// <summary>Its second: 85 % of subjects' mean errors are expected within 10. Null with only one subject.</summary>
    public bool? MeetsAamiBySubject =>
        double.IsNaN(SubjectMeanSd) ? null : Math.Abs(MeanError) <= 5 && (Below(10) - Below(-10) >= 0.85);

    public string BhsGrade =>
        (Within5Percent, Within10Percent, Within15Percent) switch
        {
            (>= 60, >= 85, >= 95) => "A",
            (>= 50, >= 75, >= 90) => "B",
            (>= 40, >= 65, >= 85) => "C",
            _ => "D",
        };

    /// <summary>By the 2025 edition's rule, in which B and C also need a mean error within 5.</summary>
    public string Ieee1708Grade =>
        Mae <= 5 ? "A"
        : Math.Abs(MeanError) > 5 ? "D"
        : Mae <= 6 ? "B"
        : Mae <= 7 ? "C"
        : "D";

    private static double RepeatedSd(Comparison[][] subjects, double mean)
    {
        double total = subjects.Sum(subject => subject.Length);
        double[] means = [.. subjects.Select(subject => subject.Average(one => one.Error))];
        double within =
            subjects.Select((subject, i) => subject.Sum(one => Math.Pow(one.Error - means[i], 2))).Sum()
            / Math.Max(total - subjects.Length, 1);
        if (subjects.Length < 2)
        {
            return Math.Sqrt(within);
        }

        double between =
            subjects.Select((subject, i) => subject.Length * Math.Pow(means[i] - mean, 2)).Sum()
            / (subjects.Length - 1);
        double typicalCount =
            ((total * total) - subjects.Sum(subject => Math.Pow(subject.Length, 2))) / ((subjects.Length - 1) * total);
        return Math.Sqrt(within + Math.Max((between - within) / typicalCount, 0));
    }

    private double Below(double mmHg) => SpecialFunctions.Erfc((MeanError - mmHg) / (SubjectMeanSd * Math.Sqrt(2))) / 2;
}
