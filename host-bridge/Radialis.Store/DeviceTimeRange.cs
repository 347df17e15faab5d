using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>From one time until another, in microseconds since a device started.</summary>
internal readonly record struct DeviceTimeRange(long FromUs, long UntilUs)
{
    public static DeviceTimeRange WholeBoot => new(0, Record.TimeLimitUs);

    public bool Holds(long timeUs) => timeUs >= FromUs && timeUs < UntilUs;
}
