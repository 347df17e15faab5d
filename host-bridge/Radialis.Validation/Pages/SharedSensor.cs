using Radialis.Validation.Scoring;

namespace Radialis.Validation.Pages;

/// <summary>Marks every figure from a set whose pulse was timed on its own reference.</summary>
internal static class SharedSensor
{
    private const string Mark = "*";

    public static string Label(SetReport set, int subjects) =>
        $"{set.Set} ({subjects}){(set.TimedOnReference ? Mark : "")}";

    /// <summary>A table's title, with the warning if any of its sets needs it.</summary>
    public static string Title(string title, IEnumerable<SetReport> sets) =>
        sets.Any(set => set.TimedOnReference)
            ? $"{title} ({Mark}no PPG: timing and reference share one sensor)"
            : title;
}
