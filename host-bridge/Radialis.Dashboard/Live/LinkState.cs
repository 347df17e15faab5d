using Radialis.Bridge;
using Radialis.Core;

namespace Radialis.Dashboard.Live;

internal enum LinkPhase
{
    Disconnected,
    Connecting,
    Pulling,
    Following,
}

/// <summary>What the page is told of the link. <paramref name="Share"/> is how much of a pull is done.</summary>
internal sealed record LinkState(LinkPhase Phase, string Text, double Share = 0)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public DeviceStatus? Status { get; init; }

    /// <summary>The newest in the store.</summary>
    public Beat? Beat { get; init; }

    public bool NeedsCuff { get; init; }
}
