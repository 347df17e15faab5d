using System.Numerics;
using Radialis.Recordings;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Brings the public motion sets' own layouts and units to the device's.</summary>
internal static class MotionRecording
{
    private const double GPerMs2 = 1 / 9.80665;
    private const double DegreesPerRadian = 180 / Math.PI;

    /// <summary>The usual headings of the six axes, in the order that <see cref="Of"/> takes them.</summary>
    public static string[] AxisNames => ["ax", "ay", "az", "gx", "gy", "gz"];

    /// <summary>For a set in m/s² and radians a second.</summary>
    public static Recording OfSiUnits(double[][] axes, double rateHz, Vector3 signs) =>
        Of(axes, rateHz, GPerMs2, DegreesPerRadian, signs);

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
            bool isAccelerometer = i < 3;
            double scale = (isAccelerometer ? toG : toDps) * signs[i % 3];
            double[] samples = [.. axes[i].Select(value => value * scale)];
            channels[role] = new ArrayChannel($"{role}", Units.Of(role), rateHz, samples);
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
