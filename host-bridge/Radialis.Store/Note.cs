namespace Radialis.Store;

/// <summary>A line that a wearer wrote, timed in seconds since 1970.</summary>
internal sealed record Note(long Id, double TimeS, string Text);
