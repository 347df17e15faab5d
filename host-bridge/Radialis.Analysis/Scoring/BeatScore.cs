using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Scoring;

/// <summary>Detected beats against reference beats, matched one to one within 150 ms as ANSI/AAMI EC57 asks.</summary>
internal sealed record BeatScore(int Matched, int Missed, int False, double TimingSdMs)
{
    public const double WindowS = 0.150;

    public double SensitivityPercent => 100.0 * Matched / (Matched + Missed);

    public double PpvPercent => 100.0 * Matched / (Matched + False);

    public double F1Percent => 200.0 * Matched / ((2 * Matched) + Missed + False);

    /// <summary>Pools the counts, and takes the timing of the median record.</summary>
    public static BeatScore Pool(IReadOnlyCollection<BeatScore> scores) =>
        new(
            scores.Sum(score => score.Matched),
            scores.Sum(score => score.Missed),
            scores.Sum(score => score.False),
            scores.Select(score => score.TimingSdMs).Median()
        );

    /// <param name="referenceS">Ascending.</param>
    /// <param name="foundS">Ascending.</param>
    /// <param name="isScored">Whether a time counts. A match counts by its reference time.</param>
    public static BeatScore Of(
        IReadOnlyList<double> referenceS,
        IReadOnlyList<double> foundS,
        Func<double, bool> isScored
    )
    {
        var errorsMs = new List<double>();
        int missedBeats = 0;
        int falseBeats = 0;
        int referenceIndex = 0;
        int foundIndex = 0;
        while (referenceIndex < referenceS.Count || foundIndex < foundS.Count)
        {
            double trueS = TimeOrNever(referenceS, referenceIndex);
            double detectedS = TimeOrNever(foundS, foundIndex);

            // The earlier of the two takes the other, unless its own successor is nearer to it.
            double rivalDistanceS =
                detectedS < trueS
                    ? Math.Abs(TimeOrNever(foundS, foundIndex + 1) - trueS)
                    : Math.Abs(TimeOrNever(referenceS, referenceIndex + 1) - detectedS);
            if (Math.Abs(detectedS - trueS) <= Math.Min(WindowS, rivalDistanceS))
            {
                if (isScored(trueS))
                {
                    errorsMs.Add(1000 * (detectedS - trueS));
                }

                referenceIndex++;
                foundIndex++;
            }
            else if (trueS < detectedS)
            {
                missedBeats += isScored(trueS) ? 1 : 0;
                referenceIndex++;
            }
            else
            {
                falseBeats += isScored(detectedS) ? 1 : 0;
                foundIndex++;
            }
        }

        return new BeatScore(errorsMs.Count, missedBeats, falseBeats, errorsMs.StandardDeviation());
    }

    private static double TimeOrNever(IReadOnlyList<double> timesS, int index) =>
        index < timesS.Count ? timesS[index] : double.MaxValue;
}
