namespace Radialis.Protocol;

/// <summary>The first byte of a record. Readers skip kinds they do not know.</summary>
public enum RecordKind
{
    None = 0,
    Beat = 1,
    Event = 2,
    Calibration = 3,
    Clock = 4,
    EcgStrip = 5,
}

/// <summary>
/// What all records share: a kind byte, a length byte, then that many bytes, starting with the device time.
/// </summary>
public static class Record
{
    public const int HeaderBytes = 2;

    /// <summary>The longest record this version writes. Readers accept any length.</summary>
    public const int MaxBytes = CalibrationRecord.Size;

    /// <summary>The resolution of a record's time.</summary>
    public const int TimeStepUs = 250;

    internal const int TimeBits = 34;

    /// <summary>Device time stays under this (49 days): a device starts a new boot before reaching it.</summary>
    public const long TimeLimitUs = (1L << TimeBits) * TimeStepUs;

    public static RecordKind KindAt(byte[] bytes, int offset) => (RecordKind)bytes[offset];

    /// <summary>The size of the record at an offset, header included.</summary>
    public static int SizeAt(byte[] bytes, int offset) => HeaderBytes + bytes[offset + 1];

    /// <returns>The bit position after the time.</returns>
    internal static int Begin(byte[] bytes, int offset, RecordKind kind, int size, long timeUs)
    {
        bytes[offset] = (byte)kind;
        bytes[offset + 1] = (byte)(size - HeaderBytes);
        long timeSteps = timeUs < 0 ? 0 : (timeUs + TimeStepUs / 2) / TimeStepUs;
        return BitCursor.Write(bytes, (offset + HeaderBytes) * 8, TimeBits, timeSteps);
    }

    /// <summary>A longer record than expected is accepted: later versions may append fields.</summary>
    internal static bool TryOpen(byte[] bytes, int offset, RecordKind kind, int size, out int bit, out long timeUs)
    {
        bit = (offset + HeaderBytes) * 8;
        bool fits = offset + size <= bytes.Length && KindAt(bytes, offset) == kind && SizeAt(bytes, offset) >= size;
        timeUs = fits ? BitCursor.ReadLong(bytes, ref bit, TimeBits) * TimeStepUs : 0;
        return fits;
    }

    /// <summary>A value in whole steps. One that does not fit its bits becomes 0, which means unknown.</summary>
    internal static int Steps(int value, int step, int width)
    {
        int steps = (value + (step >> 1)) / step;
        return steps >> width == 0 ? steps : 0;
    }
}
