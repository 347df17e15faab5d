namespace Radialis.Simulator;

/// <summary>SplitMix64. One seed must give one log in every release, which System.Random does not promise.</summary>
internal sealed class SeededRandom(long seed, int stream = 0)
{
    // Of the sum of four uniform 16-bit values.
    private const int SumMean = 131_070;
    private const double SumSd = 37_837;

    private ulong _state = ((ulong)seed * 0xD1342543DE82EF95) + ((ulong)stream << 40);

    public ulong NextBits()
    {
        _state += 0x9E3779B97F4A7C15;
        ulong bits = _state;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>From 0 up to 1, with the 53 bits that a double holds.</summary>
    public double Next() => (NextBits() >> 11) / (double)(1UL << 53);

    public double Between(double low, double high) => low + ((high - low) * Next());

    /// <summary>Near enough normal, with an SD of 1: the sum of four uniform values.</summary>
    public double Noise()
    {
        ulong bits = NextBits();
        ulong sum = (bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48);
        return ((long)sum - SumMean) / SumSd;
    }

    public void Fill(Span<byte> bytes)
    {
        foreach (ref byte value in bytes)
        {
            value = (byte)NextBits();
        }
    }
}
