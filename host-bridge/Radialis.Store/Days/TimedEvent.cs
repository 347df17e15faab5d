namespace Radialis.Store.Days;

/// <summary>A logged event, timed in seconds since 1970.</summary>
internal readonly record struct TimedEvent(double TimeS, int Value);
