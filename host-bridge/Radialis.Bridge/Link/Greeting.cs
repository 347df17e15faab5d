using Radialis.Protocol;

namespace Radialis.Bridge.Link;

/// <summary>A device's answer to Hello, with the UTC at which its clock read <see cref="DeviceInfo.TimeUs"/>.</summary>
internal sealed record Greeting(DeviceInfo Info, DateTimeOffset Utc, TimeSpan RoundTrip);
