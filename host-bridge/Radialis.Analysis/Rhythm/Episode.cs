using Radialis.Core;

namespace Radialis.Analysis.Rhythm;

/// <summary>
/// An irregular rhythm that lasted. Noise and a healthy heart both give a lone irregular half minute now and then, so
/// only an episode is shown to a wearer as a finding.
/// </summary>
/// <param name="Irregular">Its irregular half minutes, in order. There is at least one.</param>
internal sealed record Episode(IReadOnlyList<HalfMinute> Irregular)
{
    // It takes this many irregular half minutes within three minutes, whose mean score is clear of the limit.
    private const int FewestHalfMinutes = 4;
    private const double WithinS = 181;

    // It ends at two regular half minutes with no irregular one between, or once five minutes show no irregular one.
    private const int RegularToEnd = 2;
    private const double LongestLullS = 301;

    public TimeRange Span => new(Irregular[0].Span.FromS, Irregular[^1].Span.UntilS);

    /// <summary>Less than its span, if some of that could not be read.</summary>
    public double IrregularS => Irregular.Sum(half => half.Span.Seconds);

    /// <summary>Beats a minute.</summary>
    public double? HeartRate => Irregular.Average(half => half.HeartRate);

    /// <summary>Whether most of it was read without an ECG.</summary>
    public bool IsByPulse => 2 * Irregular.Count(half => half.IsByPulse) > Irregular.Count;

    /// <param name="halfMinutes">In time order.</param>
    /// <param name="model">The one that judged them.</param>
    public static List<Episode> In(IEnumerable<HalfMinute> halfMinutes, RhythmModel model) =>
        [.. Runs(halfMinutes).Where(run => IsConvincing(run, model)).Select(run => new Episode(run))];

    /// <returns>Its part in a range, or null if it has none.</returns>
    public Episode? Within(TimeRange range)
    {
        HalfMinute[] inside = [.. Irregular.Where(half => range.Holds(half.MiddleS))];
        return inside.Length == 0 ? null : new Episode(inside);
    }

    private static IEnumerable<List<HalfMinute>> Runs(IEnumerable<HalfMinute> halfMinutes)
    {
        List<HalfMinute> run = [];
        int regularSince = 0;
        foreach (HalfMinute half in halfMinutes)
        {
            if (!half.IsIrregular)
            {
                regularSince += half.IsReadable ? 1 : 0;
                continue;
            }

            if (run.Count > 0 && (regularSince >= RegularToEnd || half.Span.FromS - run[^1].Span.UntilS > LongestLullS))
            {
                yield return run;
                run = [];
            }

            run.Add(half);
            regularSince = 0;
        }

        yield return run;
    }

    private static bool IsConvincing(List<HalfMinute> run, RhythmModel model)
    {
        for (int first = 0; first + FewestHalfMinutes <= run.Count; first++)
        {
            List<HalfMinute> some = run.GetRange(first, FewestHalfMinutes);
            bool areClose = some[^1].Span.UntilS - some[0].Span.FromS <= WithinS;
            if (areClose && some.Average(half => half.Score) > model.ClearAbove)
            {
                return true;
            }
        }

        return false;
    }
}
