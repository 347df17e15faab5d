using Radialis.Reporting;
using Radialis.Validation.Scoring;

namespace Radialis.Validation.Pages;

/// <summary>The table of <c>radialis validate</c> for the pressures that views and reports show.</summary>
internal static class HindsightTable
{
    private static readonly string[] Headings =
    [
        "Set (subjects)",
        "Readings",
        "Scored",
        "MAE",
        "Straight line",
        "Ratio",
        "Holding the cuff",
        "The device",
        "None confirmed",
        "With a value %",
        "In 95 % interval %",
    ];

    public static Table Of(IReadOnlyList<SetReport> sets)
    {
        List<string[]> rows = [];
        foreach (SetReport set in sets)
        {
            if (set.Hindsight is { } report)
            {
                rows.Add(Row(set, report));
            }
        }

        const string Title = "Pressure in hindsight, with a reading every 10 min, SBP / DBP in mmHg";
        return new Table(SharedSensor.Title(Title, sets.Where(set => set.Hindsight is not null)), Headings, rows);
    }

    private static string[] Row(SetReport set, HindsightReport report)
    {
        string SbpAndDbp(Func<HindsightScore, double> statistic, int decimals) =>
            $"{Table.Figure(statistic(report.Sbp), decimals)} / {Table.Figure(statistic(report.Dbp), decimals)}";

        return
        [
            SharedSensor.Label(set, report.Subjects),
            $"{report.Readings}",
            $"{report.Sbp.Errors.Count}",
            SbpAndDbp(score => score.Errors.Mae, 1),
            SbpAndDbp(score => score.LineMae, 1),
            SbpAndDbp(score => score.RatioToLine, 2),
            SbpAndDbp(score => score.Errors.HoldMae, 1),
            SbpAndDbp(score => score.DeviceMae, 1),
            SbpAndDbp(score => score.UnconfirmedMae, 1),
            Table.Figure(report.Sbp.Errors.WithValuePercent, 1),
            SbpAndDbp(score => score.Errors.IntervalHoldsPercent, 1),
        ];
    }
}
