using System.Buffers.Binary;

namespace Radialis.Recordings.Wfdb;

/// <summary>How an uncompressed format lays out samples: in groups of so many samples and bytes.</summary>
internal sealed record Packing(WfdbFormat Format, int Bits, int GroupSamples, int GroupBytes)
{
    /// <returns>Null for a format that is compressed, or that WFDB does not define.</returns>
    public static Packing? Of(WfdbFormat format) =>
        format switch
        {
            WfdbFormat.FirstDifferences8 or WfdbFormat.OffsetBinary8 => WholeBytes(format, bits: 8),
            WfdbFormat.LittleEndian16 or WfdbFormat.BigEndian16 => WholeBytes(format, bits: 16),
            WfdbFormat.OffsetBinary16 => WholeBytes(format, bits: 16),
            WfdbFormat.LittleEndian24 => WholeBytes(format, bits: 24),
            WfdbFormat.LittleEndian32 => WholeBytes(format, bits: 32),
            WfdbFormat.Packed212 => new(format, Bits: 12, GroupSamples: 2, GroupBytes: 3),
            WfdbFormat.Packed310 or WfdbFormat.Packed311 => new(format, Bits: 10, GroupSamples: 3, GroupBytes: 4),
            _ => null,
        };

    /// <summary>How many whole samples so many bytes hold. The last group may be partial.</summary>
    public long SamplesIn(long bytes)
    {
        (long wholeGroups, long bytesLeft) = Math.DivRem(bytes, GroupBytes);
        int samplesLeft = (Format, bytesLeft) switch
        {
            (WfdbFormat.Packed212, 2) => 1,
            (WfdbFormat.Packed310, 2 or 3) => 1,
            (WfdbFormat.Packed311, 2) => 1,
            (WfdbFormat.Packed311, 3) => 2,
            _ => 0,
        };
        return (wholeGroups * GroupSamples) + samplesLeft;
    }

    /// <summary>One sample, by its number from 0, out of bytes that begin at the start of a group.</summary>
    public int Unpack(ReadOnlySpan<byte> bytes, int sample)
    {
        int place = sample % GroupSamples;
        ReadOnlySpan<byte> group = bytes[(sample / GroupSamples * GroupBytes)..];
        int lowBits = Format switch
        {
            WfdbFormat.FirstDifferences8 => group[0],
            WfdbFormat.OffsetBinary8 => group[0] ^ 0x80,
            WfdbFormat.LittleEndian16 => BinaryPrimitives.ReadInt16LittleEndian(group),
            WfdbFormat.BigEndian16 => BinaryPrimitives.ReadInt16BigEndian(group),
            WfdbFormat.OffsetBinary16 => BinaryPrimitives.ReadInt16LittleEndian(group) ^ 0x8000,
            WfdbFormat.LittleEndian24 => group[0] | (group[1] << 8) | (group[2] << 16),
            WfdbFormat.LittleEndian32 => BinaryPrimitives.ReadInt32LittleEndian(group),

            // The middle byte has the top four bits of both samples.
            WfdbFormat.Packed212 => place == 0 ? group[0] | (group[1] << 8) : group[2] | (group[1] >> 4 << 8),

            // Two 16-bit words have a sample each, and the third is in their top five bits.
            WfdbFormat.Packed310 => place < 2
                ? BinaryPrimitives.ReadInt16LittleEndian(group[(2 * place)..]) >> 1
                : (group[1] >> 3) | (group[3] >> 3 << 5),

            // Format 311 has its three samples side by side in one 32-bit word.
            _ => BinaryPrimitives.ReadInt32LittleEndian(group) >> (10 * place),
        };

        // Drops what lies above the sample, and extends its sign.
        int unusedBits = 32 - Bits;
        return lowBits << unusedBits >> unusedBits;
    }

    private static Packing WholeBytes(WfdbFormat format, int bits) =>
        new(format, bits, GroupSamples: 1, GroupBytes: bits / 8);
}
