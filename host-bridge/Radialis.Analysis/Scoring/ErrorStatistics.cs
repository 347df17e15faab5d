using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Scoring;

/// <summary>
/// How well one pressure was followed, in mmHg and percent, with error as device less reference. The criteria are
/// the standards' numbers only: each standard also fixes the subjects and the procedure, which recordings do not meet.
/// </summary>
internal sealed class ErrorStatistics
{
    // 95 % of normal errors lie within this many SDs.
    private const double SdsFor95Percent = 1.96;

    public ErrorStatistics(IEnumerable<IEnumerable<Comparison>> subjects)
    {
        Comparison[][] bySubject =
        [
            .. subjects.Select(subject => subject.ToArray()).Where(subject => subject.Length > 0),
        ];
        Comparison[] windows = [.. bySubject.SelectMany(subject => subject)];
        double[] errors = [.. windows.Select(window => window.Error)];
        double[] subjectMeans = [.. bySubject.Select(subject => subject.Average(window => window.Error))];

        Count = windows.Length;
        (MeanError, Sd) = errors.MeanStandardDeviation();
        Mae = errors.Select(Math.Abs).Mean();
        HoldMae = windows.Select(window => Math.Abs(window.Holding.Error)).Mean();
        Within5Percent = Percent(errors, error => Math.Abs(error) <= 5);
        Within10Percent = Percent(errors, error => Math.Abs(error) <= 10);
        Within15Percent = Percent(errors, error => Math.Abs(error) <= 15);
        ChangeCorrelation = CorrelationOfChanges(windows);
        RepeatedMeasuresSd = SdOfRepeatedMeasures(bySubject, subjectMeans, MeanError);
        SubjectMeanSd = subjectMeans.StandardDeviation();
        WithValuePercent = Percent(windows, window => window.Estimate is not null);
        IntervalHoldsPercent = PercentInStatedInterval(windows);
    }

    public int Count { get; }

    public double MeanError { get; }

    public double Sd { get; }

    public double Mae { get; }

    /// <summary>The MAE of holding the last cuff reading, over the same windows.</summary>
    public double HoldMae { get; }

    public double Ratio => Mae / HoldMae;

    public double Within5Percent { get; }

    public double Within10Percent { get; }

    public double Within15Percent { get; }

    /// <summary>Between the estimated and the true change from the last reading.</summary>
    public double ChangeCorrelation { get; }

    /// <summary>
    /// The SD of a single error, from its parts within and between subjects (Bland and Altman, 2007).
    /// </summary>
    public double RepeatedMeasuresSd { get; }

    public double LowerLimit => MeanError - (SdsFor95Percent * RepeatedMeasuresSd);

    public double UpperLimit => MeanError + (SdsFor95Percent * RepeatedMeasuresSd);

    public double SubjectMeanSd { get; }

    public double WithValuePercent { get; }

    public double IntervalHoldsPercent { get; }

    /// <summary>ISO 81060-2's first criterion: a mean error within 5, and an SD up to 8.</summary>
    public bool MeetsAami => IsMeanWithin5 && Sd <= 8;

    /// <summary>Its second: 85 % of subjects' mean errors are expected within 10. Null with only one subject.</summary>
    public bool? MeetsAamiBySubject
    {
        get
        {
            if (double.IsNaN(SubjectMeanSd))
            {
                return null;
            }

            double shareWithin10 = ShareOfSubjectsBelow(10) - ShareOfSubjectsBelow(-10);
            return IsMeanWithin5 && shareWithin10 >= 0.85;
        }
    }

    public string BhsGrade =>
        this switch
        {
            { Within5Percent: >= 60, Within10Percent: >= 85, Within15Percent: >= 95 } => "A",
            { Within5Percent: >= 50, Within10Percent: >= 75, Within15Percent: >= 90 } => "B",
            { Within5Percent: >= 40, Within10Percent: >= 65, Within15Percent: >= 85 } => "C",
            _ => "D",
        };

    /// <summary>By the 2025 edition's rule, in which B and C also need a mean error within 5.</summary>
    public string Ieee1708Grade =>
        Mae switch
        {
            <= 5 => "A",
            <= 6 when IsMeanWithin5 => "B",
            <= 7 when IsMeanWithin5 => "C",
            _ => "D",
        };

    private bool IsMeanWithin5 => Math.Abs(MeanError) <= 5;

    private static double Percent<T>(T[] items, Func<T, bool> counts) => 100.0 * items.Count(counts) / items.Length;

    private static double PercentInStatedInterval(Comparison[] windows)
    {
        Comparison[] withSd = [.. windows.Where(window => window.Sd is not null)];
        return Percent(withSd, window => Math.Abs(window.Error) <= SdsFor95Percent * window.Sd);
    }

    private static double CorrelationOfChanges(Comparison[] windows) =>
        Correlation.Pearson(
            windows.Select(window => window.EstimateOrHeld - window.Held),
            windows.Select(window => window.Reference - window.Held)
        );

    /// <summary>By a one-way analysis of variance, with subjects as the groups.</summary>
    private static double SdOfRepeatedMeasures(Comparison[][] subjects, double[] subjectMeans, double meanError)
    {
        double total = 0;
        double squaredCounts = 0;
        double squaresWithin = 0;
        double squaresBetween = 0;
        foreach ((Comparison[] subject, double subjectMean) in subjects.Zip(subjectMeans))
        {
            total += subject.Length;
            squaredCounts += Math.Pow(subject.Length, 2);
            squaresWithin += subject.Sum(window => Math.Pow(window.Error - subjectMean, 2));
            squaresBetween += subject.Length * Math.Pow(subjectMean - meanError, 2);
        }

        double meanSquareWithin = squaresWithin / Math.Max(total - subjects.Length, 1);
        if (subjects.Length < 2)
        {
            return Math.Sqrt(meanSquareWithin);
        }

        double meanSquareBetween = squaresBetween / (subjects.Length - 1);
        double typicalCount = ((total * total) - squaredCounts) / ((subjects.Length - 1) * total);
        double varianceBetween = Math.Max((meanSquareBetween - meanSquareWithin) / typicalCount, 0);
        return Math.Sqrt(meanSquareWithin + varianceBetween);
    }

    /// <summary>The share expected to have a mean error below this, if those are normal.</summary>
    private double ShareOfSubjectsBelow(double mmHg) =>
        SpecialFunctions.Erfc((MeanError - mmHg) / (SubjectMeanSd * Math.Sqrt(2))) / 2;
}
