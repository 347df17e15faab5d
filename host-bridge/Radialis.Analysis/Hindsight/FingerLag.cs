using Radialis.Analysis.Days;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// How much later the finger's pulse is than the wrist's. The device learns that from each beat and does not log it,
/// so here it is taken from where one sensor took over from the other.
/// </summary>
internal static class FingerLag
{
    /// <summary>Judgement: arrival time also changes by itself from one minute to the next.</summary>
    public const double SdMs = 6;

    /// <returns>The mean over such changes among minutes in a row, or null if there is none.</returns>
    public static double? Ms(ReadOnlySpan<MinutePulse> minutes)
    {
        List<double> lagsMs = [];
        for (int minute = 1; minute < minutes.Length; minute++)
        {
            if (Math.Min(minutes[minute - 1].Beats, minutes[minute].Beats) < MinuteSums.FewestBeats)
            {
                continue;
            }

            PulseSample before = minutes[minute - 1].At(0);
            PulseSample after = minutes[minute].At(0);
            if (before.HasArrival && after.HasArrival && before.ByForce != after.ByForce && before.IsLevelWith(after))
            {
                double changeMs = after.ArrivalMs - before.ArrivalMs;
                lagsMs.Add(before.ByForce ? changeMs : -changeMs);
            }
        }

        return lagsMs.Count == 0 ? null : lagsMs.Average();
    }
}
