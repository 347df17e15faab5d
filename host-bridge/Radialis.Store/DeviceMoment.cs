namespace Radialis.Store;

/// <summary>A moment by a device's own clock, which no laptop's mistake can change.</summary>
internal sealed record DeviceMoment(int Boot, long TimeUs);
