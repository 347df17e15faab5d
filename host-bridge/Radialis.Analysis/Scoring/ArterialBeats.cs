namespace Radialis.Analysis.Scoring;

/// <summary>One beat of a reference pressure waveform, timed at its peak, in mmHg.</summary>
internal readonly record struct ArterialBeat(double TimeS, double Sbp, double Dbp);

/// <summary>Finds the beats of an arterial line from that waveform alone, so the reference owes nothing to the device.</summary>
internal static class ArterialBeats
{
    private const double RangeWindowS = 3;

    // A swing must be this share of the local range, which a dicrotic wave is not.
    private const double SwingShare = 0.4;
    private const double SmallestSwingMmHg = 8;

    /// <summary>Beats that no living patient has, such as flushes and zeroing, are left out.</summary>
    public static List<ArterialBeat> Find(double[] mmHg, double rateHz, double startS)
    {
        var beats = new List<ArterialBeat>();
        int window = (int)(RangeWindowS * rateHz);
        double swing = 0;
        double trough = double.NaN;
        int peak = -1;
        for (int i = 0; i < mmHg.Length; i++)
        {
            if (i % window == 0)
            {
                double[] near = [.. mmHg.Skip(i).Take(window).Where(double.IsFinite).DefaultIfEmpty()];
                swing = Math.Max(SwingShare * (near.Max() - near.Min()), SmallestSwingMmHg);
            }

            double value = mmHg[i];
            if (double.IsNaN(value) || double.IsNaN(trough))
            {
                (trough, peak) = (value, -1);
            }
            else if (peak < 0)
            {
                trough = Math.Min(trough, value);
                peak = value > trough + swing ? i : -1;
            }
            else if (value > mmHg[peak])
            {
                peak = i;
            }
            else if (value < mmHg[peak] - swing)
            {
                if (mmHg[peak] is >= 40 and <= 280 && trough is >= 15 and <= 180)
                {
                    beats.Add(new ArterialBeat(startS + (peak / rateHz), mmHg[peak], trough));
                }

                (trough, peak) = (value, -1);
            }
        }

        return beats;
    }
}
