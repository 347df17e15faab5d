using Radialis.Analysis.Standing;

namespace Radialis.Reporting.Text;

/// <summary>Stand-ups in words, for the terminal, the page and the report.</summary>
internal static class StandUpText
{
    public const string Limits =
        "Falls are SBP/DBP in mmHg below the resting level. The limits are over 40 or 20 within 15 s, and 20 or 10 kept up for a minute.";

    public static readonly string[] Headings =
    [
        "Resting",
        "Initial fall",
        "Sustained fall, to 3 min",
        "After 3 min",
        "Heart rate rise",
        "Rise / fall",
    ];

    public static string[] Cells(StandUp result) =>
        [
            result.Rest.Sbp is null
                ? "no pressure"
                : $"{Table.Figure(result.Rest.Sbp, 0)}/{Table.Figure(result.Rest.Dbp, 0)}",
            Describe(result.Initial),
            Describe(result.Classic),
            Describe(result.Delayed),
            Table.Figure(result.HeartRateRise, 0),
            Table.Figure(result.Ratio, 2),
        ];

    /// <summary>The curve's means, finely at first.</summary>
    public static Table Curve(StandUp result)
    {
        double[] edgesS = [-60, -5, 0, 3, 6, 9, 12, 15, 20, 30, .. Enumerable.Range(2, 40).Select(half => 30.0 * half)];
        string[] Row(double fromS, double untilS, CurvePoint[] beats) =>
            [
                $"{fromS} to {untilS}",
                Table.Figure(beats.Average(beat => beat.Sbp), 0),
                Table.Figure(beats.Average(beat => beat.Dbp), 0),
                Table.Figure(beats.Average(beat => beat.HeartRate), 0),
            ];
        double endS = result.Curve.Select(beat => beat.TimeS).LastOrDefault();
        return new Table(
            "The curve",
            ["Seconds", "SBP", "DBP", "Heart rate"],
            [
                .. edgesS
                    .Zip(edgesS.Skip(1))
                    .Where(span => span.First < endS)
                    .Select(span =>
                        Row(
                            span.First,
                            span.Second,
                            [.. result.Curve.Where(beat => beat.TimeS >= span.First && beat.TimeS < span.Second)]
                        )
                    ),
            ]
        );
    }

    private static string Describe(Fall fall) =>
        fall.Sbp is null
            ? "-"
            : $"{Table.Figure(fall.Sbp, 0)}/{Table.Figure(fall.Dbp, 0)}, {fall.Met switch { true => "PAST THE LIMIT", false => "within the limit", null => "too few beats" }}";
}
