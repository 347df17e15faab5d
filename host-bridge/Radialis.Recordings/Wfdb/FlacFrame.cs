using System.Numerics;

namespace Radialis.Recordings.Wfdb;

/// <summary>Decodes FLAC frames, as RFC 9639 defines them: a header, a subframe for each channel, and a CRC.</summary>
internal sealed class FlacFrame(int channels, int bitsPerSample)
{
    // Fifteen bits. The sixteenth is the blocking strategy.
    private const int SyncCode = 0x7FFC;

    // The channel assignments that code two channels with their difference, the side channel.
    // A lower one is the number of independent channels, less 1.
    private const int LeftSide = 8;
    private const int SideRight = 9;
    private const int MidSide = 10;

    private const int ReservedBlockSizeCode = 0;

    /// <summary>For each channel. Only the first <see cref="BlockSize"/> belong to this frame.</summary>
    public long[][] Samples { get; } = [.. Enumerable.Repeat<long[]>([], channels)];

    /// <summary>The samples of each channel in the frame that was read last.</summary>
    public int BlockSize { get; private set; }

    /// <exception cref="InvalidDataException">The frame is damaged.</exception>
    /// <exception cref="EndOfStreamException">It is cut short.</exception>
    public void Read(Stream stream)
    {
        const int FrameCrcBits = 16;

        var bits = new FlacBits(stream);
        int assignment = ReadHeader(bits);
        for (int channel = 0; channel < channels; channel++)
        {
            if (Samples[channel].Length < BlockSize)
            {
                Samples[channel] = new long[BlockSize];
            }

            // A difference needs one more bit.
            int bitDepth = IsSideChannel(assignment, channel) ? bitsPerSample + 1 : bitsPerSample;
            FlacSubframe.Read(bits, Samples[channel].AsSpan(0, BlockSize), bitDepth);
        }

        bits.SkipToByte();
        bits.Skip(FrameCrcBits);
        Require(bits.Crc == 0);
        if (assignment >= LeftSide)
        {
            RestoreLeftAndRight(assignment);
        }
    }

    /// <exception cref="InvalidDataException">The frame breaks a rule of the format.</exception>
    public static void Require(bool condition)
    {
        if (!condition)
        {
            throw new InvalidDataException();
        }
    }

    private static bool IsSideChannel(int assignment, int channel) =>
        channel == 0 ? assignment == SideRight : assignment is LeftSide or MidSide;

    /// <summary>The frame's number is coded as UTF-8 is: the first byte's leading ones count its bytes.</summary>
    private static void SkipCodedNumber(FlacBits bits)
    {
        uint firstByte = (uint)bits.Unsigned(8);
        int leadingOnes = BitOperations.LeadingZeroCount(~(firstByte << 24));
        for (int i = 1; i < leadingOnes; i++)
        {
            bits.Skip(8);
        }
    }

    /// <summary>Codes 6 and 7 say that an uncommon size follows, less 1.</summary>
    private static int ReadBlockSize(FlacBits bits, int code) =>
        code switch
        {
            1 => 192,
            <= 5 => 144 << code,
            6 => (int)bits.Unsigned(8) + 1,
            7 => (int)bits.Unsigned(16) + 1,
            _ => 1 << code,
        };

    private static int UncommonSampleRateBits(int code) =>
        code switch
        {
            12 => 8,
            13 or 14 => 16,
            _ => 0,
        };

    /// <summary>Sets <see cref="BlockSize"/>.</summary>
    /// <returns>The channel assignment.</returns>
    private int ReadHeader(FlacBits bits)
    {
        const int BitDepthAndReservedBits = 4;
        const int HeaderCrcBits = 8;

        Require(bits.Unsigned(16) >> 1 == SyncCode);
        int blockSizeCode = (int)bits.Unsigned(4);
        int sampleRateCode = (int)bits.Unsigned(4);
        int assignment = (int)bits.Unsigned(4);
        int assignedChannels = assignment < LeftSide ? assignment + 1 : 2;
        Require(blockSizeCode != ReservedBlockSizeCode && assignment <= MidSide && assignedChannels == channels);

        bits.Skip(BitDepthAndReservedBits);
        SkipCodedNumber(bits);
        BlockSize = ReadBlockSize(bits, blockSizeCode);

        // The rate means nothing to WFDB, and the frame's CRC covers the header's.
        bits.Skip(UncommonSampleRateBits(sampleRateCode) + HeaderCrcBits);
        return assignment;
    }

    private void RestoreLeftAndRight(int assignment)
    {
        long[] first = Samples[0];
        long[] second = Samples[1];
        for (int i = 0; i < BlockSize; i++)
        {
            if (assignment == LeftSide)
            {
                second[i] = first[i] - second[i];
            }
            else if (assignment == SideRight)
            {
                first[i] += second[i];
            }
            else
            {
                // The mid channel is half the sum. The bit that it lost is the side channel's lowest.
                long side = second[i];
                long sum = (first[i] << 1) | (side & 1);
                first[i] = (sum + side) >> 1;
                second[i] = (sum - side) >> 1;
            }
        }
    }
}
