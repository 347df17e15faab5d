using System.CommandLine;
using Radialis.Analysis;
using Radialis.Simulator.Validation;
using static Radialis.Cli.Terminal;

namespace Radialis.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("folder")
        {
            Description = "A folder of WFDB recordings, or of such folders.",
            DefaultValueFactory = _ => Path.Combine("..", "shared", "data"),
        };
        var records = new Option<bool>("--records") { Description = "Show beat scores for each record too." };
        Option<bool> json = Options.Json();
        Command command = Options.Command("validate", "Score the whole stack on real recordings.", "../shared/data/mitdb --records", records, json);
        command.Arguments.Add(folder);
        command.SetAction(given =>
        {
            List<SetReport> sets = FolderValidation.Run(given.GetRequiredValue(folder), terminal.Progress("Validating"));
            if (given.GetValue(json))
            {
                terminal.PrintJson(new { Sets = sets });
                return;
            }

            PrintDetection(terminal, "R peaks against reference labels (150 ms, from 5 min, flutter left out)", sets, set => set.RPeaks, given.GetValue(records));
            PrintDetection(terminal, "Pulse feet from the PPG alone against R peaks (150 ms, lag removed)", sets, set => set.Feet, given.GetValue(records));
            PrintPressure(terminal, sets);
        });
        return command;
    }

    private static void PrintDetection(Terminal terminal, string title, List<SetReport> sets, Func<SetReport, DetectionReport?> part, bool everyRecord)
    {
        var rows = new List<string[]>();
        foreach (SetReport set in sets)
        {
            if (part(set) is { } report)
            {
                rows.Add(Row($"{set.Set} ({report.Records.Count})", report.Overall, report.MedianF1Percent));

                // Too few for their median to say much.
                rows.AddRange(report.Records.Where(_ => everyRecord || report.Records.Count <= 3).Select(record => Row("  " + record.Record, record.Score, record.Score.F1Percent)));
            }
        }

        Print(terminal, title, ["Set (records)", "Beats", "Missed", "False", "Se %", "PPV %", "Median F1 %", "Median timing SD, ms"], rows);

        static string[] Row(string name, BeatScore score, double f1Percent) =>
        [
            name, $"{score.Matched + score.Missed}", $"{score.Missed}", $"{score.False}",
            Figure(score.SensitivityPercent, 2), Figure(score.PpvPercent, 2), Figure(f1Percent, 2), Figure(score.TimingSdMs, 2),
        ];
    }

    private static void PrintPressure(Terminal terminal, List<SetReport> sets)
    {
        Print(
            terminal,
            "Pressure after one cuff reading, in 30 s windows (mmHg)",
            ["Set (patients)", "", "Windows", "MAE", "Holding the cuff", "Ratio", "With a value %", "In 95 % interval %"],
            [.. sets.SelectMany(IEnumerable<string[]> (set) => set.Pressure is { } report ? [Row($"{set.Set} ({report.Patients})", "SBP", report.Sbp), Row("", "DBP", report.Dbp)] : [])]);

        static string[] Row(string name, string pressure, TrackingScore score) =>
        [
            name, pressure, $"{score.Windows}", Figure(score.MaeMmHg, 1), Figure(score.HoldMaeMmHg, 1), Figure(score.Ratio, 2),
            Figure(score.WithValuePercent, 1), Figure(score.IntervalHoldsPercent, 1),
        ];
    }

    private static void Print(Terminal terminal, string title, string[] headings, List<string[]> rows)
    {
        if (rows.Count > 0)
        {
            terminal.Print(title);
            terminal.PrintTable(headings, rows);
            terminal.Print();
        }
    }
}
