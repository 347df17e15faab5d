using Radialis.Analysis.Standing;

namespace Radialis.Reporting.Text;

/// <summary>Stand-ups in words, for the terminal, the page and the report.</summary>
internal static class StandUpText
{
    public const string Limits =
        "Falls are SBP/DBP in mmHg. The limits are 20 or 10 kept up, or a fall to an SBP under 90; "
        + "over 40 or 20 in the first 15 s; and a heart-rate rise of 30.";

    private const string CuffHeading = "Cuff: lying, 1 min, 3 min";

    public static readonly string[] Headings =
    [
        "Resting",
        "Initial fall",
        "Sustained fall, to 3 min",
        "After 3 min",
        "Heart rate rise",
        "Rise / fall",
        "Force pulse",
        "Got up",
        CuffHeading,
        "Verdict",
    ];

    /// <summary>For a list that must fit a page.</summary>
    public static readonly string[] BriefHeadings =
    [
        "Verdict",
        CuffHeading,
        "Got up",
        "Heart rate rise",
        "Force pulse",
    ];

    // The curve's rows are short around the stand-up. After that they are half a minute each, up to 20.5 min.
    private static readonly double[] EarlyEdgesS = [-60, -5, 0, 3, 6, 9, 12, 15, 20];
    private static readonly double[] CurveEdgesS = [.. EarlyEdgesS, .. Enumerable.Range(1, 41).Select(i => 30.0 * i)];

    public static string[] Cells(StandUp result) =>
        [
            Resting(result),
            Describe(result.Initial),
            Describe(result.Classic),
            Describe(result.Delayed),
            Table.Figure(result.HeartRateRise, 0),
            Table.Figure(result.Ratio, 2),
            ForcePulse(result),
            GotUp(result),
            Readings(result.Cuff),
            StandVerdictText.Brief(result),
        ];

    public static string[] BriefCells(StandUp result) =>
        [
            StandVerdictText.Brief(result),
            Readings(result.Cuff),
            GotUp(result),
            Table.Figure(result.HeartRateRise, 0),
            ForcePulse(result),
        ];

    /// <summary>One stand-up's figures, a row each, without the verdict.</summary>
    public static Table Figures(StandUp result)
    {
        IEnumerable<string[]> rows = Headings.Zip(Cells(result), (heading, cell) => new[] { heading, cell });
        return new Table("", [], [.. rows.SkipLast(1)]);
    }

    /// <summary>The lying reading, and then the standing ones. One that is missing keeps its place.</summary>
    public static string Readings(StandReadings cuff)
    {
        if (cuff == StandReadings.None)
        {
            return "-";
        }

        string usual = $"{Table.Figure(cuff.Lying)}, {Table.Figure(cuff.OneMinute)}, {Table.Figure(cuff.ThreeMinutes)}";
        return cuff.End is null ? usual : $"{usual}; end {Table.Figure(cuff.End)}";
    }

    /// <summary>The curve's means, finely at first.</summary>
    public static Table Curve(StandUp result)
    {
        double endS = result.Curve.Select(beat => beat.TimeS).LastOrDefault();
        List<string[]> rows = [];
        for (int i = 0; i + 1 < CurveEdgesS.Length && CurveEdgesS[i] < endS; i++)
        {
            rows.Add(CurveRow(result, fromS: CurveEdgesS[i], untilS: CurveEdgesS[i + 1]));
        }

        string how = result.Initial.Basis == FallBasis.Estimate ? ", estimated" : "";
        return new Table("The curve", ["Seconds", $"SBP{how}", $"DBP{how}", "Heart rate"], rows);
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

    private static string Resting(StandUp result) =>
        result switch
        {
            { Cuff.Lying: { } lying } => $"{Table.Figure(lying)} by the cuff",
            { Rest.Sbp: null } => "no pressure",
            _ => Pressures(result.Rest.Sbp, result.Rest.Dbp),
        };

    // An estimated fall under the limit is not printed, since a small figure would reassure.
    private static string Describe(Fall fall)
    {
        string depth = Pressures(fall.Sbp, fall.Dbp);
        string source = fall.Basis == FallBasis.Cuff ? " by the cuff" : "";
        return fall switch
        {
            { Basis: FallBasis.Estimate, Met: true } => $"{depth} estimated, PAST THE LIMIT",
            { Basis: FallBasis.Estimate } => "cannot tell",
            { Sbp: null } => "-",
            { Met: true } => $"{depth}{source}, PAST THE LIMIT",
            { Met: false } => $"{depth}{source}, within the limit",
            { Basis: FallBasis.Cuff } => $"{depth}{source}, cannot tell",
            _ => $"{depth}, too few beats",
        };
    }

    private static string ForcePulse(StandUp result) =>
        result.ForcePulseChangePercent is { } percent ? $"{Math.Round(percent):+0;-0;0} %" : "-";

    private static string GotUp(StandUp result) =>
        result switch
        {
            { Initial.Basis: FallBasis.Measured } => "-",
            { Rose: true } => "seen",
            { Rose: false } => "no",
            { Stood: true } => "says so",
            _ => "not seen",
        };

    private static string Pressures(double? sbp, double? dbp) => $"{Table.Figure(sbp, 0)}/{Table.Figure(dbp, 0)}";
}
