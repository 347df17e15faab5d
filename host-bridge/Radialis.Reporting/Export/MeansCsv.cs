using System.Globalization;
using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Export;

/// <summary>Writes interval means as CSV. Columns are only ever added, at the end.</summary>
internal static class MeansCsv
{
    public const string Columns =
        "from,until,minutes,sbp,dbp,sbp_sd,dbp_sd,heart_rate,rmssd_ms,asleep,wearer,source,notes";

    /// <returns>How many rows were written.</returns>
    public static int Write(TextWriter writer, History history, ZonedRange stretch, double intervalS)
    {
        static string Number(double? value) => value?.ToString("F1", CultureInfo.InvariantCulture) ?? "";
        string? Time(double utcS) => IsoTime.Format(history.Local(utcS));
        List<IntervalMean> readings = stretch.IntervalMeans(history, intervalS);
        TimeRange[] sleep =
            readings.Count == 0
                ? []
                :
                [
                    .. Night
                        .In(history, new TimeRange(readings[0].Span.FromS, readings[^1].Span.UntilS), stretch.Zone)
                        .SelectMany(night => night.Sleep),
                ];
        List<Note> notes = history.Diary.Notes(stretch.Range);
        writer.Write(Columns + "\n");
        foreach (IntervalMean reading in readings)
        {
            string?[] cells =
            [
                Time(reading.Span.FromS),
                Time(reading.Span.UntilS),
                $"{reading.Minutes}",
                Number(reading.Sbp),
                Number(reading.Dbp),
                Number(reading.SbpSd),
                Number(reading.DbpSd),
                Number(reading.HeartRate),
                Number(reading.RmssdMs),
                Array.Exists(sleep, span => span.Holds(reading.MiddleS)) ? "1" : "0",
                BeatCsv.Cell(history.Wearer.Name),
                string.Join('|', history.SourcesIn(reading.Span)),
                BeatCsv.Cell(
                    string.Join(" | ", notes.Where(note => reading.Span.Holds(note.TimeS)).Select(note => note.Text))
                ),
            ];
            writer.Write(string.Join(',', cells) + "\n");
        }

        return readings.Count;
    }
}
