namespace Radialis.Recordings.Wfdb;

/// <summary>Decodes one channel's samples in a FLAC frame, as RFC 9639 defines them.</summary>
internal static class FlacSubframe
{
    // The subframe types. Each predictor has one for each of its orders, and the rest are reserved.
    private const int Constant = 0;
    private const int Verbatim = 1;
    private const int FixedOrder0 = 8;
    private const int FixedOrder4 = 12;
    private const int LinearOrder1 = 32;
    private const int LinearOrder32 = 63;

    // By order, and with the coefficient of the latest sample first.
    private static readonly long[][] FixedCoefficients =
    [
        [],
        [1],
        [2, -1],
        [3, -3, 1],
        [4, -6, 4, -1],
    ];

    public static void Read(FlacBits bits, Span<long> samples, int bitDepth)
    {
        // The type has six bits, after one that must be 0.
        int type = (int)bits.Unsigned(7);

        // Low bits that are 0 in every sample are not stored.
        long wastedBits = bits.Flag() ? bits.Unary() + 1 : 0;
        FlacFrame.Require(wastedBits < bitDepth);
        int storedBits = bitDepth - (int)wastedBits;

        switch (type)
        {
            case Constant:
                samples.Fill(bits.Signed(storedBits));
                break;
            case Verbatim:
                ReadUnencoded(bits, samples, storedBits);
                break;
            case >= FixedOrder0 and <= FixedOrder4:
                ReadFixedPredictor(bits, samples, storedBits, order: type - FixedOrder0);
                break;
            case >= LinearOrder1 and <= LinearOrder32:
                ReadLinearPredictor(bits, samples, storedBits, order: type - LinearOrder1 + 1);
                break;
            default:
                throw new InvalidDataException();
        }

        foreach (ref long sample in samples)
        {
            sample <<= (int)wastedBits;
        }
    }

    private static void ReadFixedPredictor(FlacBits bits, Span<long> samples, int storedBits, int order)
    {
        ReadWarmUp(bits, samples, storedBits, order);
        ReadResidual(bits, samples, order);
        AddPrediction(samples, FixedCoefficients[order], shift: 0);
    }

    private static void ReadLinearPredictor(FlacBits bits, Span<long> samples, int storedBits, int order)
    {
        ReadWarmUp(bits, samples, storedBits, order);
        int precisionBits = (int)bits.Unsigned(4) + 1;
        int shift = (int)bits.Signed(5);
        long[] coefficients = new long[order];
        ReadUnencoded(bits, coefficients, precisionBits);
        ReadResidual(bits, samples, order);
        FlacFrame.Require(shift >= 0);
        AddPrediction(samples, coefficients, shift);
    }

    /// <summary>The first samples, which have too few before them to be predicted.</summary>
    private static void ReadWarmUp(FlacBits bits, Span<long> samples, int storedBits, int order)
    {
        FlacFrame.Require(order <= samples.Length);
        ReadUnencoded(bits, samples[..order], storedBits);
    }

    /// <summary>What the prediction lacks, for each sample after the warm-up. It comes in equal partitions.</summary>
    private static void ReadResidual(FlacBits bits, Span<long> samples, int order)
    {
        // Coding methods 0 and 1 have Rice parameters of 4 and 5 bits.
        int codingMethod = (int)bits.Unsigned(2);
        int partitions = 1 << (int)bits.Unsigned(4);
        int partitionSamples = samples.Length / partitions;
        bool dividesEvenly = partitionSamples * partitions == samples.Length;
        FlacFrame.Require(codingMethod <= 1 && dividesEvenly && partitionSamples >= order);

        int parameterBits = 4 + codingMethod;
        int escapeCode = (1 << parameterBits) - 1;
        for (int partition = 0; partition < partitions; partition++)
        {
            int start = partition == 0 ? order : partition * partitionSamples;
            Span<long> residual = samples[start..((partition + 1) * partitionSamples)];
            int riceParameter = (int)bits.Unsigned(parameterBits);
            if (riceParameter == escapeCode)
            {
                ReadUnencoded(bits, residual, bitsEach: (int)bits.Unsigned(5));
            }
            else
            {
                ReadRiceCoded(bits, residual, riceParameter);
            }
        }
    }

    private static void ReadUnencoded(FlacBits bits, Span<long> values, int bitsEach)
    {
        foreach (ref long value in values)
        {
            value = bits.Signed(bitsEach);
        }
    }

    private static void ReadRiceCoded(FlacBits bits, Span<long> values, int riceParameter)
    {
        foreach (ref long value in values)
        {
            // Folded numbers 0, 1, 2, 3, … stand for 0, −1, 1, −2, …
            long folded = (bits.Unary() << riceParameter) | bits.Unsigned(riceParameter);
            value = (folded >> 1) ^ -(folded & 1);
        }
    }

    private static void AddPrediction(Span<long> samples, long[] coefficients, int shift)
    {
        for (int i = coefficients.Length; i < samples.Length; i++)
        {
            long sum = 0;
            for (int back = 0; back < coefficients.Length; back++)
            {
                sum += coefficients[back] * samples[i - 1 - back];
            }

            samples[i] += sum >> shift;
        }
    }
}
