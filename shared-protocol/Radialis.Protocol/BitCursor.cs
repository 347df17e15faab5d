namespace Radialis.Protocol;

/// <summary>Reads and writes unsigned fields of any width up to 49 bits, least significant bit first.</summary>
internal static class BitCursor
{
    /// <summary>Writes a field and zeroes the rest of its last byte, so fields must be written in order.</summary>
    /// <returns>The bit position after the field.</returns>
    public static int Write(byte[] bytes, int bit, int width, long value)
    {
        int index = bit >> 3;
        int bitInByte = bit & 7;
        int earlierBits = bytes[index] & ((1 << bitInByte) - 1);

        // At most 49 + 7 bits, so the sign bit is never reached.
        long pending = ((value & ((1L << width) - 1)) << bitInByte) + earlierBits;
        for (int bitsLeft = width + bitInByte; bitsLeft > 0; bitsLeft -= 8)
        {
            bytes[index++] = (byte)(int)pending;
            pending >>= 8;
        }

        return bit + width;
    }

    public static int WriteAll(byte[] bytes, int bit, int width, int[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            bit = Write(bytes, bit, width, values[i]);
        }

        return bit;
    }

    public static void ReadAllSigned(byte[] bytes, ref int bit, int width, int[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ReadSigned(bytes, ref bit, width);
        }
    }

    public static long ReadLong(byte[] bytes, ref int bit, int width)
    {
        long gathered = 0;
        for (int index = (bit + width - 1) >> 3; index >= bit >> 3; index--)
        {
            // Through an int, because a byte widened straight to a long keeps the interpreter's unsigned tag.
            int next = bytes[index];
            gathered = (gathered << 8) + next;
        }

        long value = (gathered >> (bit & 7)) & ((1L << width) - 1);
        bit += width;
        return value;
    }

    public static int Read(byte[] bytes, ref int bit, int width) => (int)ReadLong(bytes, ref bit, width);

    public static int ReadSigned(byte[] bytes, ref int bit, int width)
    {
        int signShift = 32 - width;
        return (Read(bytes, ref bit, width) << signShift) >> signShift;
    }
}
