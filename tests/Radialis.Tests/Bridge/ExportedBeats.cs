using Radialis.Reporting.Export;
using Radialis.Store;

namespace Radialis.Tests.Bridge;

/// <summary>What a pull left in the store, as a user would see it.</summary>
internal static class ExportedBeats
{
    public static List<Dictionary<string, string>> Of(
        Database database,
        string? wearer = null,
        bool inHindsight = false
    )
    {
        using var csv = new StringWriter();
        StoreExport.WriteCsv(database, csv, new BeatChoice(Wearer: wearer), null, inHindsight);
        return Command.Rows(csv.ToString());
    }
}
