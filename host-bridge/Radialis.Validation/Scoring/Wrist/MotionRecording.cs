using System.Numerics;
using Radialis.Recordings;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Brings the public motion sets' own layouts and units to the device's.</summary>
internal static class MotionRecording
{
    public const double GPerMs2 = 1 / 9.80665;
    public const double DegreesPerRadian = 180 / Math.PI;

    /// <param name="axes">Accelerometer x, y and z, then gyroscope.</param>
    /// <param name="rateHz">Of all six.</param>
    /// <param name="toG">The accelerometer's scale.</param>
    /// <param name="toDps">The gyroscope's.</param>
    /// <param name="signs">Bring the set's axes to the device's: right-handed, with x towards the hand.</param>
    /// <param name="air">In Pa.</param>
    public static Recording Of(
        double[][] axes,
        double rateHz,
        double toG,
        double toDps,
        Vector3 signs,
        Channel? air = null
    )
    {
        var channels = new Dictionary<ChannelRole, Channel>();
        foreach ((int i, ChannelRole role) in RecordedWrist.MotionRoles.Index())
        {
            double scale = (i < 3 ? toG : toDps) * signs[i % 3];
            channels[role] = new ArrayChannel(
                $"{role}",
                Units.Of(role),
                rateHz,
                [.. axes[i].Select(value => value * scale)]
            );
        }

        if (air is not null)
        {
            channels[ChannelRole.Pressure] = air;
        }

        return new Recording("motion", channels, []);
    }

    public static double DegreesBetween(Vector3 a, Vector3 b) =>
        double.RadiansToDegrees(Math.Atan2(Vector3.Cross(a, b).Length(), Vector3.Dot(a, b)));
}
