using Radialis.Analysis.Standing;

namespace Radialis.Reporting.Text;

/// <summary>Stand-ups in words, for the terminal, the page and the report.</summary>
internal static class StandUpText
{
    public const string Limits =
        "Falls are SBP/DBP in mmHg below the resting level. "
        + "The limits are over 40 or 20 within 15 s, and 20 or 10 kept up for a minute.";

    public static readonly string[] Headings =
    [
        "Resting",
        "Initial fall",
        "Sustained fall, to 3 min",
        "After 3 min",
        "Heart rate rise",
        "Rise / fall",
    ];

    // The curve's rows are short around the stand-up. After that they are half a minute each, up to 20.5 min.
    private static readonly double[] EarlyEdgesS = [-60, -5, 0, 3, 6, 9, 12, 15, 20];
    private static readonly double[] CurveEdgesS = [.. EarlyEdgesS, .. Enumerable.Range(1, 41).Select(i => 30.0 * i)];

    public static string[] Cells(StandUp result) =>
        [
            result.Rest.Sbp is null ? "no pressure" : Pressures(result.Rest.Sbp, result.Rest.Dbp),
            Describe(result.Initial),
            Describe(result.Classic),
            Describe(result.Delayed),
            Table.Figure(result.HeartRateRise, 0),
            Table.Figure(result.Ratio, 2),
        ];

    /// <summary>The curve's means, finely at first.</summary>
    public static Table Curve(StandUp result)
    {
        double endS = result.Curve.Select(beat => beat.TimeS).LastOrDefault();
        List<string[]> rows = [];
        for (int i = 0; i + 1 < CurveEdgesS.Length && CurveEdgesS[i] < endS; i++)
        {
            rows.Add(CurveRow(result, fromS: CurveEdgesS[i], untilS: CurveEdgesS[i + 1]));
        }

        return new Table("The curve", ["Seconds", "SBP", "DBP", "Heart rate"], rows);
    }

    private static string[] CurveRow(StandUp result, double fromS, double untilS)
    {
        CurvePoint[] beats = [.. result.Curve.Where(beat => beat.TimeS >= fromS && beat.TimeS < untilS)];
        return
        [
            $"{fromS} to {untilS}",
            Table.Figure(beats.Average(beat => beat.Sbp), 0),
            Table.Figure(beats.Average(beat => beat.Dbp), 0),
            Table.Figure(beats.Average(beat => beat.HeartRate), 0),
        ];
    }

    private static string Describe(Fall fall)
    {
        if (fall.Sbp is null)
        {
            return "-";
        }

        string verdict = fall.Met switch
        {
            true => "PAST THE LIMIT",
            false => "within the limit",
            null => "too few beats",
        };
        return $"{Pressures(fall.Sbp, fall.Dbp)}, {verdict}";
    }

    private static string Pressures(double? sbp, double? dbp) => $"{Table.Figure(sbp, 0)}/{Table.Figure(dbp, 0)}";
}
