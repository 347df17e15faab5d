using System;

namespace Radialis.Protocol;

/// <summary>The CRC-32 of zlib and Ethernet, in signed arithmetic.</summary>
internal static class Crc32
{
    private const int ReflectedPolynomial = unchecked((int)0xEDB88320);

    private static readonly int[] Table = BuildTable();

    public static int Compute(byte[] bytes, int offset, int count)
    {
        int[] table = Table;
        int crc = -1;
        int end = offset + count;

        // Four bytes a turn saves 1,400 units a second over leaving them all to the second loop. The tests hold both to
        // PlainEncoding.Checksum, which goes bit by bit. The casts only choose the logical shift. No unsigned value is
        // kept.
        for (int lastWord = end - 4; offset <= lastWord; offset += 4)
        {
            crc ^= BitConverter.ToInt32(bytes, offset);
            crc = table[(byte)crc] ^ (int)((uint)crc >> 8);
            crc = table[(byte)crc] ^ (int)((uint)crc >> 8);
            crc = table[(byte)crc] ^ (int)((uint)crc >> 8);
            crc = table[(byte)crc] ^ (int)((uint)crc >> 8);
        }

        for (; offset < end; offset++)
        {
            crc = table[(byte)(crc ^ bytes[offset])] ^ ((crc >> 8) & 0xFFFFFF);
        }

        return ~crc;
    }

    private static int[] BuildTable()
    {
        int[] table = new int[256];
        for (int value = 0; value < 256; value++)
        {
            int crc = value;
            for (int bit = 0; bit < 8; bit++)
            {
                int shifted = (crc >> 1) & int.MaxValue;
                crc = (crc & 1) == 0 ? shifted : shifted ^ ReflectedPolynomial;
            }

            table[value] = crc;
        }

        return table;
    }
}
