namespace Radialis.Recordings;

/// <summary>What a channel is a recording of.</summary>
internal enum ChannelRole
{
    Ecg,
    Ppg,
    Abp,

    // Force, acceleration and rate of turn, each on three axes.
    Fx,
    Fy,
    Fz,
    Ax,
    Ay,
    Az,
    Gx,
    Gy,
    Gz,

    /// <summary>Air pressure.</summary>
    Pressure,
    Cuff,

    /// <summary>A pulse wave from any other sensor.</summary>
    Pulse,

    /// <summary>The nearer of two sites, for transit time.</summary>
    Chest,
    Neck,
}
