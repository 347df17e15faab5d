using NodaTime;

namespace Radialis.Store;

/// <summary>The time zone that a sync found the wearer in, and when.</summary>
internal sealed record ZoneChange(Instant From, DateTimeZone Zone);
