using Radialis.Analysis.Rhythm;
using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Reporting.Text;

/// <summary>A range's rhythm in words, for the Day view and the report.</summary>
internal sealed class RhythmText(RhythmSummary rhythm, ZonedRange shown)
{
    private const string TimePattern = "d MMM HH:mm";
    private const int MostNamedEpisodes = 3;

    /// <summary>Whether there is something to show a doctor.</summary>
    public bool IsFinding =>
        rhythm.Verdict == RhythmVerdict.Irregular
        || (rhythm.Verdict == RhythmVerdict.Regular && rhythm.IsOftenIrregular);

    public string Figure
    {
        get
        {
            if (IsFinding)
            {
                return Percent;
            }

            return rhythm.Verdict == RhythmVerdict.Regular ? "None" : "-";
        }
    }

    /// <summary>What stands under the figure.</summary>
    public string Remark =>
        rhythm.Verdict switch
        {
            RhythmVerdict.Unreadable => "too little could be read",
            _ when IsFinding => $"of {Readable} read, with {Episodes}",
            _ => $"that lasted, in {Readable} read",
        };

    /// <summary>What was found, and what to make of it.</summary>
    public string Summary => string.Join(' ', Sentences.Where(text => text.Length > 0)).TrimEnd();

    public Table EpisodeTable =>
        new(
            "Episodes of irregular rhythm",
            ["From", "Until", "Read as irregular", "Heart rate", "Read from"],
            rhythm.Episodes.ConvertAll(Row)
        );

    /// <summary>The report has no room for the whole table.</summary>
    private string LongestEpisodes
    {
        get
        {
            if (rhythm.Episodes.Count == 0)
            {
                return "";
            }

            IEnumerable<string> longest = rhythm
                .Episodes.OrderByDescending(episode => episode.Span.Seconds)
                .Take(MostNamedEpisodes)
                .OrderBy(episode => episode.Span.FromS)
                .Select(Describe);
            string which = rhythm.Episodes.Count > MostNamedEpisodes ? $"The {MostNamedEpisodes} longest" : "When";
            return $"{which}: {string.Join("; ", longest)}.";
        }
    }

    private string[] Sentences => [Limit, Finding, LongestEpisodes, Advice];

    private string Readable => Duration(rhythm.ReadableS);

    private string Episodes => rhythm.Episodes.Count == 0 ? "no episode" : Counted.Of(rhythm.Episodes.Count, "episode");

    private string Percent =>
        rhythm.IrregularPercent < 1 ? "under 1 %" : $"{Table.Figure(rhythm.IrregularPercent, 0)} %";

    private string Limit =>
        rhythm.Range.FromS > shown.Range.FromS
            ? $"Rhythm and RMSSD cover only the last {RhythmHistory.MostDays} days of wear, from "
                + $"{shown.Format(rhythm.Range.FromS, "d MMM uuuu")}."
            : "";

    private string Finding
    {
        get
        {
            if (IsFinding)
            {
                string lasting = rhythm.Episodes.Count > 0 ? $"with {Episodes}" : "though never clearly for 2 minutes";
                return $"The rhythm was irregular for {Percent} of the {Readable} that could be read, {lasting}.";
            }

            return rhythm.Verdict == RhythmVerdict.Regular
                ? $"No lasting irregular rhythm was found in the {Readable} that could be read."
                : "Too little of the rhythm could be read to say whether it was regular.";
        }
    }

    private string Advice
    {
        get
        {
            if (IsFinding)
            {
                return "This is not a diagnosis: show it to a doctor, who can take an ECG. "
                    + "Pressure is less sure in those times, and RMSSD leaves them out.";
            }

            if (rhythm.Verdict == RhythmVerdict.Unreadable)
            {
                return "Reading it takes a clear ECG, or a clear pulse and a still arm.";
            }

            int brief = rhythm.HalfMinutes.Count(half => half.IsIrregular);
            string briefly = $"{Counted.Of(brief, "half minute")} looked uneven, as noise and early beats often do.";
            return $"That says nothing of other times, and rules out no disease. {(brief > 0 ? briefly : "")}";
        }
    }

    /// <summary>Rounded down, so that no more is claimed than was read.</summary>
    private static string Duration(double seconds) =>
        Math.Round(seconds) switch
        {
            < 120 and var whole => $"{whole:F0} s",
            < 7200 and var whole => $"{Math.Floor(whole / 60):F0} minutes",
            var whole => $"{Math.Floor(whole / 360) / 10:F1} hours",
        };

    private string Describe(Episode episode)
    {
        string source = episode.IsByPulse ? ", with no ECG" : "";
        return $"{shown.Format(episode.Span.FromS, TimePattern)}, for {Duration(episode.Span.Seconds)} "
            + $"at {Table.Figure(episode.HeartRate, 0)} a minute{source}";
    }

    private string[] Row(Episode episode) =>
        [
            shown.Format(episode.Span.FromS, TimePattern),
            shown.Format(episode.Span.UntilS, TimePattern),
            Duration(episode.IrregularS),
            Table.Figure(episode.HeartRate, 0),
            episode.IsByPulse ? "The pulse alone" : "The ECG",
        ];
}
