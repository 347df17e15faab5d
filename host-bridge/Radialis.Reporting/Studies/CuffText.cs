using Radialis.Analysis.Oscillometry;

namespace Radialis.Reporting.Studies;

/// <summary>The figures of a cuff's trace, as sentences and tables.</summary>
internal static class CuffText
{
    public static List<string> Lines(CuffFigures figures)
    {
        List<string> lines = [];
        if (figures.Sbp is not null)
        {
            string reason = figures.Reason.Length > 0 ? $", as {figures.Reason}" : "";
            lines.Add(
                $"{figures.Sbp:F0}/{figures.Dbp:F0} mmHg, MAP {figures.Map:F0}. "
                    + $"Quality: {Word(figures.Quality)}{reason}."
            );
        }

        if (figures.PersonalRatios is { } personal)
        {
            lines.Add(
                "The reference gives personal ratios for this person's later traces: "
                    + $"--sbp-ratio {personal.Sbp:F2} --dbp-ratio {personal.Dbp:F2}."
            );
        }

        return lines;
    }

    /// <summary>A table for each cycle. A lone cycle with no reading has none, since the failure says it all.</summary>
    public static List<Table> Tables(CuffFigures figures)
    {
        List<Table> tables = [];
        foreach ((int index, CycleFigures cycle) in figures.Cycles.Index())
        {
            if (cycle.Sbp is not null || figures.Cycles.Count > 1)
            {
                tables.Add(CycleTable(index + 1, cycle));
            }
        }

        return tables;
    }

    private static Table CycleTable(int number, CycleFigures cycle)
    {
        string[] headings = ["Method", "SBP", "DBP", "MAP"];
        if (cycle.Reference is not null)
        {
            headings = [.. headings, "SBP error", "DBP error"];
        }

        MethodEstimate[] estimates = [.. cycle.Methods, new MethodEstimate("fused", cycle.Sbp, cycle.Dbp, cycle.Map)];
        string[][] rows = [.. estimates.Select(estimate => Row(estimate, cycle.Reference))];
        return new Table(Title(number, cycle), headings, rows);
    }

    private static string Title(int number, CycleFigures cycle)
    {
        string title = $"Cycle {number}, {cycle.StartS:F0} to {cycle.EndS:F0} s, {cycle.Phase}: {Word(cycle.Quality)}";
        if (cycle.Reason.Length > 0)
        {
            title += $" ({cycle.Reason})";
        }

        if (cycle.Reference is { } reference)
        {
            string stability = reference.IsStable switch
            {
                true => ", stable",
                false => ", unstable",
                null => "",
            };
            title += $"; reference {reference.Sbp:F0}/{reference.Dbp:F0}{stability}";
        }

        return title;
    }

    private static string[] Row(MethodEstimate estimate, CycleReference? reference)
    {
        List<double?> figuresMmHg = [estimate.Sbp, estimate.Dbp, estimate.Map];
        if (reference is not null)
        {
            figuresMmHg.Add(estimate.Sbp - reference.Sbp);
            figuresMmHg.Add(estimate.Dbp - reference.Dbp);
        }

        return [estimate.Method, .. figuresMmHg.Select(mmHg => Table.Figure(mmHg, 0))];
    }

    private static string Word(Verdict verdict) => $"{verdict}".ToLowerInvariant();
}
