using System;

namespace Radialis.Protocol;

/// <summary>What a frame holds. Commands are below 128, and what the device sends is above.</summary>
public enum FrameType
{
    None = 0,
    Hello = 1,
    SendRecords = 2,
    Acknowledge = 3,
    Calibrate = 4,
    SetClock = 5,
    GetStatus = 6,
    StreamWaves = 7,
    ForgetCalibration = 8,
    Configure = 9,
    GetHoldings = 10,
    SetWearers = 11,

    Result = 128,
    Info = 129,
    Records = 130,
    Missing = 131,
    Status = 132,
    Waves = 133,
    Traces = 134,
    Holdings = 135,
}

/// <summary>The one byte of a <see cref="FrameType.Result"/> frame.</summary>
public enum CommandResult
{
    Done = 0,
    UnknownCommand = 1,
    Refused = 2,
    UnknownVersion = 3,

    /// <summary>The flash did not take what had to be stored.</summary>
    NotStored = 4,
}

/// <summary>One message in either direction: version, type, token, body, CRC-32. Instances are reusable.</summary>
public sealed class Frame
{
    public const int CurrentVersion = 1;
    public const int BodyOffset = 3;
    public const int MaxBodyBytes = 256;
    public const int OverheadBytes = BodyOffset + ChecksumBytes;

    private const int ChecksumBytes = 4;

    /// <summary>The whole frame. Its body starts at <see cref="BodyOffset"/>.</summary>
    public readonly byte[] Bytes = new byte[MaxBodyBytes + OverheadBytes];

    public int BodyLength;

    public int Version => Bytes[0];

    public FrameType Type => (FrameType)Bytes[1];

    /// <summary>Chosen by the bridge for each command, and repeated in the answers to it.</summary>
    public int Token => Bytes[2];

    /// <summary>Starts a frame with an empty body.</summary>
    public void Begin(FrameType type, int token)
    {
        Bytes[0] = CurrentVersion;
        Bytes[1] = (byte)type;
        Bytes[2] = (byte)token;
        BodyLength = 0;
    }

    /// <summary>Adds a little-endian number of 1 to 6 bytes to the body.</summary>
    public void Append(long value, int size)
    {
        byte[] bytes = Bytes;
        int at = BodyOffset + BodyLength;
        BodyLength += size;
        for (int end = at + size; at < end; at++)
        {
            bytes[at] = (byte)(int)value;
            value >>= 8;
        }
    }

    public void Append(byte[] bytes, int offset, int count)
    {
        Array.Copy(bytes, offset, Bytes, BodyOffset + BodyLength, count);
        BodyLength += count;
    }

    /// <summary>Reads an unsigned little-endian number of 1 to 6 bytes from the body.</summary>
    public long ReadLong(int bodyOffset, int size)
    {
        int bit = (BodyOffset + bodyOffset) * 8;
        return BitCursor.ReadLong(Bytes, ref bit, size * 8);
    }

    /// <summary>Reads up to 4 bytes from the body. Four are taken as signed.</summary>
    public int Read(int bodyOffset, int size) => (int)ReadLong(bodyOffset, size);

    /// <summary>Whether a whole record starts at this place in the body.</summary>
    public bool HoldsRecordAt(int bodyOffset) =>
        bodyOffset + Record.HeaderBytes <= BodyLength
        && bodyOffset + Record.SizeAt(Bytes, BodyOffset + bodyOffset) <= BodyLength;

    /// <summary>Writes the checksum.</summary>
    /// <returns>The frame's whole length.</returns>
    internal int Seal()
    {
        // It follows the body, and is no part of it.
        Append(Crc32.Compute(Bytes, 0, BodyOffset + BodyLength), ChecksumBytes);
        BodyLength -= ChecksumBytes;
        return BodyLength + OverheadBytes;
    }

    /// <summary>Takes the first bytes of <see cref="Bytes"/> as a whole frame.</summary>
    /// <returns>False when it is too short, or its checksum is wrong.</returns>
    internal bool TryOpen(int length)
    {
        if (length < OverheadBytes)
        {
            return false;
        }

        BodyLength = length - OverheadBytes;
        int checksumAt = length - ChecksumBytes;
        return BitConverter.ToInt32(Bytes, checksumAt) == Crc32.Compute(Bytes, 0, checksumAt);
    }
}
