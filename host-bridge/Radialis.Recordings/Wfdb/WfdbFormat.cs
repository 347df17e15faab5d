namespace Radialis.Recordings.Wfdb;

/// <summary>The formats of a signal file, by the numbers that headers give. A header may hold any other.</summary>
internal enum WfdbFormat
{
    /// <summary>A signal with no samples, as in a layout segment.</summary>
    Null = 0,
    FirstDifferences8 = 8,
    LittleEndian16 = 16,
    LittleEndian24 = 24,
    LittleEndian32 = 32,
    BigEndian16 = 61,
    OffsetBinary8 = 80,
    OffsetBinary16 = 160,

    /// <summary>Two 12-bit samples in three bytes.</summary>
    Packed212 = 212,

    /// <summary>Three 10-bit samples in two 16-bit words.</summary>
    Packed310 = 310,

    /// <summary>Three 10-bit samples in one 32-bit word.</summary>
    Packed311 = 311,
    Flac8 = 508,
    Flac16 = 516,
    Flac24 = 524,
}
