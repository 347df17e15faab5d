namespace Radialis.Protocol;

/// <summary>Ties a device time to UTC. It is logged, so any laptop can date the boot it belongs to.</summary>
public sealed class ClockRecord
{
    public const int Size = 13;

    private const long StartOf2020Ms = 1_577_836_800_000;
    private const long StartOf2100Ms = 4_102_444_800_000;

    /// <summary>Time since boot.</summary>
    public long TimeUs;

    /// <summary>Milliseconds since 1970.</summary>
    public long UtcMs;

    /// <summary>True when the time is the board's own clock, kept through a restart, and may be seconds off.</summary>
    public bool Remembered;

    /// <returns><see cref="Size"/>.</returns>
    public int Write(byte[] bytes, int offset)
    {
        int bit = Record.Begin(bytes, offset, RecordKind.Clock, Size, TimeUs);
        bit = BitCursor.Write(bytes, bit, 6, Remembered ? 1 : 0);
        BitCursor.Write(bytes, bit, 48, UtcMs);
        return Size;
    }

    /// <returns>False when the record at the offset is not a whole clock record.</returns>
    public bool TryRead(byte[] bytes, int offset)
    {
        if (!Record.TryOpen(bytes, offset, RecordKind.Clock, Size, out int bit, out TimeUs))
        {
            return false;
        }

        Remembered = (BitCursor.Read(bytes, ref bit, 6) & 1) != 0;
        UtcMs = BitCursor.ReadLong(bytes, ref bit, 48);
        return true;
    }

    /// <summary>Whether the date is between 2020 and 2100.</summary>
    public bool IsPlausible() => UtcMs >= StartOf2020Ms && UtcMs < StartOf2100Ms;
}
