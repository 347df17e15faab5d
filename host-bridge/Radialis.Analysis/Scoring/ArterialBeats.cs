namespace Radialis.Analysis.Scoring;

/// <summary>One beat of a reference pressure waveform, timed at its peak, in mmHg.</summary>
internal readonly record struct ArterialBeat(double TimeS, double Sbp, double Dbp);

/// <summary>
/// Finds the beats of an arterial line from that waveform alone, so the reference owes nothing to the device.
/// </summary>
internal static class ArterialBeats
{
    private const double RangeWindowS = 3;

    // A swing must be this share of the local range, which a dicrotic wave is not.
    private const double SwingShare = 0.4;
    private const double SmallestSwingMmHg = 8;

    private const int NoPeak = -1;

    /// <summary>
    /// A beat is a swing up from a trough and a swing down from the peak. Beats that no living patient has, such as
    /// flushes and zeroing, are left out.
    /// </summary>
    public static List<ArterialBeat> Find(double[] mmHg, double rateHz, double startS)
    {
        var beats = new List<ArterialBeat>();
        int window = (int)(RangeWindowS * rateHz);
        double swingMmHg = 0;
        double troughMmHg = double.NaN;
        int peak = NoPeak;
        for (int i = 0; i < mmHg.Length; i++)
        {
            if (i % window == 0)
            {
                swingMmHg = LeastSwingMmHg(mmHg.Skip(i).Take(window));
            }

            double value = mmHg[i];
            if (double.IsNaN(value) || double.IsNaN(troughMmHg))
            {
                // In a gap, or just after one: start again.
                troughMmHg = value;
                peak = NoPeak;
            }
            else if (peak == NoPeak)
            {
                troughMmHg = Math.Min(troughMmHg, value);
                peak = value > troughMmHg + swingMmHg ? i : NoPeak;
            }
            else if (value > mmHg[peak])
            {
                peak = i;
            }
            else if (value < mmHg[peak] - swingMmHg)
            {
                if (IsPossible(sbp: mmHg[peak], dbp: troughMmHg))
                {
                    beats.Add(new ArterialBeat(startS + (peak / rateHz), mmHg[peak], troughMmHg));
                }

                troughMmHg = value;
                peak = NoPeak;
            }
        }

        return beats;
    }

    private static double LeastSwingMmHg(IEnumerable<double> window)
    {
        double[] mmHg = [.. window.Where(double.IsFinite).DefaultIfEmpty()];
        return Math.Max(SwingShare * (mmHg.Max() - mmHg.Min()), SmallestSwingMmHg);
    }

    private static bool IsPossible(double sbp, double dbp) => sbp is >= 40 and <= 280 && dbp is >= 15 and <= 180;
}
