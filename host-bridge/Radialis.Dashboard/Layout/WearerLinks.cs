using NodaTime;

namespace Radialis.Dashboard.Layout;

/// <summary>Makes addresses that stay with the wearer who is shown.</summary>
/// <param name="WearerId">Null when there is no other wearer to tell them from.</param>
internal sealed record WearerLinks(long? WearerId)
{
    public static readonly WearerLinks None = new(WearerId: null);

    /// <param name="path">As in /trends.</param>
    /// <param name="query">Parts such as by=week, which must need no escaping in an address.</param>
    public string To(string path, params string[] query)
    {
        string[] parts = WearerId is null ? query : [.. query, $"wearer={WearerId}"];
        return parts.Length == 0 ? path : $"{path}?{string.Join('&', parts)}";
    }

    public string ToDate(string path, LocalDate date) => To(path, $"date={date:yyyy-MM-dd}");
}
