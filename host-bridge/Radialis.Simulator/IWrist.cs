using System.Numerics;

namespace Radialis.Simulator;

/// <summary>
/// Which of the wrist's chips a device has. The force sensor is wired through the motion sensor, so it works only if
/// that one does.
/// </summary>
[Flags]
internal enum WristParts
{
    None = 0,
    Motion = 1,
    Force = 2,
    Air = 4,
    All = Motion | Force | Air,
}

/// <summary>
/// What the wrist's sensors feel. Each sensor is asked in rising order of time, but one may be a second behind another.
/// </summary>
internal interface IWrist
{
    WristParts Parts { get; }

    /// <returns>False in a gap of a recording.</returns>
    bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps);

    /// <summary>At the force sensor, in mT.</summary>
    Vector3 Field(double timeS);

    /// <returns>NaN in a gap of a recording.</returns>
    double AirPa(double timeS);
}
