namespace Radialis.Protocol;

/// <summary>
/// Where a calibration came from. It may follow the record in a <see cref="FrameType.Calibrate"/> frame, and the device
/// only keeps it, so that bridges can tell their own calibrations from each other's.
/// </summary>
public sealed class CalibrationStamp
{
    public const int Size = 9;

    /// <summary>A random number that stands for the store that sent it. 0 when there is no stamp.</summary>
    public int Author;

    /// <summary>When its latest cuff reading was taken, in seconds since 1970.</summary>
    public long ReadingUtcS;

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        int bit = BitCursor.Write(bytes, offset * 8, 32, Author);
        BitCursor.Write(bytes, bit, 40, ReadingUtcS);
        return Size;
    }

    public void Read(byte[] bytes, int offset)
    {
        int bit = offset * 8;
        Author = BitCursor.Read(bytes, ref bit, 32);
        ReadingUtcS = BitCursor.ReadLong(bytes, ref bit, 40);
    }
}
