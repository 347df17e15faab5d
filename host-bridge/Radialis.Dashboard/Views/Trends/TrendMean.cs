using Radialis.Analysis.Days;
using Radialis.Core;

namespace Radialis.Dashboard.Views.Trends;

/// <summary>The mean pressure of some waking or sleeping hours, and how many interval means it rests on.</summary>
internal sealed record TrendMean(int Readings, SbpDbp Mean)
{
    /// <returns>Null if there are none.</returns>
    public static TrendMean? Of(List<IntervalMean> means) =>
        means.Count == 0
            ? null
            : new TrendMean(
                means.Count,
                new SbpDbp(means.Average(mean => mean.Sbp ?? 0), means.Average(mean => mean.Dbp ?? 0))
            );
}
