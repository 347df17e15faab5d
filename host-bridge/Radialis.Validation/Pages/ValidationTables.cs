using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Validation.Scoring;
using Radialis.Validation.Scoring.Wrist;
using static Radialis.Reporting.Table;

namespace Radialis.Validation.Pages;

/// <summary>The tables of <c>radialis validate</c>.</summary>
internal static class ValidationTables
{
    // This many records or fewer are too few for their median to say much, so each gets a row.
    private const int FewRecords = 3;

    private static readonly string[] DetectionHeadings =
    [
        "Set (records)",
        "Beats",
        "Missed",
        "False",
        "Se %",
        "PPV %",
        "Median F1 %",
        "Median timing SD, ms",
    ];

    private static readonly string[] HeadlineHeadings =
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
    ];

    private static readonly string[] ModelHeadings =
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
    ];

    public static IEnumerable<Table> Detection(IReadOnlyList<SetReport> sets, bool everyRecord)
    {
        const string PeaksTitle = "R peaks against reference labels (150 ms, from 5 min, flutter left out)";
        const string FeetTitle = "Pulse feet from the PPG alone against R peaks (150 ms, lag removed)";
        const string UnflaggedTitle = "The R peaks that were not flagged as noise, against the same labels";
        Table TableOf(string title, Func<SetReport, DetectionReport?> part) =>
            new(title, DetectionHeadings, [.. sets.SelectMany(set => DetectionRows(set.Set, part(set), everyRecord))]);

        return
        [
            TableOf(PeaksTitle, set => set.RPeaks),
            TableOf(UnflaggedTitle, set => set.UnflaggedRPeaks),
            TableOf(FeetTitle, set => set.Feet),
        ];
    }

    public static Table Wrist(IReadOnlyList<SetReport> sets) =>
        new("Arm, body and force sensor", ["Set", "Measure", "Result", "On"], [.. sets.SelectMany(WristRows)]);

    /// <summary>The default model in each set, under the regimens that a wearer could follow.</summary>
    public static Table Headline(IReadOnlyList<SetReport> sets)
    {
        string title = SharedSensor.Title("Pressure by the default model, SBP / DBP in mmHg", sets);
        return new Table(title, HeadlineHeadings, [.. sets.SelectMany(HeadlineRows)]);
    }

    /// <summary>Every model and statistic of one set: a table for each regimen.</summary>
    public static IEnumerable<Table> Models(SetReport set)
    {
        IReadOnlyList<ModelScore> scores = set.Pressure?.Scores ?? [];
        foreach (IGrouping<Regimen, ModelScore> regimen in scores.GroupBy(score => score.Regimen))
        {
            var rows = new List<string[]>();
            foreach (ModelScore score in regimen)
            {
                rows.Add(ModelRow(Name(score.Model), "SBP", $"{score.Readings}", score.Sbp));
                rows.Add(ModelRow(model: "", "DBP", readings: "", score.Dbp));
            }

            string title = SharedSensor.Title($"{set.Set}: {Describe(regimen.Key)}", [set]);
            yield return new Table(title, ModelHeadings, rows);
        }
    }

    public static string Name(ModelKind? model) => model is { } kind ? EnumText.Spell(kind) : "hold the cuff";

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

    private static IEnumerable<string[]> DetectionRows(string setName, DetectionReport? report, bool everyRecord)
    {
        if (report is null)
        {
            yield break;
        }

        yield return DetectionRow($"{setName} ({report.Records.Count})", report.Overall, report.MedianF1Percent);
        if (everyRecord || report.Records.Count <= FewRecords)
        {
            foreach (NamedScore record in report.Records)
            {
                yield return DetectionRow("  " + record.Record, record.Score, record.Score.F1Percent);
            }
        }
    }

    private static string[] DetectionRow(string name, BeatScore score, double f1Percent) =>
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

    private static IEnumerable<string[]> WristRows(SetReport set)
    {
        // Only a set's first row names it.
        string label = set.Set;
        foreach (WristFigure figure in set.Wrist ?? [])
        {
            bool isFraction = Math.Abs(figure.Value) is > 0 and < 1;
            yield return [label, figure.What, Figure(figure.Value, isFraction ? 3 : 1), figure.Of];
            label = "";
        }
    }

    private static IEnumerable<string[]> HeadlineRows(SetReport set)
    {
        if (set.Pressure is not { } report)
        {
            yield break;
        }

        // Only a set's first row names it.
        string label = SharedSensor.Label(set, report.Subjects);
        foreach (ModelScore score in report.Scores.Where(IsHeadline))
        {
            yield return HeadlineRow(label, score);
            label = "";
        }
    }

    private static bool IsHeadline(ModelScore score) =>
        score.Model == ModelKind.Radialis
        && score.Regimen is Regimen.OneReading or Regimen.EveryTenMinutes or Regimen.OnRequest or Regimen.OwnReadings;

    private static string[] HeadlineRow(string label, ModelScore score)
    {
        string SbpAndDbp(Func<ErrorStatistics, double> statistic, int decimals) =>
            $"{Figure(statistic(score.Sbp), decimals)} / {Figure(statistic(score.Dbp), decimals)}";

        return
        [
            label,
            Describe(score.Regimen),
            $"{score.Readings}",
            $"{score.Sbp.Count}",
            SbpAndDbp(errors => errors.Mae, 1),
            SbpAndDbp(errors => errors.HoldMae, 1),
            SbpAndDbp(errors => errors.Ratio, 2),
            Figure(score.Sbp.WithValuePercent, 1),
            SbpAndDbp(errors => errors.IntervalHoldsPercent, 1),
        ];
    }

    private static string[] ModelRow(string model, string pressure, string readings, ErrorStatistics errors)
    {
        double[] withinPercents = [errors.Within5Percent, errors.Within10Percent, errors.Within15Percent];
        return
        [
            model,
            pressure,
            readings,
            $"{errors.Count}",
            Figure(errors.Mae, 1),
            Figure(errors.Ratio, 2),
            Figure(errors.MeanError, 1),
            Figure(errors.Sd, 1),
            string.Join('/', withinPercents.Select(percent => Figure(percent, 0))),
            Figure(errors.ChangeCorrelation, 2),
            $"{Figure(errors.LowerLimit, 1)} to {Figure(errors.UpperLimit, 1)}",
            $"{Verdict(errors.MeetsAami)}, {Verdict(errors.MeetsAamiBySubject)}",
            errors.BhsGrade,
            errors.Ieee1708Grade,
            Figure(errors.WithValuePercent, 1),
            Figure(errors.IntervalHoldsPercent, 1),
        ];
    }

    private static string Verdict(bool? met) =>
        met switch
        {
            true => "met",
            false => "no",
            null => "-",
        };
}
