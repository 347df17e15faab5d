namespace Radialis.Analysis.Rhythm;

/// <summary>The figures of a half minute that the model weighs. docs/rhythm.md says what each is for.</summary>
internal static class RhythmFeatures
{
    // Beyond these, a rate says no more about the rhythm. They are 100 and 50 beats a minute.
    private const double ShortestUsualMs = 600;
    private const double LongestUsualMs = 1200;

    public static string[] Names { get; } = ["step", "repeat", "spread", "interval", "odd_share"];

    /// <summary>In the order of <see cref="Names"/>.</summary>
    public static double[] Of(Tachogram tachogram) =>
        [
            Math.Log(Steps.Mean(tachogram.Underlying) + Steps.Floor),
            Math.Log(Steps.LeastTypical(tachogram.Logs) + Steps.Floor),
            Math.Log(NarrowestThird(tachogram.Underlying) + Steps.Floor),
            Math.Log(Math.Clamp(tachogram.UsualMs, ShortestUsualMs, LongestUsualMs) / 1000),
            Math.Min(tachogram.OddShare, Tachogram.MostEctopicShare),
        ];

    /// <summary>The width of the narrowest band that holds a third of the intervals.</summary>
    private static double NarrowestThird(double[] logs)
    {
        double[] sorted = Array.FindAll(logs, double.IsFinite);
        Array.Sort(sorted);
        int reach = Math.Max(2, sorted.Length / 3);
        double narrowest = double.MaxValue;
        for (int i = reach; i < sorted.Length; i++)
        {
            narrowest = Math.Min(narrowest, sorted[i] - sorted[i - reach]);
        }

        return narrowest;
    }
}
