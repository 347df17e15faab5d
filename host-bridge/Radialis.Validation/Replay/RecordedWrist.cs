using System.Numerics;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Simulator;

namespace Radialis.Validation.Replay;

/// <summary>A recording's movement, force and air pressure, on its own clock.</summary>
internal sealed class RecordedWrist
{
    /// <summary>How large a pulse the dome is given, and how hard it is held down, in mT.</summary>
    public const double PulseMt = 0.43;

    private const double HeldDownMt = 40;
    private const double LiftedMt = 27;
    private const double ForceCutoffHz = 22;

    private readonly SlowChannel?[] _motion;
    private readonly SlowChannel? _air;
    private readonly SlowChannel?[] _forceAxes = [];
    private readonly ScaledChannel? _force;
    private readonly double _forceStartS;

    public RecordedWrist(Recording recording)
    {
        SlowChannel? Slow(ChannelRole role, double chipHz) =>
            recording[role] is { } channel ? new SlowChannel(channel, chipHz) : null;
        SlowChannel?[] surveyed = [.. MotionRoles.Select(role => Slow(role, 100))];
        GyroSigns = surveyed.Contains(null)
            ? Vector3.One
            : GyroSense.Find(
                timeS => (Axes(surveyed.AsSpan(0, 3), timeS), Axes(surveyed.AsSpan(3), timeS)),
                recording.StartS,
                recording.EndS
            );
        _motion = [.. MotionRoles.Select(role => Slow(role, 100))];
        _air = Slow(ChannelRole.Pressure, 10);
        Channel[] axes = [.. ForceRoles[..3].Select(role => recording[role]).OfType<Channel>()];
        if (
            (axes.Length > 1 ? new LengthChannel(axes) : axes.FirstOrDefault() ?? recording[ChannelRole.Pulse]) is
            { } force
        )
        {
            (_force, _forceStartS) = (new ScaledChannel(force, ForceCutoffHz, PulseMt, HeldDownMt / 2), force.StartS);
            _forceAxes = axes.Length > 1 ? [.. ForceRoles[..3].Select(role => Slow(role, 100))] : [];
        }

        Parts =
            (_motion[..3].All(axis => axis is not null) ? WristParts.Motion : 0)
            | (_force is null ? 0 : WristParts.Force)
            | (_air is null ? 0 : WristParts.Air);
    }

    public static ChannelRole[] MotionRoles =>
        [ChannelRole.Ax, ChannelRole.Ay, ChannelRole.Az, ChannelRole.Gx, ChannelRole.Gy, ChannelRole.Gz];

    public static ChannelRole[] ForceRoles => [ChannelRole.Fx, ChannelRole.Fy, ChannelRole.Fz, ChannelRole.Pulse];

    public WristParts Parts { get; }

    /// <summary>What the gyroscope's axes are multiplied by.</summary>
    public Vector3 GyroSigns { get; }

    /// <summary>With force and no movement in the recording, the chip that samples the force feels nothing, not even gravity.</summary>
    public bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps)
    {
        (accelerationG, turnDps) = Parts.HasFlag(WristParts.Motion)
            ? (Axes(_motion.AsSpan(0, 3), timeS), GyroSigns * Axes(_motion.AsSpan(3), timeS))
            : default;
        return float.IsFinite(Vector3.Sum(accelerationG + turnDps));
    }

    /// <summary>The vector keeps its direction, and its length is scaled. In a gap the dome is off the skin.</summary>
    public Vector3 Field(double timeS)
    {
        double fieldMt = HeldDownMt + _force?.At(Math.Max(timeS, _forceStartS)) ?? double.NaN;
        Vector3 direction = _forceAxes.Length > 0 ? Vector3.Normalize(Axes(_forceAxes, timeS)) : Vector3.UnitZ;
        return (float)(double.IsNaN(fieldMt) ? LiftedMt : fieldMt)
            * (float.IsFinite(Vector3.Sum(direction)) ? direction : Vector3.UnitZ);
    }

    public double AirPa(double timeS) => _air?.At(timeS) ?? double.NaN;

    private static Vector3 Axes(ReadOnlySpan<SlowChannel?> axes, double timeS) =>
        new((float)(axes[0]?.At(timeS) ?? 0), (float)(axes[1]?.At(timeS) ?? 0), (float)(axes[2]?.At(timeS) ?? 0));

    /// <summary>The length of a vector whose axes are sampled together.</summary>
    private sealed class LengthChannel(Channel[] axes)
        : Channel("force", axes[0].Unit, axes[0].RateHz, axes[0].Length, axes[0].StartS)
    {
        protected override void ReadInside(long first, Span<double> values)
        {
            double[] part = new double[values.Length];
            values.Clear();
            foreach (Channel axis in axes)
            {
                (
                    Math.Abs(axis.RateHz - RateHz) < 1e-3 * RateHz
                        ? axis
                        : throw new ExplainedException(
                            "The force's axes have different sample rates. Give one of them alone, as in --map fz=4."
                        )
                ).Read(first, part);
                for (int i = 0; i < part.Length; i++)
                {
                    values[i] = Math.Sqrt((values[i] * values[i]) + (part[i] * part[i]));
                }
            }
        }
    }
}
