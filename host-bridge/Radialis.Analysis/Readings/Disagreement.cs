using Radialis.Core;

namespace Radialis.Analysis.Readings;

/// <summary>The error added by a reading that disagrees with others, and might yet be the right one.</summary>
/// <param name="TimeS">The reading's.</param>
/// <param name="Sd">In mmHg, at that time.</param>
/// <param name="Unsettled">
/// It fades towards the readings at the ends of this. An end with no reading is infinite.
/// </param>
internal sealed record Disagreement(double TimeS, SbpDbp Sd, TimeRange Unsettled)
{
    /// <summary>Readings closer together than this are of one sitting.</summary>
    public const double SittingS = 300;

    // Judgement: such a reading is right one time in nine, so its SD is a third of its miss.
    private const double SdPerMiss = 1 / 3.0;

    // What a beat's record can still state, with the other errors.
    private static readonly SbpDbp LargestSd = new(40, 25);

    /// <param name="timeS">The reading's.</param>
    /// <param name="miss">How far it is from the others.</param>
    /// <param name="usedS">The times of the readings that are used, in order.</param>
    public static Disagreement At(double timeS, SbpDbp miss, double[] usedS)
    {
        var sd = new SbpDbp(
            Math.Min(SdPerMiss * Math.Abs(miss.Sbp), LargestSd.Sbp),
            Math.Min(SdPerMiss * Math.Abs(miss.Dbp), LargestSd.Dbp)
        );
        int before = Sorted.FirstAtOrAfter(usedS, timeS) - 1;
        int after = Sorted.FirstAtOrAfter(usedS, Math.BitIncrement(timeS));
        var unsettled = new TimeRange(SettledS(before, step: -1), SettledS(after, step: 1));
        return new Disagreement(timeS, sd, unsettled);

        // One reading of the same sitting is only the other side of the disagreement. It takes a further one to decide.
        double SettledS(int nearest, int step)
        {
            bool isSameSitting = Math.Abs(TimeAt(nearest) - timeS) < SittingS;
            return TimeAt(isSameSitting ? nearest + step : nearest);
        }

        double TimeAt(int place)
        {
            if (place < 0)
            {
                return double.NegativeInfinity;
            }

            return place < usedS.Length ? usedS[place] : double.PositiveInfinity;
        }
    }

    /// <summary>How much of its variance applies at a time, from 0 to 1.</summary>
    public double ShareAt(double timeS)
    {
        double endS = timeS < TimeS ? Unsettled.FromS : Unsettled.UntilS;
        return Math.Max(1 - ((timeS - TimeS) / (endS - TimeS)), 0);
    }
}
