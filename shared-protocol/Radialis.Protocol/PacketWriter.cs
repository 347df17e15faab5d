using System;

namespace Radialis.Protocol;

/// <summary>
/// Cuts a frame into packets. Each starts with one byte: first (bit 7), last (bit 6) and a rolling count.
/// </summary>
public sealed class PacketWriter
{
    /// <summary>What every Bluetooth link can carry.</summary>
    public const int SmallestPacketBytes = 20;

    public const int LargestPacketBytes = 244;

    internal const int FirstBit = 0x80;
    internal const int LastBit = 0x40;
    internal const int CountMask = 0x3F;

    private int _frameBytes;
    private int _sentBytes;
    private int _rollingCount;

    /// <summary>Fill this, then call <see cref="Start"/>.</summary>
    public readonly Frame Frame = new();

    public bool HasPacket => _sentBytes < _frameBytes;

    public void Start()
    {
        _frameBytes = Frame.Seal();
        _sentBytes = 0;
    }

    public void Abandon() => _frameBytes = 0;

    /// <summary>
    /// Writes the next packet. It stays the next until <see cref="Advance"/>, so a failed send can be tried again.
    /// </summary>
    /// <returns>Its length.</returns>
    public int Peek(byte[] packet, int maxBytes)
    {
        int unsentBytes = _frameBytes - _sentBytes;
        int payloadBytes = unsentBytes < maxBytes ? unsentBytes : maxBytes - 1;
        int firstBit = _sentBytes == 0 ? FirstBit : 0;
        int lastBit = payloadBytes == unsentBytes ? LastBit : 0;
        packet[0] = (byte)(firstBit | lastBit | _rollingCount);
        Array.Copy(Frame.Bytes, _sentBytes, packet, 1, payloadBytes);
        return payloadBytes + 1;
    }

    public void Advance(int packetLength)
    {
        _sentBytes += packetLength - 1;
        _rollingCount = (_rollingCount + 1) & CountMask;
    }
}
