namespace Radialis.Protocol;

/// <summary>
/// An ECG and a PPG sample as the chip gives them, and as the filter takes them: three big-endian bytes of PPG, of which 19
/// bits count, and three of ECG, of which 18 do. A buffer of them has two bytes to spare at its end.
/// </summary>
internal static class SamplePair
{
    public const int Bytes = 6;

    public static byte[] NewBuffer(int pairs) => new byte[pairs * Bytes + 2];

    public static int Ppg(byte[] pairs, int index) =>
        ((pairs[index *= Bytes] << 16) | (pairs[index + 1] << 8) | pairs[index + 2]) & 0x7FFFF;

    public static int Ecg(byte[] pairs, int index) =>
        ((pairs[(index *= Bytes) + 3] << 30) | (pairs[index + 4] << 22) | (pairs[index + 5] << 14)) >> 14;

    public static void Write(byte[] pairs, int index, int ecg, int ppg)
    {
        for (int i = 0; i < 3; i++)
        {
            pairs[index * Bytes + i] = (byte)(ppg >> (16 - 8 * i));
            pairs[index * Bytes + 3 + i] = (byte)((ecg & 0x3FFFF) >> (16 - 8 * i));
        }
    }
}
