namespace Radialis.Analysis.Rhythm;

/// <summary>Takes out of a tachogram what a regular heart, or the detector, does now and then.</summary>
internal static class UnderlyingRhythm
{
    // All are shares of the usual interval.
    private const double EarlyBelow = 0.85;
    private const double LateAbove = 1.1;
    private const double PauseAbove = 1.03;
    private const double LongPauseAbove = 1.5;
    private const double ResumedAbove = 0.95;
    private const double ExtraBeatSlack = 0.12;
    private const double MissedBeatSlack = 0.16;
    private const double PauseSlack = 0.2;
    private const double UsualSlack = 0.08;

    /// <returns>Logarithms of intervals, as the tachogram's own. It is those if too few would be left.</returns>
    public static double[] Of(Tachogram tachogram)
    {
        double[] logs = tachogram.Logs;
        double Share(int i) =>
            i < 0 || i >= logs.Length || double.IsNaN(logs[i])
                ? double.NaN
                : tachogram.Beats[i].IntervalMs / tachogram.UsualMs;

        bool shapeTells = tachogram.OddShare <= Tachogram.MostEctopicShare;
        var kept = new List<double>(logs.Length);
        for (int i = 0; i < logs.Length; i++)
        {
            double share = Share(i);
            double next = Share(i + 1);
            if (shapeTells && tachogram.Beats[i].LooksOdd && share <= LateAbove)
            {
                // An ectopic beat or an artefact disturbs the next interval too.
                i++;
            }
            else if (Math.Abs(share + next - 1) < ExtraBeatSlack)
            {
                kept.Add(Math.Log((share + next) * tachogram.UsualMs));
                i++;
            }
            else if (IsIsolatedEarlyBeat(Share(i - 1), share, next, Share(i + 2)))
            {
                i++;
            }
            else if (!IsMissedBeatOrPause(Share(i - 1), share, next))
            {
                kept.Add(logs[i]);
            }
        }

        double[] underlying = [.. kept];
        return Steps.AreEnough(underlying, lag: 1) ? underlying : logs;
    }

    private static bool IsUsual(double share) => Math.Abs(share - 1) < UsualSlack;

    private static bool IsMissedBeatOrPause(double before, double share, double after) =>
        Math.Abs(share - 2) < MissedBeatSlack || (share > LongPauseAbove && IsUsual(before) && IsUsual(after));

    /// <summary>A pause makes up for it, or else the rhythm goes on afterwards just as it did before.</summary>
    private static bool IsIsolatedEarlyBeat(double before, double early, double next, double after)
    {
        bool isMadeUpFor = next > PauseAbove && Math.Abs(early + next - 2) < PauseSlack;
        bool isSteadyAround = IsUsual(before) && IsUsual(after);
        return early < EarlyBelow && (isMadeUpFor || (next > ResumedAbove && isSteadyAround));
    }
}
