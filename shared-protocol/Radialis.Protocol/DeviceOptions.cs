namespace Radialis.Protocol;

/// <summary>Which way round the device is worn. Either wrist can be either.</summary>
public enum Mounting
{
    Unchanged = 0,

    /// <summary>The motion sensor's x axis points to the hand.</summary>
    Usual = 1,
    Reversed = 2,

    /// <summary>
    /// The arm is hanging now, and the device is to tell from that. It refuses unless the forearm is near vertical and
    /// still.
    /// </summary>
    FromHangingArm = 3,
}

public enum MeasuringMode
{
    Unchanged = 0,
    Continuous = 1,

    /// <summary>Measure for a minute, then rest.</summary>
    Interval = 2,
}

/// <summary>The body of a <see cref="FrameType.Configure"/> frame. A value of 0 leaves that setting as it is.</summary>
public sealed class DeviceOptions
{
    public const int ShortestArmCm = 35;
    public const int LongestArmCm = 80;

    /// <summary>From the shoulder to the wrist.</summary>
    public int ArmLengthCm;
    public Mounting Mounting;
    public MeasuringMode Mode;

    public void Write(Frame frame, int token)
    {
        frame.Begin(FrameType.Configure, token);
        frame.Append(ArmLengthCm, 1);
        frame.Append((int)Mounting, 1);
        frame.Append((int)Mode, 1);
    }

    /// <returns>False when the body is short, or a value is impossible.</returns>
    public bool TryRead(Frame frame)
    {
        ArmLengthCm = frame.Read(0, 1);
        Mounting = (Mounting)frame.Read(1, 1);
        Mode = (MeasuringMode)frame.Read(2, 1);
        return frame.BodyLength >= 3
            && Mounting <= Mounting.FromHangingArm
            && Mode <= MeasuringMode.Interval
            && (ArmLengthCm == 0 || (ArmLengthCm >= ShortestArmCm && ArmLengthCm <= LongestArmCm));
    }
}
