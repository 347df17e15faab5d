using System.Numerics;

namespace Radialis.Recordings.Wfdb;

/// <summary>
/// Reads a stream's bits, highest first. It takes a byte only when needed, so its CRC-16 covers just what was read.
/// </summary>
internal sealed class FlacBits(Stream stream)
{
    // x^16 + x^15 + x^2 + 1.
    private const int CrcPolynomial = 0x8005;

    private static readonly ushort[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    // The bits that were taken from the stream and are not yet read. All above them are 0.
    private long _unread;
    private int _unreadCount;

    /// <summary>Is 0 after a whole frame with its own CRC.</summary>
    public ushort Crc { get; private set; }

    /// <summary>Up to 40 bits.</summary>
    public long Unsigned(int bits)
    {
        while (_unreadCount < bits)
        {
            TakeByte();
        }

        _unreadCount -= bits;
        long value = _unread >> _unreadCount;
        _unread &= (1L << _unreadCount) - 1;
        return value;
    }

    /// <summary>In two's complement.</summary>
    public long Signed(int bits) => bits == 0 ? 0 : Unsigned(bits) << (64 - bits) >> (64 - bits);

    public bool Flag() => Unsigned(1) == 1;

    /// <summary>The number of zeros before the next 1, which is read too.</summary>
    public long Unary()
    {
        long zeros = 0;
        while (_unread == 0)
        {
            zeros += _unreadCount;
            _unreadCount = 0;
            TakeByte();
        }

        int bitsAfterOne = BitOperations.Log2((ulong)_unread);
        zeros += _unreadCount - 1 - bitsAfterOne;
        _unreadCount = bitsAfterOne;
        _unread ^= 1L << bitsAfterOne;
        return zeros;
    }

    public void Skip(int bits) => Unsigned(bits);

    public void SkipToByte() => Skip(_unreadCount);

    private static ushort CrcOfByte(int value)
    {
        int crc = value << 8;
        for (int bit = 0; bit < 8; bit++)
        {
            bool carries = (crc & 0x8000) != 0;
            crc = (crc << 1) ^ (carries ? CrcPolynomial : 0);
        }

        return (ushort)crc;
    }

    private void TakeByte()
    {
        int next = stream.ReadByte();
        if (next < 0)
        {
            throw new EndOfStreamException();
        }

        Crc = (ushort)((Crc << 8) ^ CrcTable[(Crc >> 8) ^ next]);
        _unread = (_unread << 8) | (byte)next;
        _unreadCount += 8;
    }
}
