using System;

namespace Radialis.Protocol;

/// <summary>Joins packets into frames. A frame with a packet lost, misplaced or damaged is dropped whole.</summary>
public sealed class PacketReader
{
    // The bytes of the frame so far, or 0 between frames.
    private int _frameBytes;

    // The rolling count of the last packet taken.
    private int _lastCount;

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
            _frameBytes = 0;
        }
        else if (_frameBytes == 0 || count != ((_lastCount + 1) & PacketWriter.CountMask))
        {
            // A repeat or a stray. The packet that is due may still come.
            return false;
        }

        int payloadBytes = length - 1;
        if (_frameBytes + payloadBytes > Frame.Bytes.Length)
        {
            _frameBytes = 0;
            return false;
        }

        Array.Copy(packet, 1, Frame.Bytes, _frameBytes, payloadBytes);
        _frameBytes += payloadBytes;
        _lastCount = count;
        if ((header & PacketWriter.LastBit) == 0)
        {
            return false;
        }

        int frameLength = _frameBytes;
        _frameBytes = 0;
        return Frame.TryOpen(frameLength);
    }
}
