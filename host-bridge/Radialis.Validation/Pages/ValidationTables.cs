using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Validation.Scoring;
using static Radialis.Reporting.Table;

namespace Radialis.Validation.Pages;

/// <summary>The tables of <c>radialis validate</c>.</summary>
internal static class ValidationTables
{
    public static IEnumerable<Table> Detection(IReadOnlyList<SetReport> sets, bool everyRecord) =>
        [
            Detection(
                "R peaks against reference labels (150 ms, from 5 min, flutter left out)",
                sets,
                set => set.RPeaks,
                everyRecord
            ),
            Detection(
                "Pulse feet from the PPG alone against R peaks (150 ms, lag removed)",
                sets,
                set => set.Feet,
                everyRecord
            ),
        ];

    public static Table Wrist(IReadOnlyList<SetReport> sets) =>
        new(
            "Arm, body and force sensor",
            ["Set", "Measure", "Result", "On"],
            [
                .. sets.SelectMany(set =>
                    (set.Wrist ?? []).Select(
                        string[] (figure, i) =>
                            [
                                i == 0 ? set.Set : "",
                                figure.What,
                                Figure(figure.Value, Math.Abs(figure.Value) is > 0 and < 1 ? 3 : 1),
                                figure.Of,
                            ]
                    )
                ),
            ]
        );

    /// <summary>The default model in each set, under the regimens that a wearer could follow.</summary>
    public static Table Headline(IReadOnlyList<SetReport> sets) =>
        new(
            "Pressure by the default model, SBP / DBP in mmHg",
            [
                "Set (subjects)",
                "Cuff readings",
                "Taken",
                "Scored",
                "MAE",
                "Holding the cuff",
                "Ratio",
                "With a value %",
                "In 95 % interval %",
            ],
            [
                .. sets.SelectMany(set =>
                    (set.Pressure?.Scores ?? [])
                        .Where(score =>
                            score is { Model: ModelKind.Radialis, Regimen: <= Regimen.OnRequest or Regimen.OwnReadings }
                        )
                        .Select(
                            string[] (score, i) =>
                                [
                                    i == 0 ? $"{set.Set} ({set.Pressure?.Subjects})" : "",
                                    Describe(score.Regimen),
                                    $"{score.Readings}",
                                    $"{score.Sbp.Count}",
                                    Both(score, one => one.Mae, 1),
                                    Both(score, one => one.HoldMae, 1),
                                    Both(score, one => one.Ratio, 2),
                                    Figure(score.Sbp.WithValuePercent, 1),
                                    Both(score, one => one.IntervalHoldsPercent, 1),
                                ]
                        )
                ),
            ]
        );

    /// <summary>Every model and statistic of one set: a table for each regimen.</summary>
    public static IEnumerable<Table> Models(SetReport set) =>
        (set.Pressure?.Scores ?? [])
            .GroupBy(score => score.Regimen)
            .Select(scores => new Table(
                $"{set.Set}: {Describe(scores.Key)}",
                [
                    "Model",
                    "",
                    "Readings",
                    "Scored",
                    "MAE",
                    "Ratio",
                    "Mean",
                    "SD",
                    "Within 5/10/15 %",
                    "r of changes",
                    "Limits of agreement",
                    "AAMI 1, 2",
                    "BHS",
                    "IEEE",
                    "Value %",
                    "In 95 % interval %",
                ],
                [
                    .. scores.SelectMany(
                        IEnumerable<string[]> (score) =>
                            [
                                Row(Name(score.Model), "SBP", $"{score.Readings}", score.Sbp),
                                Row("", "DBP", "", score.Dbp),
                            ]
                    ),
                ]
            ));

    public static string Name(ModelKind? model) => model is { } known ? EnumText.Spell(known) : "hold the cuff";

    public static string Describe(Regimen regimen) =>
        regimen switch
        {
            Regimen.OneReading => "one reading",
            Regimen.EveryTenMinutes => "one every 10 min",
            Regimen.OnRequest => "on request",
            Regimen.ThesisWholeFile => "200 training beats, then each beat",
            Regimen.ThesisStreaming => "200 training beats, then each 10 s",
            Regimen.ThesisAveraged => "200 training beats, then each minute",
            _ => "each from those before",
        };

    private static string Both(ModelScore score, Func<ErrorStatistics, double> figure, int decimals) =>
        $"{Figure(figure(score.Sbp), decimals)} / {Figure(figure(score.Dbp), decimals)}";

    private static string Verdict(bool? met) =>
        met switch
        {
            true => "met",
            false => "no",
            null => "-",
        };

    private static string[] Row(string model, string pressure, string readings, ErrorStatistics errors) =>
        [
            model,
            pressure,
            readings,
            $"{errors.Count}",
            Figure(errors.Mae, 1),
            Figure(errors.Ratio, 2),
            Figure(errors.MeanError, 1),
            Figure(errors.Sd, 1),
            $"{Figure(errors.Within5Percent, 0)}/{Figure(errors.Within10Percent, 0)}/{Figure(errors.Within15Percent, 0)}",
            Figure(errors.ChangeCorrelation, 2),
            $"{Figure(errors.LowerLimit, 1)} to {Figure(errors.UpperLimit, 1)}",
            $"{Verdict(errors.MeetsAami)}, {Verdict(errors.MeetsAamiBySubject)}",
            errors.BhsGrade,
            errors.Ieee1708Grade,
            Figure(errors.WithValuePercent, 1),
            Figure(errors.IntervalHoldsPercent, 1),
        ];

    private static Table Detection(
        string title,
        IReadOnlyList<SetReport> sets,
        Func<SetReport, DetectionReport?> part,
        bool everyRecord
    )
    {
        var rows = new List<string[]>();
        foreach (SetReport set in sets)
        {
            if (part(set) is { } report)
            {
                rows.Add(Row($"{set.Set} ({report.Records.Count})", report.Overall, report.MedianF1Percent));

                // Three or fewer are too few for their median to say much.
                rows.AddRange(
                    report
                        .Records.Where(_ => everyRecord || report.Records.Count <= 3)
                        .Select(record => Row("  " + record.Record, record.Score, record.Score.F1Percent))
                );
            }
        }

        return new Table(
            title,
            ["Set (records)", "Beats", "Missed", "False", "Se %", "PPV %", "Median F1 %", "Median timing SD, ms"],
            rows
        );

        static string[] Row(string name, BeatScore score, double f1Percent) =>
            [
                name,
                $"{score.Matched + score.Missed}",
                $"{score.Missed}",
                $"{score.False}",
                Figure(score.SensitivityPercent, 2),
                Figure(score.PpvPercent, 2),
                Figure(f1Percent, 2),
                Figure(score.TimingSdMs, 2),
            ];
    }
}
