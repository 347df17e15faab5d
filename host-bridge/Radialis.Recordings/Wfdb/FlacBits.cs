using System.Numerics;

namespace Radialis.Recordings.Wfdb;

/// <summary>Reads a stream's bits, highest first. It takes a byte only when needed, so its CRC-16 covers just what was read.</summary>
internal sealed class FlacBits(Stream stream)
{
    private static readonly ushort[] CrcTable =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(top =>
                (ushort)
                    Enumerable
                        .Range(0, 8)
                        .Aggregate(top << 8, (crc, _) => (crc << 1) ^ ((crc & 0x8000) != 0 ? 0x8005 : 0))
            ),
    ];

    private long _held;
    private int _count;

    /// <summary>Is 0 after a whole frame with its own CRC.</summary>
    public ushort Crc { get; private set; }

    /// <summary>Up to 40 bits.</summary>
    public long Unsigned(int bits)
    {
        while (_count < bits)
        {
            TakeByte();
        }

        _count -= bits;
        long value = _held >> _count;
        _held &= (1L << _count) - 1;
        return value;
    }

    public long Signed(int bits) => bits == 0 ? 0 : Unsigned(bits) << (64 - bits) >> (64 - bits);

    /// <summary>The number of zeros before the next one.</summary>
    public long Unary()
    {
        long zeros = 0;
        while (_held == 0)
        {
            zeros += _count;
            _count = 0;
            TakeByte();
        }

        int after = BitOperations.Log2((ulong)_held);
        zeros += _count - 1 - after;
        (_count, _held) = (after, _held ^ (1L << after));
        return zeros;
    }

    public void SkipToByte() => Unsigned(_count);

    private void TakeByte()
    {
        int next = stream.ReadByte();
        Crc = next >= 0 ? (ushort)((Crc << 8) ^ CrcTable[(Crc >> 8) ^ next]) : throw new EndOfStreamException();
        (_held, _count) = ((_held << 8) | (byte)next, _count + 8);
    }
}
