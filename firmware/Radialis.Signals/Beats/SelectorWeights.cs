namespace Radialis.Signals;

/// <summary>
/// What a <see cref="BeatSelector"/> needs to know about one kind of signal.
/// Q8 values are log2 ratios (256 a doubling); Q4 values are multipliers (16 is one).
/// </summary>
internal sealed class SelectorWeights
{
    /// <summary>
    /// A peak is decided once this much signal has followed it.
    /// This, a hop, and what measuring looks back over must together fit in a trace.
    /// </summary>
    public int LagTicks;

    /// <summary>How often peaks are decided, and the floor noted.</summary>
    public int HopTicks;

    /// <summary>No two beats are closer than this.</summary>
    public int RefractoryTicks;

    /// <summary>The threshold lies this share of the way from the usual beat down to the floor.</summary>
    public int DepthShareQ4;

    /// <summary>However clean the signal, the threshold is no further below the usual beat than this.</summary>
    public int MaxDepthQ8;

    /// <summary>The cost of a beat coming early.</summary>
    public int EarlyWeightQ4;

    /// <summary>The cost of a pause, which is what makes a weak peak inside it worth taking.</summary>
    public int LateWeightQ4;

    /// <summary>How much an uneven rhythm excuses early and late beats.</summary>
    public int UnrestWeightQ4;

    /// <summary>The cost of following a much sharper peak closely, as T waves and dicrotic waves do.</summary>
    public int EchoWeightQ4;

    /// <summary>How much blunter than the last a beat may be for free, per tick past the refractory time.</summary>
    public int EchoEaseQ8;

    public static SelectorWeights ForEcg() =>
        new()
        {
            LagTicks = 200,
            HopTicks = Trace.HopTicks,
            RefractoryTicks = 24,
            DepthShareQ4 = 7,
            MaxDepthQ8 = 672,
            EarlyWeightQ4 = 16,
            LateWeightQ4 = 8,
            UnrestWeightQ4 = 24,
            EchoWeightQ4 = 24,
            EchoEaseQ8 = 24,
        };

    public static SelectorWeights ForPpg() =>
        new()
        {
            LagTicks = 184,
            HopTicks = 2 * Trace.HopTicks,
            RefractoryTicks = 28,
            DepthShareQ4 = 16,
            MaxDepthQ8 = 704,
            EarlyWeightQ4 = 24,
            LateWeightQ4 = 16,
            UnrestWeightQ4 = 0,
            EchoWeightQ4 = 32,
            EchoEaseQ8 = 16,
        };

    /// <summary>Decided sooner, so that a beat's force pulse is known by the time its R peak is.</summary>
    public static SelectorWeights ForForce()
    {
        SelectorWeights weights = ForPpg();
        weights.LagTicks = 100;
        return weights;
    }
}
