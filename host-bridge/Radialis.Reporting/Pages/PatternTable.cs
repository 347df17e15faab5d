using Radialis.Analysis.Days;
using Radialis.Reporting.Text;
using Radialis.Store.Days;

namespace Radialis.Reporting.Pages;

/// <summary>The report's table of how pressure moves through the day and the night.</summary>
internal static class PatternTable
{
    public static Table Of(DaySummary summary, ZonedRange shown)
    {
        Ambulatory figures = summary.Figures;
        string[] sleep = ["Sleep", Sleep(summary.WornNights, shown)];
        if (figures.Whole is null)
        {
            return new Table("The pattern", [], [sleep]);
        }

        string[][] rows =
        [
            sleep,
            ["Dip, SBP/DBP", Dip(figures)],
            ["Morning surge, SBP", MorningSurge(figures)],
            ["Variability", Variability(figures)],
            ["Time measured", TimeMeasured(figures)],
        ];
        return new Table("The pattern", [], rows);
    }

    private static string Sleep(List<Night> nights, ZonedRange shown)
    {
        if (nights.Count == 0)
        {
            return "not worn at night";
        }

        if (nights.Count == 1)
        {
            return NightText.Describe(nights[0], shown);
        }

        IEnumerable<string> counts = nights
            .CountBy(night => night.Source)
            .Select(count => $"{count.Value} {Describe(count.Key)}");
        return $"{nights.Count} nights: {string.Join(", ", counts)}";
    }

    private static string Describe(SleepSource source) =>
        source switch
        {
            SleepSource.Device => "as the device saw them",
            SleepSource.Corrected => "as the wearer gave them",
            _ => "by the clock, 22:00 to 08:00",
        };

    private static string Dip(Ambulatory figures)
    {
        string dipClass = DayText.DescribeDip(figures);
        return figures.Dip is null ? dipClass : $"{Table.Figure(figures.DipPercent, 1)} % (SBP: {dipClass})";
    }

    private static string MorningSurge(Ambulatory figures)
    {
        if (figures.TroughSurge is null)
        {
            return $"needs {Ambulatory.FewestAsleep} readings in one night, "
                + $"and {Analysis.Days.MorningSurge.FewestInWindow} after waking";
        }

        string fromTrough = Table.Figure(figures.TroughSurge, 0);
        string fromPrewaking = Table.Figure(figures.PrewakingSurge, 0);
        return $"{fromTrough} mmHg from the night's trough, {fromPrewaking} from before waking";
    }

    private static string Variability(Ambulatory figures)
    {
        string arv = Table.Figure(figures.Arv, 1);
        string weightedSd = Table.Figure(figures.WeightedSd, 1);
        return $"average real variability {arv} mmHg, weighted SD {weightedSd}";
    }

    private static string TimeMeasured(Ambulatory figures) =>
        $"{figures.MeasuredPercent:F0} % of the minutes from the first beat to the last had a pressure";
}
