using System.Buffers.Binary;

namespace Radialis.Recordings.Wfdb;

/// <summary>How an uncompressed format lays out samples: in groups of so many samples and bytes.</summary>
internal sealed record Packing(int Format, int Bits, int GroupSamples, int GroupBytes)
{
    public static Packing? Of(int format) =>
        format switch
        {
            8 or 80 => new(format, 8, 1, 1),
            16 or 61 or 160 => new(format, 16, 1, 2),
            24 => new(format, 24, 1, 3),
            32 => new(format, 32, 1, 4),
            212 => new(format, 12, 2, 3),
            310 or 311 => new(format, 10, 3, 4),
            _ => null,
        };

    /// <summary>A last group may be partial.</summary>
    public long SamplesIn(long bytes) =>
        (bytes / GroupBytes * GroupSamples)
        + (Format, bytes % GroupBytes) switch
        {
            (212, 2) or (310, 2 or 3) or (311, 2) => 1,
            (311, 3) => 2,
            _ => 0,
        };

    /// <summary>Counts from the start of a group.</summary>
    public int Unpack(ReadOnlySpan<byte> bytes, int sample)
    {
        int place = sample % GroupSamples;
        ReadOnlySpan<byte> group = bytes[(sample / GroupSamples * GroupBytes)..];
        int stored = Format switch
        {
            8 => group[0],
            80 => group[0] ^ 0x80,
            16 => BinaryPrimitives.ReadInt16LittleEndian(group),
            61 => BinaryPrimitives.ReadInt16BigEndian(group),
            160 => BinaryPrimitives.ReadInt16LittleEndian(group) ^ 0x8000,
            24 => group[0] | (group[1] << 8) | (group[2] << 16),
            32 => BinaryPrimitives.ReadInt32LittleEndian(group),

            // Both top halves are in the middle byte.
            212 => place == 0 ? group[0] | (group[1] << 8) : group[2] | (group[1] >> 4 << 8),

            // The third sample is in the top five bits of the two words.
            310 => place < 2
                ? BinaryPrimitives.ReadInt16LittleEndian(group[(2 * place)..]) >> 1
                : (group[1] >> 3) | (group[3] >> 3 << 5),
            _ => BinaryPrimitives.ReadInt32LittleEndian(group) >> (10 * place),
        };
        return stored << (32 - Bits) >> (32 - Bits);
    }
}
