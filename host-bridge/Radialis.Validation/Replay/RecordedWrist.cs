using System.Numerics;
using Radialis.Recordings;
using Radialis.Simulator;

namespace Radialis.Validation.Replay;

/// <summary>A recording's movement, force and air pressure, on its own clock.</summary>
internal sealed class RecordedWrist
{
    // The field at the force sensor: the size that a pulse is given, with the dome held down, and with it off the skin.
    private const double PulseMt = 0.43;
    private const double HeldDownMt = 40;
    private const double LiftedMt = 27;

    private const double ForceCutoffHz = 22;
    private const double AirChipHz = 10;

    private readonly VectorChannel _accelerationG;
    private readonly VectorChannel _turnDps;
    private readonly SlowChannel? _air;
    private readonly VectorChannel? _forceAxes;
    private readonly ScaledChannel? _force;
    private readonly double _forceStartS;

    public RecordedWrist(Recording recording)
    {
        GyroSigns = FindGyroSigns(recording);
        _accelerationG = VectorChannel.Acceleration(recording);
        _turnDps = VectorChannel.Turn(recording);
        _air = SlowChannel.Of(recording[ChannelRole.Pressure], AirChipHz);

        if (ForceOf(recording) is { } force)
        {
            _force = new ScaledChannel(force, ForceCutoffHz, swing: PulseMt, reach: HeldDownMt / 2);
            _forceStartS = force.StartS;
            _forceAxes = force is ForceLengthChannel ? VectorChannel.Force(recording) : null;
        }

        Parts =
            (_accelerationG.HasEveryAxis ? WristParts.Motion : WristParts.None)
            | (_force is null ? WristParts.None : WristParts.Force)
            | (_air is null ? WristParts.None : WristParts.Air);
    }

    public static ChannelRole[] MotionRoles =>
        [ChannelRole.Ax, ChannelRole.Ay, ChannelRole.Az, ChannelRole.Gx, ChannelRole.Gy, ChannelRole.Gz];

    public static ChannelRole[] ForceRoles => [ChannelRole.Fx, ChannelRole.Fy, ChannelRole.Fz, ChannelRole.Pulse];

    public WristParts Parts { get; }

    /// <summary>What the gyroscope's axes are multiplied by.</summary>
    public Vector3 GyroSigns { get; }

    /// <summary>
    /// With force and no movement in the recording, the chip that samples the force feels nothing, not even gravity.
    /// </summary>
    public bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps)
    {
        bool hasMotion = Parts.HasFlag(WristParts.Motion);
        accelerationG = hasMotion ? _accelerationG.At(timeS) : Vector3.Zero;
        turnDps = hasMotion ? GyroSigns * _turnDps.At(timeS) : Vector3.Zero;
        return IsFinite(accelerationG + turnDps);
    }

    /// <summary>The vector keeps its direction, and its length is scaled. In a gap the dome is off the skin.</summary>
    public Vector3 Field(double timeS)
    {
        double pulseMt = _force?.At(Math.Max(timeS, _forceStartS)) ?? double.NaN;
        double fieldMt = double.IsNaN(pulseMt) ? LiftedMt : HeldDownMt + pulseMt;
        return (float)fieldMt * ForceDirection(timeS);
    }

    public double AirPa(double timeS) => _air?.At(timeS) ?? double.NaN;

    // A channel remembers its last value, so the survey has channels of its own.
    private static Vector3 FindGyroSigns(Recording recording)
    {
        VectorChannel accelerationG = VectorChannel.Acceleration(recording);
        VectorChannel turnDps = VectorChannel.Turn(recording);
        return accelerationG.HasEveryAxis && turnDps.HasEveryAxis
            ? GyroSense.Find(accelerationG, turnDps, recording.StartS, recording.EndS)
            : Vector3.One;
    }

    private static Channel? ForceOf(Recording recording)
    {
        Channel?[] possibleAxes = [recording[ChannelRole.Fx], recording[ChannelRole.Fy], recording[ChannelRole.Fz]];
        Channel[] axes = [.. possibleAxes.OfType<Channel>()];
        return axes.Length switch
        {
            0 => recording[ChannelRole.Pulse],
            1 => axes[0],
            _ => new ForceLengthChannel(axes),
        };
    }

    private static bool IsFinite(Vector3 vector) => float.IsFinite(Vector3.Sum(vector));

    private Vector3 ForceDirection(double timeS)
    {
        if (_forceAxes is null)
        {
            return Vector3.UnitZ;
        }

        Vector3 direction = Vector3.Normalize(_forceAxes.At(timeS));
        return IsFinite(direction) ? direction : Vector3.UnitZ;
    }
}
