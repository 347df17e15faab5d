using Microsoft.AspNetCore.Components;
using Radialis.Store;

namespace Radialis.Dashboard.Layout;

/// <summary>A view, with whose days it shows. The Live and Device views, and an empty store, have no wearers.</summary>
internal sealed record LayoutModel(Tab Tab, RenderFragment View)
{
    public IReadOnlyList<Wearer> Wearers { get; init; } = [];

    public long? ShownWearerId { get; init; }

    /// <summary>Says so if their data are simulated or replayed.</summary>
    public string? Caveat { get; init; }

    public WearerLinks Links { get; init; } = WearerLinks.None;
}
