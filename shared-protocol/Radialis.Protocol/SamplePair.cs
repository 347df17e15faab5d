namespace Radialis.Protocol;

/// <summary>
/// An ECG and a PPG sample as the chip gives them, and as the filter takes them: three big-endian bytes of PPG, of
/// which 19 bits count, and three of ECG, of which 18 do. A buffer of them has two bytes to spare at its end.
/// </summary>
internal static class SamplePair
{
    /// <summary>The bytes of one signal's sample.</summary>
    public const int SlotBytes = 3;
    public const int Bytes = 2 * SlotBytes;

    /// <summary>The filter fetches six bytes as one long, which reaches this far past them.</summary>
    public const int SpareBytes = 2;

    public const int PpgMask = (1 << 19) - 1;

    /// <summary>Shifting an ECG sample up by this much, and down again, extends its sign.</summary>
    public const int EcgSignShift = 32 - 18;

    private const int EcgMask = (1 << 18) - 1;

    public static byte[] NewBuffer(int pairs) => new byte[pairs * Bytes + SpareBytes];

    public static int Ppg(byte[] pairs, int index)
    {
        int at = index * Bytes;
        return ((pairs[at] << 16) | (pairs[at + 1] << 8) | pairs[at + 2]) & PpgMask;
    }

    public static int Ecg(byte[] pairs, int index)
    {
        int at = index * Bytes + SlotBytes;
        return ((pairs[at] << 16) | (pairs[at + 1] << 8) | pairs[at + 2]) << EcgSignShift >> EcgSignShift;
    }

    public static void Write(byte[] pairs, int index, int ecg, int ppg)
    {
        WriteSlot(pairs, index * Bytes, ppg);
        WriteSlot(pairs, index * Bytes + SlotBytes, ecg & EcgMask);
    }

    private static void WriteSlot(byte[] pairs, int at, int value)
    {
        pairs[at] = (byte)(value >> 16);
        pairs[at + 1] = (byte)(value >> 8);
        pairs[at + 2] = (byte)value;
    }
}
