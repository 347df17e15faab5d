using Radialis.Core;
using Radialis.Store.Days;
using Radialis.Store.Strips;

namespace Radialis.Reporting.Strips;

/// <summary>The strips that a report prints, each on a sheet of its own.</summary>
internal sealed class StripSheetsModel
{
    private const int MostSheets = 6;

    private readonly int _stored;

    public StripSheetsModel(EcgStrips strips, History history, ZonedRange shown)
    {
        List<StoredStrip> stored = strips.In(shown.EventRange);
        IEnumerable<EcgStrip> latestFirst = Enumerable.Reverse(stored).Select(strips.Read).OfType<EcgStrip>();
        IEnumerable<StripModel> drawn = latestFirst.Select(strip => new StripModel(strip, history, shown));
        Strips = [.. drawn.Where(strip => strip.HasEcg).Take(MostSheets).Reverse()];
        WearerName = history.Wearer.Name;
        _stored = stored.Count;
    }

    public string WearerName { get; }

    /// <summary>In time order.</summary>
    public List<StripModel> Strips { get; }

    /// <summary>Null if every strip is printed.</summary>
    public string? LeftOut =>
        Strips.Count == _stored
            ? null
            : $"The report prints {Strips.Count} of the {Counted.Of(_stored, "strip")} of its time: the latest that "
                + $"show an ECG, up to {MostSheets}. The dashboard's Day view has them all.";
}
