using System;

namespace Radialis.Protocol;

/// <summary>Joins packets into frames. A frame with a packet lost, misplaced or damaged is dropped whole.</summary>
public sealed class PacketReader
{
    private int _length;
    private int _count;

    /// <summary>Holds the frame after <see cref="Take"/> returns true, until the next call.</summary>
    public readonly Frame Frame = new();

    /// <returns>True when the packet completes a frame whose checksum is right.</returns>
    public bool Take(byte[] packet, int length)
    {
        if (length < 2)
        {
            return false;
        }

        int header = packet[0];
        int count = header & PacketWriter.CountMask;
        if ((header & PacketWriter.FirstBit) != 0)
        {
            _length = 0;
        }
        else if (_length == 0 || count != ((_count + 1) & PacketWriter.CountMask))
        {
            // A repeat or a stray. The packet that is due may still come.
            return false;
        }

        if (_length + length - 1 > Frame.Bytes.Length)
        {
            _length = 0;
            return false;
        }

        Array.Copy(packet, 1, Frame.Bytes, _length, length - 1);
        _length += length - 1;
        _count = count;
        if ((header & PacketWriter.LastBit) == 0)
        {
            return false;
        }

        int frameLength = _length;
        _length = 0;
        return Frame.TryOpen(frameLength);
    }
}
