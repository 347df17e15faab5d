using System;

namespace Radialis.Protocol;

/// <summary>Cuts a frame into packets. Each starts with one byte: first (bit 7), last (bit 6) and a rolling count.</summary>
public sealed class PacketWriter
{
    /// <summary>What every Bluetooth link can carry.</summary>
    public const int SmallestPacketBytes = 20;

    public const int LargestPacketBytes = 244;

    internal const int FirstBit = 0x80;
    internal const int LastBit = 0x40;
    internal const int CountMask = 0x3F;

    private int _length;
    private int _sent;
    private int _count;

    /// <summary>Fill this, then call <see cref="Start"/>.</summary>
    public readonly Frame Frame = new();

    public bool HasPacket => _sent < _length;

    public void Start()
    {
        _length = Frame.Seal();
        _sent = 0;
    }

    public void Abandon() => _length = 0;

    /// <summary>Writes the next packet. It stays the next until <see cref="Advance"/>, so a failed send can be tried again.</summary>
    /// <returns>Its length.</returns>
    public int Peek(byte[] packet, int maxBytes)
    {
        int left = _length - _sent;
        int taken = left < maxBytes ? left : maxBytes - 1;
        packet[0] = (byte)((_sent == 0 ? FirstBit : 0) | (taken == left ? LastBit : 0) | _count);
        Array.Copy(Frame.Bytes, _sent, packet, 1, taken);
        return taken + 1;
    }

    public void Advance(int packetLength)
    {
        _sent += packetLength - 1;
        _count = (_count + 1) & CountMask;
    }
}
