using System.Numerics;
using Radialis.Recordings;

namespace Radialis.Validation.Replay;

/// <summary>Three axes of a recording at any instant. An axis that the recording lacks is 0.</summary>
internal sealed class VectorChannel(Recording recording, ChannelRole x, ChannelRole y, ChannelRole z)
{
    // The motion sensor's fastest rate, which also paces the force sensor.
    private const double ChipHz = 100;

    private readonly SlowChannel? _x = SlowChannel.Of(recording[x], ChipHz);
    private readonly SlowChannel? _y = SlowChannel.Of(recording[y], ChipHz);
    private readonly SlowChannel? _z = SlowChannel.Of(recording[z], ChipHz);

    public bool HasEveryAxis => _x is not null && _y is not null && _z is not null;

    public static VectorChannel Acceleration(Recording recording) =>
        new(recording, ChannelRole.Ax, ChannelRole.Ay, ChannelRole.Az);

    public static VectorChannel Turn(Recording recording) =>
        new(recording, ChannelRole.Gx, ChannelRole.Gy, ChannelRole.Gz);

    public static VectorChannel Force(Recording recording) =>
        new(recording, ChannelRole.Fx, ChannelRole.Fy, ChannelRole.Fz);

    public Vector3 At(double timeS) => new(AxisAt(_x, timeS), AxisAt(_y, timeS), AxisAt(_z, timeS));

    private static float AxisAt(SlowChannel? axis, double timeS) => (float)(axis?.At(timeS) ?? 0);
}
