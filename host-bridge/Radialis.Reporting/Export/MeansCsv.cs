using System.Globalization;
using NodaTime;
using Radialis.Analysis.Days;
using Radialis.Analysis.Rhythm;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Export;

/// <summary>Writes interval means as CSV. Columns are only ever added, at the end.</summary>
internal static class MeansCsv
{
    public const string Columns =
        "from,until,minutes,sbp,dbp,sbp_sd,dbp_sd,heart_rate,rmssd_ms,asleep,wearer,source,notes,basis";

    /// <returns>How many rows were written.</returns>
    public static int Write(TextWriter writer, History history, ZonedRange range, double intervalS)
    {
        RhythmSummary rhythm = history.Rhythm.In(range.Range);
        List<IntervalMean> means = range.IntervalMeans(history, intervalS).ConvertAll(rhythm.WithoutFalseVariability);
        TimeRange[] sleep = SleepDuring(means, history, range.Zone);
        List<Note> notes = history.Diary.Notes(range.Range);
        string basis = EnumText.Spell(history.Basis);
        writer.Write(Columns + "\n");
        foreach (IntervalMean mean in means)
        {
            writer.Write(string.Join(',', Cells(mean, history, sleep, notes, basis)) + "\n");
        }

        return means.Count;
    }

    private static TimeRange[] SleepDuring(List<IntervalMean> means, History history, DateTimeZone zone)
    {
        if (means.Count == 0)
        {
            return [];
        }

        var covered = new TimeRange(means[0].Span.FromS, means[^1].Span.UntilS);
        return [.. Night.In(history, covered, zone).SelectMany(night => night.Sleep)];
    }

    private static string?[] Cells(
        IntervalMean mean,
        History history,
        TimeRange[] sleep,
        List<Note> notes,
        string basis
    )
    {
        bool isAsleep = Array.Exists(sleep, span => span.Holds(mean.MiddleS));
        IEnumerable<string> noteTexts = notes.Where(note => mean.Span.Holds(note.TimeS)).Select(note => note.Text);
        return
        [
            IsoTime.Format(history.Local(mean.Span.FromS)),
            IsoTime.Format(history.Local(mean.Span.UntilS)),
            $"{mean.Minutes}",
            Number(mean.Sbp),
            Number(mean.Dbp),
            Number(mean.SbpSd),
            Number(mean.DbpSd),
            Number(mean.HeartRate),
            Number(mean.RmssdMs),
            isAsleep ? "1" : "0",
            BeatCsv.Cell(history.Wearer.Name),
            string.Join('|', history.SourcesIn(mean.Span)),
            BeatCsv.Cell(string.Join(" | ", noteTexts)),
            basis,
        ];
    }

    private static string Number(double? value) => value?.ToString("F1", CultureInfo.InvariantCulture) ?? "";
}
