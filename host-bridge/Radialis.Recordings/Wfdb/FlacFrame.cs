using System.Numerics;

namespace Radialis.Recordings.Wfdb;

/// <summary>Decodes FLAC frames, as RFC 9639 defines them.</summary>
internal sealed class FlacFrame(int channels, int sampleBits)
{
    private const int LeftSide = 8;
    private const int SideRight = 9;
    private const int MidSide = 10;

    private static readonly long[][] FixedPredictors =
    [
        [],
        [1],
        [2, -1],
        [3, -3, 1],
        [4, -6, 4, -1],
    ];

    /// <summary>For each channel. Only the first <see cref="Count"/> belong to this frame.</summary>
    public long[][] Samples { get; } = [.. Enumerable.Repeat<long[]>([], channels)];

    public int Count { get; private set; }

    /// <exception cref="InvalidDataException">The frame is damaged.</exception>
    /// <exception cref="EndOfStreamException">It is cut short.</exception>
    public void Read(Stream stream)
    {
        var bits = new FlacBits(stream);
        int assignment = ReadHeader(bits);
        for (int channel = 0; channel < channels; channel++)
        {
            Samples[channel] = Samples[channel].Length < Count ? new long[Count] : Samples[channel];
            bool isSide = channel == 0 ? assignment == SideRight : assignment is LeftSide or MidSide;
            ReadSubframe(bits, Samples[channel].AsSpan(0, Count), sampleBits + (isSide ? 1 : 0));
        }

        bits.SkipToByte();
        bits.Unsigned(16);
        Require(bits.Crc == 0);
        for (int i = 0; i < Count && assignment >= LeftSide; i++)
        {
            (long a, long b) = (Samples[0][i], Samples[1][i]);
            long sum = (a << 1) | (b & 1);
            (Samples[0][i], Samples[1][i]) = assignment switch
            {
                LeftSide => (a, a - b),
                SideRight => (a + b, b),
                _ => ((sum + b) >> 1, (sum - b) >> 1),
            };
        }
    }

    private static void Require(bool condition)
    {
        if (!condition)
        {
            throw new InvalidDataException();
        }
    }

    private static void ReadSubframe(FlacBits bits, Span<long> samples, int width)
    {
        int kind = (int)bits.Unsigned(7);
        long wasted = bits.Unsigned(1) == 1 ? bits.Unary() + 1 : 0;
        Require(wasted < width && kind is 0 or 1 or (>= 8 and <= 12) or (>= 32 and < 64));
        width -= (int)wasted;
        int order = kind switch
        {
            0 => 1,
            1 => samples.Length,
            < 32 => kind - 8,
            _ => kind - 31,
        };
        Require(order <= samples.Length);
        foreach (ref long sample in samples[..order])
        {
            sample = bits.Signed(width);
        }

        if (kind == 0)
        {
            samples.Fill(samples[0]);
        }
        else if (kind > 1)
        {
            (int precision, int shift) = kind < 32 ? (0, 0) : ((int)bits.Unsigned(4) + 1, (int)bits.Signed(5));
            long[] weights =
                kind < 32
                    ? FixedPredictors[order]
                    : [.. Enumerable.Range(0, order).Select(_ => bits.Signed(precision))];
            ReadResiduals(bits, samples, order);
            Predict(samples, weights, shift);
        }

        foreach (ref long sample in samples)
        {
            sample <<= (int)wasted;
        }
    }

    private static void Predict(Span<long> samples, long[] weights, int shift)
    {
        Require(shift >= 0);
        for (int i = weights.Length; i < samples.Length; i++)
        {
            long sum = 0;
            for (int back = 0; back < weights.Length; back++)
            {
                sum += weights[back] * samples[i - 1 - back];
            }

            samples[i] += sum >> shift;
        }
    }

    private static void ReadResiduals(FlacBits bits, Span<long> samples, int order)
    {
        int parameterBits = 4 + (int)bits.Unsigned(2);
        int partitions = 1 << (int)bits.Unsigned(4);
        int each = samples.Length / partitions;
        Require(parameterBits <= 5 && each * partitions == samples.Length && each >= order);
        for (int partition = 0, i = order; partition < partitions; partition++)
        {
            int rice = (int)bits.Unsigned(parameterBits);
            int plainBits = rice == (1 << parameterBits) - 1 ? (int)bits.Unsigned(5) : -1;
            for (; i < (partition + 1) * each; i++)
            {
                long folded = plainBits < 0 ? (bits.Unary() << rice) | bits.Unsigned(rice) : 0;
                samples[i] = plainBits < 0 ? (folded >> 1) ^ -(folded & 1) : bits.Signed(plainBits);
            }
        }
    }

    /// <returns>The channel assignment.</returns>
    private int ReadHeader(FlacBits bits)
    {
        Require(bits.Unsigned(16) >> 1 == 0x7FFC);
        (int size, int rate, int assignment) = ((int)bits.Unsigned(4), (int)bits.Unsigned(4), (int)bits.Unsigned(4));
        Require(
            size != 0 && (assignment < LeftSide ? assignment + 1 == channels : assignment <= MidSide && channels == 2)
        );
        bits.Unsigned(4);

        // The frame's number is coded as UTF-8 is: its leading ones count its bytes.
        for (int left = BitOperations.LeadingZeroCount(~((uint)bits.Unsigned(8) << 24)); left > 1; left--)
        {
            bits.Unsigned(8);
        }

        Count = size switch
        {
            1 => 192,
            <= 5 => 144 << size,
            6 => (int)bits.Unsigned(8) + 1,
            7 => (int)bits.Unsigned(16) + 1,
            _ => 1 << size,
        };

        // The rate means nothing to WFDB, and the frame's CRC covers the header's.
        bits.Unsigned(
            rate switch
            {
                12 => 16,
                13 or 14 => 24,
                _ => 8,
            }
        );
        return assignment;
    }
}
