namespace Radialis.Store;

/// <summary>From one time until another, in microseconds since a device started.</summary>
internal readonly record struct DeviceTimeRange(long FromUs, long UntilUs);
