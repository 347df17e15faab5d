namespace Radialis.Analysis.Rhythm;

/// <summary>
/// Bigeminy and trigeminy. They repeat too exactly to look like fibrillation, but such early beats are not isolated,
/// and to call the rhythm regular would hide them from a doctor.
/// </summary>
internal static class FrequentEarlyBeats
{
    // The pause after an early beat is longer than that beat's interval by this much, as a natural logarithm.
    private const double LeastLengthening = 0.25;

    // Between every third beat and every fourth.
    private const double LeastShareOfBeats = 0.29;

    public static bool AreIn(Tachogram tachogram)
    {
        int steps = 0;
        int pauses = 0;
        for (int i = 1; i < tachogram.Logs.Length; i++)
        {
            double step = tachogram.Logs[i] - tachogram.Logs[i - 1];
            steps += double.IsNaN(step) ? 0 : 1;
            pauses += step > LeastLengthening ? 1 : 0;
        }

        return pauses >= LeastShareOfBeats * steps && !RegularPatterns.FollowsBreathing(tachogram);
    }
}
