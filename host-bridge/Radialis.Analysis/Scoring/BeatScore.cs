using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Scoring;

/// <summary>Found beats against reference beats, matched one to one within 150 ms as ANSI/AAMI EC57 asks.</summary>
internal sealed record BeatScore(int Matched, int Missed, int False, double TimingSdMs)
{
    public const double WindowS = 0.150;

    public double SensitivityPercent => 100.0 * Matched / (Matched + Missed);

    public double PpvPercent => 100.0 * Matched / (Matched + False);

    public double F1Percent => 200.0 * Matched / ((2 * Matched) + Missed + False);

    /// <summary>Pools the counts, and takes the timing of the median record.</summary>
    public static BeatScore Pool(IReadOnlyCollection<BeatScore> scores) =>
        new(
            scores.Sum(s => s.Matched),
            scores.Sum(s => s.Missed),
            scores.Sum(s => s.False),
            scores.Select(s => s.TimingSdMs).Median()
        );

    /// <param name="referenceS">Ascending.</param>
    /// <param name="foundS">Ascending.</param>
    /// <param name="isScored">Whether a time counts. A matched pair counts by its reference time.</param>
    public static BeatScore Of(
        IReadOnlyList<double> referenceS,
        IReadOnlyList<double> foundS,
        Func<double, bool> isScored
    )
    {
        var errorsMs = new List<double>();
        int missed = 0;
        int extra = 0;
        for (int r = 0, f = 0; r < referenceS.Count || f < foundS.Count; )
        {
            double reference = At(referenceS, r);
            double found = At(foundS, f);

            // The earlier of the two takes the other, unless its own successor is nearer to it.
            double rival =
                found < reference ? Math.Abs(At(foundS, f + 1) - reference) : Math.Abs(At(referenceS, r + 1) - found);
            if (Math.Abs(found - reference) <= Math.Min(WindowS, rival))
            {
                if (isScored(reference))
                {
                    errorsMs.Add(1000 * (found - reference));
                }

                r++;
                f++;
            }
            else if (reference < found)
            {
                missed += isScored(reference) ? 1 : 0;
                r++;
            }
            else
            {
                extra += isScored(found) ? 1 : 0;
                f++;
            }
        }

        return new BeatScore(errorsMs.Count, missed, extra, errorsMs.StandardDeviation());
    }

    private static double At(IReadOnlyList<double> times, int index) =>
        index < times.Count ? times[index] : double.MaxValue;
}
