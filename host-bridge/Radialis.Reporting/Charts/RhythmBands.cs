using Radialis.Analysis.Rhythm;
using Radialis.Core;

namespace Radialis.Reporting.Charts;

/// <summary>The rhythm's row of a <see cref="DayChart"/>. Time that could not be read has no band.</summary>
internal static class RhythmBands
{
    // Half minutes that are this near are one band, whatever the clock's drift.
    private const double TouchingS = 1;

    /// <param name="rhythm">Of the chart's range.</param>
    /// <param name="isDetailed">Whether the chart can show more than the episodes.</param>
    public static List<Band> Of(RhythmSummary rhythm, bool isDetailed)
    {
        TimeRange[] episodes = [.. rhythm.Episodes.Select(episode => episode.Span)];
        List<Band> bands = [];
        foreach (HalfMinute half in isDetailed ? rhythm.HalfMinutes : [])
        {
            if (half.IsReadable && !Array.Exists(episodes, span => span.Holds(half.MiddleS)))
            {
                Extend(bands, half.Span, half.IsIrregular ? "Briefly uneven" : "Regular rhythm");
            }
        }

        return [.. bands, .. episodes.Select(span => new Band(span.FromS, span.UntilS, "Irregular rhythm"))];
    }

    private static void Extend(List<Band> bands, TimeRange span, string name)
    {
        if (bands is [.., var last] && last.Name == name && span.FromS - last.Until < TouchingS)
        {
            bands[^1] = last with { Until = span.UntilS };
        }
        else
        {
            bands.Add(new Band(span.FromS, span.UntilS, name));
        }
    }
}
