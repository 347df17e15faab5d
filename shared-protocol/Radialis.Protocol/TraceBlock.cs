using System;

namespace Radialis.Protocol;

/// <summary>
/// The live signals. The first comes as <see cref="WaveBlock"/>s, and the rest as <see cref="TraceBlock"/>s.
/// </summary>
[Flags]
public enum Streams
{
    None = 0,
    EcgAndPpg = 1 << 0,

    /// <summary>The field at the force sensor: x, y and z, of 80 / 32,768 mT a count.</summary>
    Force = 1 << 1,

    /// <summary>Its length with the drift taken out, in quarters of those counts.</summary>
    ForcePulse = 1 << 2,

    /// <summary>
    /// Gyroscope x, y and z at 16.4 counts for 1 °/s, then accelerometer x, y and z at 4,096 counts a g.
    /// </summary>
    Motion = 1 << 3,

    /// <summary>Air pressure in 1/32 Pa.</summary>
    Air = 1 << 4,

    /// <summary>What the device makes of the motion, as the values of <see cref="PoseField"/>.</summary>
    Pose = 1 << 5,
}

/// <summary>The places of the values in a sample of <see cref="Streams.Pose"/>.</summary>
public enum PoseField
{
    Moving = 0,

    /// <summary>An <see cref="ArmPosition"/>.</summary>
    Arm = 1,
    HeightCm = 2,
    HeightSdCm = 3,

    /// <summary>A <see cref="Protocol.Posture"/>.</summary>
    Posture = 4,

    /// <summary>Which way is up on the sensor's axes, on any scale; the next two follow.</summary>
    UpX = 5,
    UpY = 6,
    UpZ = 7,
}

/// <summary>
/// Evenly spaced samples of one stream, each of one or more signed 24-bit values. Instances are reusable.
/// </summary>
public sealed class TraceBlock
{
    /// <summary>As many values as one frame holds.</summary>
    public const int MostValues = (Frame.MaxBodyBytes - HeaderBytes) / ValueBytes;

    internal const int ValueBytes = 3;

    private const int HeaderBytes = 12;

    public TraceBlock(Streams stream, int width, int capacity)
    {
        Stream = stream;
        Width = width;
        Values = new int[width * capacity];
    }

    /// <summary>Sample after sample.</summary>
    public readonly int[] Values;
    public Streams Stream;

    /// <summary>Values in a sample.</summary>
    public int Width;

    /// <summary>Samples in the block.</summary>
    public int Count;

    /// <summary>The first sample's time since boot.</summary>
    public long TimeUs;

    /// <summary>The sample period in 1/256 µs.</summary>
    public int PeriodUsQ8;

    /// <summary>Writes as many samples as fit, starting with the given one.</summary>
    /// <returns>The first sample not written.</returns>
    public int Write(Frame frame, int first)
    {
        int until = Begin(frame, Stream, Width, first, Count, TimeUs, PeriodUsQ8);

        // With every stream live, storing the bytes here saves 3,200 units a second over appending each value, as
        // PlainEncoding.Trace does in the tests.
        byte[] bytes = frame.Bytes;
        int[] values = Values;
        int at = Frame.BodyOffset + HeaderBytes;
        int end = until * Width;
        for (int i = first * Width; i < end; i++)
        {
            int value = values[i];
            bytes[at] = (byte)value;
            bytes[at + 1] = (byte)(value >> 8);
            bytes[at + 2] = (byte)(value >> 16);
            at += ValueBytes;
        }

        frame.BodyLength = at - Frame.BodyOffset;
        return until;
    }

    /// <summary>A block with room for <see cref="MostValues"/> can read any frame.</summary>
    public bool TryRead(Frame frame)
    {
        int values = (frame.BodyLength - HeaderBytes) / ValueBytes;
        int width = frame.Read(1, 1);
        if (frame.Type != FrameType.Traces || width < 1 || values < width || values > Values.Length)
        {
            return false;
        }

        Stream = (Streams)frame.Read(0, 1);
        Width = width;
        Count = values / width;
        TimeUs = frame.ReadLong(2, 6);
        PeriodUsQ8 = frame.Read(8, 4);
        for (int i = 0; i < values; i++)
        {
            // The shifts extend the sign.
            Values[i] = frame.Read(HeaderBytes + ValueBytes * i, ValueBytes) << 8 >> 8;
        }

        return true;
    }

    /// <returns>The first sample that the frame has no room for.</returns>
    internal static int Begin(Frame frame, Streams stream, int width, int first, int count, long timeUs, int periodUsQ8)
    {
        long firstTimeUs = timeUs + ((long)first * periodUsQ8 >> 8);
        frame.Begin(FrameType.Traces, token: 0);
        frame.Append((int)stream + (width << 8), 2);
        frame.Append(firstTimeUs, 6);
        frame.Append(periodUsQ8, 4);
        int fitsUntil = first + MostValues / width;
        return fitsUntil < count ? fitsUntil : count;
    }
}
