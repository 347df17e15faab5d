using Radialis.Reporting;
using Radialis.Validation.Scoring;

namespace Radialis.Validation.Pages;

/// <summary>The table of <c>radialis validate</c> for how much of a real fall the estimate shows.</summary>
internal static class FallTable
{
    private static readonly string[] Headings =
    [
        "Set (subjects)",
        "Windows",
        "Real change",
        "Estimated",
        "Fall shown %",
        "Shown as a rise %",
        "In 95 % interval %",
    ];

    public static Table Of(IReadOnlyList<SetReport> sets)
    {
        List<string[]> rows = [];
        foreach (SetReport set in sets)
        {
            if (set.Pressure?.Falls is { } falls)
            {
                rows.Add(Row(set, falls));
            }
        }

        string title =
            $"Falls: {FallReport.WindowS} s windows with SBP {FallReport.LeastFallMmHg} mmHg or more "
            + "below the one reading";
        return new Table(SharedSensor.Title(title, sets), Headings, rows);
    }

    private static string[] Row(SetReport set, FallReport falls) =>
        [
            SharedSensor.Label(set, falls.Subjects),
            $"{falls.Windows}",
            Table.Figure(falls.RealMmHg, 1),
            Table.Figure(falls.EstimatedMmHg, 1),
            Table.Figure(falls.ShownPercent, 0),
            Table.Figure(falls.RisePercent, 0),
            Table.Figure(falls.IntervalHoldsPercent, 0),
        ];
}
