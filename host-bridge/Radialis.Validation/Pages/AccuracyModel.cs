using Radialis.Analysis.Pressure;
using Radialis.Reporting;
using Radialis.Validation.Scoring;

namespace Radialis.Validation.Pages;

/// <summary>All that the validation's page shows.</summary>
internal sealed class AccuracyModel
{
    public AccuracyModel(IReadOnlyList<SetReport> sets)
    {
        List<Table> summaries =
        [
            ValidationTables.Headline(sets),
            FallTable.Of(sets),
            HindsightTable.Of(sets),
            .. ValidationTables.Detection(sets, everyRecord: false),
            ValidationTables.Wrist(sets),
        ];
        Summaries = summaries.FindAll(table => table.Rows.Count > 0);

        foreach (SetReport set in sets)
        {
            if (set.Pressure is { } report)
            {
                PressureSets.Add(new PressureSetModel(set, report));
            }
        }
    }

    public List<Table> Summaries { get; }

    /// <summary>The sets in which pressure was scored.</summary>
    public List<PressureSetModel> PressureSets { get; } = [];

    public string PriorCredit { get; } = PriorFile.Shipped.Credit;
}
