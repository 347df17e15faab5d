namespace Radialis.Store;

/// <summary>One boot of one device on one wearer. Hours and events are stored under it.</summary>
internal sealed record BootKey(long WearerId, long DeviceId, int Boot)
{
    /// <summary>The SQL that picks its rows, given <see cref="Parameters"/>.</summary>
    public const string Condition = "wearer_id = @wearerId AND device_id = @deviceId AND boot = @boot";

    /// <summary>Its own three, and any more that a statement has.</summary>
    public (string Name, object? Value)[] Parameters(params (string Name, object? Value)[] more) =>
        [("@wearerId", WearerId), ("@deviceId", DeviceId), ("@boot", Boot), .. more];
}
