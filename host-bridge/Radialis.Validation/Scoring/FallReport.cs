using Radialis.Analysis.Scoring;

namespace Radialis.Validation.Scoring;

/// <summary>How much of a real fall in SBP the default model shows after one cuff reading.</summary>
/// <param name="Windows">Of 10 s, in which SBP was 20 mmHg or more below the reading.</param>
/// <param name="Subjects">The people who had any.</param>
/// <param name="RealMmHg">The mean change from the reading in those windows.</param>
/// <param name="EstimatedMmHg">The same for the estimate. A window without one counts as no change.</param>
/// <param name="RisePercent">The share of the windows in which the estimate was above the reading.</param>
/// <param name="IntervalHoldsPercent">The share, of those with an estimate, in which its 95 % interval held.</param>
internal sealed record FallReport(
    int Windows,
    int Subjects,
    double RealMmHg,
    double EstimatedMmHg,
    double RisePercent,
    double IntervalHoldsPercent
)
{
    /// <summary>Short enough to hold the dip on standing up.</summary>
    public const double WindowS = 10;

    public const double LeastFallMmHg = 20;

    public double ShownPercent => 100 * EstimatedMmHg / RealMmHg;

    /// <returns>Null if nobody's pressure fell so far.</returns>
    public static FallReport? Of(IEnumerable<Trial> trials)
    {
        Comparison[][] bySubject =
        [
            .. trials
                .GroupBy(trial => trial.Subject)
                .Select(subject => subject.SelectMany(Falls).ToArray())
                .Where(falls => falls.Length > 0),
        ];
        Comparison[] all = [.. bySubject.SelectMany(falls => falls)];
        if (all.Length == 0)
        {
            return null;
        }

        return new FallReport(
            Windows: all.Length,
            Subjects: bySubject.Length,
            RealMmHg: all.Average(fall => fall.Reference - fall.Held),
            EstimatedMmHg: all.Average(fall => fall.EstimateOrHeld - fall.Held),
            RisePercent: 100.0 * all.Count(fall => fall.Estimate > fall.Held) / all.Length,
            IntervalHoldsPercent: new ErrorStatistics(bySubject).IntervalHoldsPercent
        );
    }

    private static IEnumerable<Comparison> Falls(Trial trial) =>
        trial.ShortWindows.Select(window => window.Sbp).Where(sbp => sbp.Held - sbp.Reference >= LeastFallMmHg);
}
