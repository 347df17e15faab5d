using System;
using nanoFramework.Device.Bluetooth;
using Radialis.Protocol;
using Buffer = nanoFramework.Device.Bluetooth.Buffer;

namespace Radialis.Esp32;

/// <summary>
/// Hands written packets from the Bluetooth thread to the loop. When it is full they are dropped, and the bridge
/// repeats them.
/// </summary>
internal sealed class PacketInbox
{
    private const int Capacity = 8;
    private const int SlotBytes = 64;

    private readonly byte[] _bytes = new byte[Capacity * SlotBytes];
    private readonly int[] _lengths = new int[Capacity];
    private int _first;
    private int _count;
    private int _incomingLength;

    /// <returns>False when the packet is longer than any command.</returns>
    public bool TryAdd(Buffer packet)
    {
        DataReader reader = DataReader.FromBuffer(packet);

        // Going through a signed field clears the interpreter's unsigned tag.
        _incomingLength = (int)reader.UnconsumedBufferLength;
        int length = _incomingLength;
        if (length > SlotBytes)
        {
            return false;
        }

        lock (_bytes)
        {
            if (_count < Capacity && length > 0)
            {
                int slot = (_first + _count) % Capacity;
                _count++;
                _lengths[slot] = length;
                byte[] bytes = _bytes;
                int start = slot * SlotBytes;
                for (int i = 0; i < length; i++)
                {
                    bytes[start + i] = reader.ReadByte();
                }
            }
        }

        return true;
    }

    /// <summary>The buffer must hold <see cref="PacketWriter.LargestPacketBytes"/>.</summary>
    public int Take(byte[] packet)
    {
        // The usual answer needs no lock: a packet that is just coming is found next time.
        if (_count == 0)
        {
            return 0;
        }

        lock (_bytes)
        {
            if (_count == 0)
            {
                return 0;
            }

            int length = _lengths[_first];
            Array.Copy(_bytes, _first * SlotBytes, packet, 0, length);
            _first = (_first + 1) % Capacity;
            _count--;
            return length;
        }
    }

    public void Clear()
    {
        lock (_bytes)
        {
            _count = 0;
        }
    }
}
